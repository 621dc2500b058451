/** A flow is chosen, and sources make it exact. Its fluxes are worked out here, apart from the solver's. */
import { nodePosition } from '../../src/mesh/mesh.ts';
import { poseBalance } from '../../src/run/balance.ts';
import { withPool } from '../../src/run/solver-pool.ts';
import { spectrumOf } from '../../src/run/spectrum.ts';
import { structuredMesh, withMeshFile } from '../grids.ts';
import { rootMeanSquare, steps, type Point } from '../measures.ts';
import { NotConverged, type Trial, type ValidationCase } from '../trial.ts';
import { endlessSides, endlessWall } from './endless-wall.ts';

const [gamma, prandtl, mach, reynolds] = [1.4, 0.72, 0.4, 20];
const speed = mach * Math.sqrt(gamma);
const wallTemperature = 1.2;
const names = ['density', 'x momentum', 'y momentum', 'energy'];

type Field = (x: number, y: number) => number[];

/** Density, velocity and temperature, in units of the free stream's density and pressure. x = 1 has the free stream. */
const primitive: Field = (x, y) => {
  const [rise, bump] = [Math.sin((Math.PI * x) / 2), Math.sin(Math.PI * x) * (1 - x)];
  const wave = (lead: number): number => Math.sin(2 * Math.PI * y + lead);
  return [
    1 + 0.1 * (1 - rise) * wave(1),
    speed * (Math.SQRT1_2 * rise ** 2 + 0.2 * bump * wave(2)),
    speed * (Math.SQRT1_2 * rise + 0.3 * bump * wave(0)),
    wallTemperature + (1 - wallTemperature) * rise + 0.1 * bump * wave(4),
  ];
};

const conserved: Field = (x, y) => {
  const [density, u, v, heat] = primitive(x, y);
  return [1, u, v, heat / (gamma - 1) + (u * u + v * v) / 2].map((value) => density * value);
};

function derivative(field: Field, axis: number): Field {
  const [dx, dy] = axis ? [0, 1e-4] : [1e-4, 0];
  return (x, y) => {
    const behind = field(x - dx, y - dy);
    return field(x + dx, y + dy).map((ahead, v) => (ahead - behind[v]) / 2e-4);
  };
}

function flux(axis: number): Field {
  return (x, y) => {
    const [density, u, v, heat] = primitive(x, y);
    const slopes = [0, 1].map((along) => derivative(primitive, along)(x, y));
    const viscosity = ((speed / reynolds) * heat ** 1.5 * (288.15 + 110.4)) / (288.15 * heat + 110.4);
    const normalStress = density * heat + (2 / 3) * viscosity * (slopes[0][1] + slopes[1][2]);
    const push = [0, 1].map(
      (c) => (c === axis ? normalStress : 0) - viscosity * (slopes[axis][1 + c] + slopes[c][1 + axis]),
    );
    const conduction = (-viscosity * gamma * slopes[axis][3]) / ((gamma - 1) * prandtl);
    const rest = [0, ...push, push[0] * u + push[1] * v + conduction];
    return conserved(x, y).map((value, k) => value * [u, v][axis] + rest[k]);
  };
}

const forcing: Field = (x, y) => {
  const across = derivative(flux(1), 1)(x, y);
  return derivative(flux(0), 0)(x, y).map((along, k) => -along - across[k]);
};

/** The RMS error of each conserved variable. */
function errorsOn(trial: Trial, cells: number): Promise<number[]> {
  const lines = steps(0, 1, cells);
  const curved = (u: number, v: number): Point => [
    u + 0.04 * Math.sin(Math.PI * u) * Math.sin(2 * Math.PI * v),
    v + 0.08 * Math.sin(Math.PI * u),
  ];
  return withMeshFile(structuredMesh(lines, lines, endlessSides, curved), (mesh) =>
    withPool(trial.options, async (pool) => {
      const loaded = trial.load(endlessWall, {
        freestream: { mach, reynolds, incidence: 45 },
        'rows.0.mesh': mesh,
        'rows.0.walls': { wall: { temperature: wallTemperature * 288.15 } },
      });
      const problem = poseBalance(loaded, spectrumOf(loaded, 0), pool.threads);
      const { master, coordinates } = problem.rows[0].grid;
      const atNodes = (field: Field): number[] =>
        [...master.keys()].flatMap((node) =>
          field(...(nodePosition({ dimension: 2, coordinates }, node) as [number, number])),
        );
      const { status, fields } = await pool.run('manufactured', {
        kind: 'balance',
        problem: { ...problem, forcing: [Float64Array.from(atNodes(forcing))] },
        cold: [Float64Array.from(atNodes((x) => conserved(x, 0)).flatMap((value) => [value, 0]))],
        tolerance: 1e-8,
        maxIterations: 100,
      });
      if (status !== 'converged') throw new NotConverged(`On ${cells} by ${cells} cells, the solve was ${status}.`);
      const errors = atNodes(conserved).map((exact, i) => fields[0].state[2 * i] - exact);
      return names.map((_, v) => rootMeanSquare(errors.filter((_error, i) => i % names.length === v)));
    }),
  );
}

export const manufactured: ValidationCase = {
  name: 'manufactured-viscous',
  title: 'Order of accuracy of the viscous terms',
  reference: 'A manufactured compressible flow at a Reynolds number of 20, beside a heated no-slip wall.',
  source: 'Exact, by construction.',
  notes: 'On curved grids that are not orthogonal. The order is that between the two finest.',
  quick: true,
  async run(trial) {
    const sizes = [16, 32, 64];
    const errors: number[][] = [];
    for (const cells of sizes) errors.push(await errorsOn(trial, cells));
    names.forEach((name, v) => trial.atLeast(`order of the ${name}`, Math.log2(errors[1][v] / errors[2][v]), 1.8));
    trial.plot({
      x: { label: 'Cells each way', log: true, ticks: sizes },
      y: { label: 'RMS error', log: true },
      series: names.map((name, v) => ({
        name,
        points: sizes.map((cells, k) => [cells, errors[k][v]]),
        style: 'line-markers',
      })),
    });
  },
};
