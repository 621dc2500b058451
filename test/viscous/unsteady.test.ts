import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { flutter, forcedResponse, loadCase, openSolution, saveSolution } from '../../src/index.ts';
import { forcesOf, inlet, newFolder, solved, writeCase } from '../support/cases.ts';
import { polarGap, relativeGap } from '../support/numbers.ts';

const one = { threads: 1 };
const blade = {
  section: { camber: { inletAngle: 45, exitAngle: 30 }, thickness: 0.08 },
  chord: 0.1,
  pitch: 0.1,
  resolution: 0.25,
};
const pitching = { amplitude: 0.05, axis: [0.04, 0.03] };

function compressor(model: string, row: object, keys: object = {}) {
  return {
    model,
    harmonics: 1,
    turbulence: { wallFunctions: true },
    inlet: { ...inlet, flowAngle: 45 },
    outlet: { staticPressure: 90000 },
    numerics: { tolerance: 1e-6 },
    rows: [{ ...blade, ...row }],
    ...keys,
  };
}

describe.each([
  ['spalart-allmaras', false, ['harmonic-balance']],
  ['k-omega', true, ['harmonic-balance', 'time-marching']],
  ['k-omega-sst', true, ['harmonic-balance']],
])('a vibrating cascade with %s', (model, wallFunctions, methods) => {
  const keys = compressor(
    model,
    { vibration: { frequency: 300, pitching } },
    { turbulence: { wallFunctions }, numerics: { tolerance: 1e-7 } },
  );
  const path = writeCase({ ...keys, timeMarching: { stepsPerPeriod: 32, tolerance: 0.01 } });
  const file = join(newFolder(), 'steady.h5');

  it('is stored whole, and restarts as converged', async () => {
    const steady = await solved({ ...keys, method: 'steady' });
    await saveSolution(steady, file);
    expect(await openSolution(file)).toEqual(steady);
    expect((await solved({ ...keys, method: 'steady' }, { restart: file })).summary.iterations).toBe(0);
  });

  it(`has the same loads by the linear solve and by ${methods.join(' and ')}`, async () => {
    const by = async (method: string) => {
      const report = await flutter(loadCase(path, { set: { 'flutter.method': method } }), {
        ...one,
        phases: [0],
        restart: file,
      });
      expect(report.converged).toBe(true);
      return report.points[0].loads.cl[1];
    };
    const linear = await by('linear');
    for (const method of methods) {
      const { size, degrees } = polarGap(await by(method), linear);
      expect(size).toBeLessThan(method === 'time-marching' ? 0.02 : 0.003);
      expect(degrees).toBeLessThan(method === 'time-marching' ? 2 : 0.2);
    }
  });
});

describe('a turbulent cascade behind wakes', () => {
  const wakes = { pitch: 0.2, speed: -150, depth: 0.05, width: 0.4 };
  const mode = { name: 'flap', frequency: 750, plunging: [0, 1e-4], modalMass: 1e-8 };
  const keys = compressor(
    'spalart-allmaras',
    { blades: 8, modes: [mode] },
    { inlet: { ...inlet, flowAngle: 45, wakes } },
  );

  it('gets enough harmonics from `auto`, which bounds the error that is left', async () => {
    const found = await solved({ ...keys, harmonics: 'auto' });
    const { harmonics, harmonicError } = found.summary;
    expect(harmonics).toBeGreaterThan(1);
    expect(harmonicError).toBeLessThanOrEqual(0.02);
    const more = await solved({ ...keys, harmonics: harmonics + 2 }, { restart: found });
    const padded = (solution) =>
      ['forceX', 'forceY'].flatMap((load) =>
        more.summary.rows[0].frequencies
          .slice(1)
          .flatMap((_, n) => solution.summary.rows[0].loads[load][n + 1] ?? [0, 0]),
      );
    expect(relativeGap(padded(found), padded(more))).toBeLessThan(harmonicError!);
  });

  it('has the modal force of its load, and is damped', async () => {
    const report = await forcedResponse(loadCase(writeCase(keys)), one);
    const [{ modalForce, aerodynamicDamping }] = report.rows[0].modes[0].forcing;
    const forceY = forcesOf(await solved(keys), 0, 'unsteady').slice(2);
    expect(
      relativeGap(
        modalForce,
        forceY.map((part) => 1e-4 * part),
      ),
    ).toBeLessThan(1e-4);
    expect(aerodynamicDamping).toBeGreaterThan(0);
  });
});

it('a two-equation model is carried through the sliding plane', async () => {
  const rotor = {
    ...blade,
    section: { camber: { inletAngle: -20, exitAngle: -40 }, thickness: 0.1 },
    gap: 0.03,
    speed: 120,
  };
  const { rows, summary } = await solved(
    compressor('k-omega-sst', {}, { rows: [blade, rotor], numerics: { tolerance: 1e-5 } }),
  );
  // The first harmonic of rho k along the plane, in each row's frame: the wake's is seen only by the row that passes it.
  const onPlane = (r: number, harmonic: number) => {
    const { mesh, state } = rows[r];
    const nodes = new Set(mesh.boundaries.find(({ name }) => name === ['outflow', 'inflow'][r])!.faces.nodes);
    return [...nodes].map((node) => {
      const first = (harmonic * state.length) / 2 + 2 * (6 * node + 4);
      return Math.hypot(state[first], state[first + 1]);
    });
  };
  const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
  expect(Math.abs(mean(onPlane(1, 0)) / mean(onPlane(0, 0)) - 1)).toBeLessThan(0.2);
  // A narrow wake has a first harmonic of up to twice its mean.
  expect(mean(onPlane(1, 1)) / mean(onPlane(1, 0))).toBeGreaterThan(1);
  expect(summary.planes[0].imbalance.mass).toBeLessThan(1e-10);
});
