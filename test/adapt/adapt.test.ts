import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { flowScore } from '../../src/adapt/indicators.ts';
import { AdaptedMeshes } from '../../src/adapt/meshes.ts';
import { atInstant } from '../../src/analysis/stored/rebuild.ts';
import { loadCase, openSolution, saveSolution, solve, sweep, type Solution } from '../../src/index.ts';
import { nodeCount, nodePosition, type Mesh } from '../../src/mesh/mesh.ts';
import { annular, block } from '../../validation/spatial/meshes.ts';
import { annularStage, cascade, forcesOf, inlet, linearStage, solved, writeCase } from '../support/cases.ts';
import { runCase } from '../support/command.ts';
import { largest, listOf, relativeGap } from '../support/numbers.ts';

const aerofoil = (mach: number, keys: object = {}, row: object = {}) => ({
  method: 'steady',
  freestream: { mach, incidence: 1.25 },
  rows: [{ section: 'naca0012', resolution: 0.35, ...row }],
  numerics: { tolerance: 1e-6 },
  ...keys,
});
const dragOf = ({ summary }: Solution) => summary.rows[0].loads.cd[0][0];
const pointsOf = (mesh: Mesh, from = 0) => listOf(nodeCount(mesh) - from, (k) => nodePosition(mesh, from + k));

/** A stored mesh is rebuilt with all its splits at once, so a cell may divide the other way first and gain a node. */
const expectSameMesh = (nodes: number, stored: number) => expect([stored, stored + 1]).toContain(nodes);

function addedPoints({ rows }: Solution, r = 0) {
  return pointsOf(rows[r].mesh, nodeCount(rows[r].mesh) - rows[r].refinement!.length / 2);
}

describe('inviscid subsonic flow, which has no drag', () => {
  it('has an adjoint that estimates the drag, and a mesh that loses most of it', async () => {
    const solution = await solved(aerofoil(0.5, { adapt: { load: { quantity: 'cd' }, cycles: 2, growth: 1.4 } }));
    const { steps } = solution.summary.adaptation!;
    for (const { value, error } of steps) expect(Math.abs(Math.log2(error! / value!))).toBeLessThan(1);
    expect(steps[2].nodes / steps[0].nodes / 1.4 ** 2).toBeCloseTo(1, 1);
    // Uniform refinement to as many nodes would leave 1 / 1.4^2 of it, at second order.
    expect(dragOf(solution) / steps[0].value!).toBeLessThan(0.5 / 1.4 ** 2);
  });

  it('has error bars that blame the mesh and its dissipation for the drag', async () => {
    const solution = await solved(aerofoil(0.5, { errorBars: true }));
    const { mesh, dissipation, harmonics } = solution.summary.errorBars!;
    for (const part of [mesh, dissipation])
      expect(Math.abs(Math.log2(part!.rows[0].loads.cd[0][0] / dragOf(solution)))).toBeLessThan(1);
    expect(harmonics).toBeNull();
  });
});

it("gives as the harmonics' error what more of them change", async () => {
  const [few, many] = [
    await solved(linearStage({ harmonics: 1, errorBars: true })),
    await solved(linearStage({ harmonics: 7 })),
  ];
  const [found, exact] = [few, many].map(({ summary }) => summary.rows[1].loads.forceY[1]);
  const error = found.map((value, part) => value - exact[part]);
  expect(relativeGap(few.summary.errorBars!.harmonics!.rows[1].loads.forceY[1], error)).toBeLessThan(0.5);
});

it('refines at a shock, and joins those cells again when the shock has gone', async () => {
  const adapt = { by: 'shocks', cycles: 2 };
  const atShock = (points: number[][]) =>
    points.filter(([x, y]) => Math.abs(x - 0.63) < 0.1 && y > 0 && y < 0.6).length / points.length;
  const transonic = await solved(aerofoil(0.8, { adapt }));
  const ofFirstMesh = atShock(pointsOf(loadCase(writeCase(aerofoil(0.8))).rows[0].passage.dual.mesh));
  expect(atShock(addedPoints(transonic))).toBeGreaterThan(5 * ofFirstMesh);
  const subsonic = await solved(aerofoil(0.5, { adapt }), { restart: transonic });
  expect(atShock(addedPoints(subsonic))).toBeLessThan(ofFirstMesh);
  expect(addedPoints(subsonic).length / addedPoints(transonic).length).toBeCloseTo(1, 0);
});

it.each(['wakes', 'vorticity'])('refines a laminar wake by %s', async (by) => {
  const freestream = { mach: 0.3, reynolds: 5000 };
  const solution = await solved(aerofoil(0.3, { model: 'laminar', freestream, adapt: { by, cycles: 1, growth: 1.2 } }));
  const behind = addedPoints(solution).filter(([x]) => x > 1.05);
  expect(behind.length).toBeGreaterThan(0.2 * addedPoints(solution).length);
  expect(behind.filter(([x, y]) => Math.abs(y) < 0.1 + 0.25 * (x - 1)).length).toBeGreaterThan(0.9 * behind.length);
});

it('adapts both rows of an annular stage, whose plane stays conservative', async () => {
  const { summary, rows } = await solved(
    annularStage({ adapt: { load: { quantity: 'torque', row: 'rotor' }, cycles: 1 } }),
    { threads: 2 },
  );
  expect(rows.map(({ refinement }) => refinement!.length > 0)).toEqual([true, true]);
  expect(Math.max(...Object.values(summary.planes[0].imbalance))).toBeLessThan(1e-10);
});

it('refines around a vortex core, and nowhere else', async () => {
  const mesh = annular(block([10, 10, 10]), { from: 0, to: 0.1, hub: 1, casing: 1.1, blades: 60 });
  const loaded = loadCase(
    writeCase({
      method: 'steady',
      inlet,
      outlet: { staticPressure: 95000 },
      numerics: { maxIterations: 1 },
      rows: [{ mesh }],
    }),
  );
  const solution = await solve(loaded, { threads: 1 });
  const points = pointsOf(mesh);
  const centre = [1, 2].map((d) => points.reduce((sum, point) => sum + point[d], 0) / points.length + 0.003);
  points.forEach(([, x, y], node) =>
    [1, 50, -3000 * (y - centre[1]), 3000 * (x - centre[0]), 3e5].forEach(
      (value, v) => (solution.rows[0].state[2 * (5 * node + v)] = value),
    ),
  );
  const first = AdaptedMeshes.of(loaded);
  const finer = first.adapted([flowScore(solution, solution.rows[0], 'vortex-cores')], 8 * first.nodes);
  const added = pointsOf(finer.loaded.rows[0].passage.dual.mesh, first.nodes);
  // Cells are 0.01 m wide. Those within that of the core divide, and a ring closes the gap.
  expect(largest(added.map(([, x, y]) => Math.hypot(x - centre[0], y - centre[1])))).toBeLessThan(0.035);
  expect(new Set(added.map(([x]) => Math.round(x / 0.005))).size).toBe(21);
  expect(finer.nodes).toBeLessThan(2 * first.nodes);
});

describe('nodes that follow the flow', () => {
  const adapt = { by: 'shocks', cycles: 0, moveNodes: true };

  it('gather on the side that has the shock, and stay on the blade', async () => {
    const vibration = { reducedFrequency: 0.0814, plunging: [0, 0.25] };
    const keys = {
      method: 'harmonic-balance',
      harmonics: 3,
      freestream: { mach: 0.755 },
      numerics: { flux: 'jst', tolerance: 1e-4 },
    };
    const {
      rows: [row],
    } = await solved(aerofoil(0, { ...keys, adapt }, { vibration }));
    // The blade sinks fastest at a quarter of the cycle, and then has its shock on top.
    const closest = [0.3, 0.8].map((cycle) => {
      const shifts = atInstant(row, row.displacement!, { time: cycle / row.frequencies[1], passage: 0 });
      const plunge = 0.25 * Math.cos(2 * Math.PI * cycle);
      const wall = [...row.blade!.nodes].map((node) =>
        nodePosition(row.mesh, node).map((x, d) => x + shifts[2 * node + d] - d * plunge),
      );
      const half = (x: number) =>
        0.6 * (0.2969 * Math.sqrt(x) - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - 0.1036 * x ** 4);
      const middle = wall.filter(([x]) => x > 0.25 && x < 0.7);
      expect(largest(middle.map(([x, y]) => Math.abs(y) - half(x)))).toBeLessThan(2e-5);
      return [1, -1].map((side) => {
        const xs = middle
          .filter(([, y]) => side * y > 0)
          .map(([x]) => x)
          .sort((a, b) => a - b);
        return Math.min(...xs.slice(1).map((x, k) => x - xs[k]));
      });
    });
    expect(closest[0][0]).toBeLessThan(0.8 * closest[0][1]);
    expect(closest[1][1]).toBeLessThan(0.8 * closest[1][0]);
  });

  it('leave the loads of a stage within its error from the mesh', async () => {
    const [still, moving] = [await solved(linearStage({ errorBars: true })), await solved(linearStage({ adapt }))];
    expect(largest(moving.rows[1].displacement!)).toBeGreaterThan(1e-4);
    expect(Math.max(...Object.values(moving.summary.planes[0].imbalance))).toBeLessThan(1e-10);
    const { forceX, forceY } = still.summary.errorBars!.mesh!.rows[1].loads;
    const change = forcesOf(moving, 1, 'unsteady').map((value, k) => value - forcesOf(still, 1, 'unsteady')[k]);
    expect(largest(change)).toBeLessThan(largest([forceX, forceY].flatMap((load) => load.slice(1).flat())));
  });
});

it('goes on from a checkpoint, on the mesh that it had come to', async () => {
  const path = writeCase(linearStage({ adapt: {} }));
  const controller = new AbortController();
  const stopped = await solve(loadCase(path), {
    threads: 1,
    signal: controller.signal,
    onProgress: ({ phase }) => phase.startsWith('mesh 3') && controller.abort(),
  });
  expect(stopped.summary.status).toBe('interrupted');
  const phases = new Set<string>();
  const file = join(dirname(path), 'stopped.h5');
  await saveSolution(stopped, file);
  const resumed = await solved(path, { restart: file, onProgress: ({ phase }) => phases.add(phase.slice(0, 6)) });
  expect([...phases].filter((phase) => phase < 'mesh 3')).toEqual([]);
  const nodesOf = ({ summary }: Solution) => summary.adaptation!.steps.map(({ nodes }) => nodes);
  expect(nodesOf(resumed).length).toBe(4);
  expect(nodesOf(resumed).slice(0, 2)).toEqual(nodesOf(stopped).slice(0, 2));
  // With another key, the earlier steps are not this run's.
  const changed = loadCase(path, { set: { 'inlet.totalTemperature': 300 } });
  expectSameMesh(nodesOf(await solve(changed, { threads: 1, restart: file }))[0], nodesOf(stopped)[2]);
});

it("adapts each point of a sweep from its neighbour's mesh, without growing", async () => {
  const loaded = loadCase(writeCase(cascade({}, { adapt: { cycles: 2 } })));
  const { points } = await sweep(loaded, { threads: 1, key: 'outlet.staticPressure', values: [95000, 90000] });
  const [first, second] = points.map(({ summary }) => summary.adaptation!.steps.map(({ nodes }) => nodes));
  expect(points[1].start).toBe('neighbour');
  expectSameMesh(second[0], first[2]);
  expect(second[2] / first[2]).toBeCloseTo(1, 0);
});

it('prints its tables, and writes a mesh that gives the same flow', async () => {
  const path = writeCase(cascade({}, { adapt: { cycles: 1 }, errorBars: true }));
  const { code, stdout } = await runCase(path);
  expect(code).toBe(0);
  expect(stdout).toMatch(/Meshes, adapted by mach\n +Mesh +Nodes[^]*Error bars[^]*Mass flow/);
  const out = join(dirname(path), 'out');
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toContain('Error bars');
  const stored = await openSolution(join(out, 'solution.h5'));
  expect(stored.rows[0].refinement!.length).toBeGreaterThan(0);
  expect(existsSync(join(out, 'adapted-vane.su2'))).toBe(true);
  const again = await solve(
    loadCase(path, { set: { adapt: null, errorBars: null, 'rows.0.mesh': 'out/adapted-vane.su2' } }),
    { threads: 1, restart: stored },
  );
  expect(again.summary.iterations).toBe(0);
});

it.each([
  [{ adapt: { by: 'adjoint' } }, /adapt\.by: the adjoint needs a load/],
  [{ adapt: { by: 'wakes', load: { quantity: 'cl' } } }, /adapt\.load: this has no effect/],
  [{ adapt: { by: 'vortex-cores' } }, /vortex cores are lines in a 3D flow/],
  [{ adapt: { cycles: 0 } }, /adapt\.cycles: this would leave the mesh as it is/],
  [{ adapt: { moveNodes: true } }, /adapt\.moveNodes: a steady flow has no instants/],
  [{ adapt: { load: { quantity: 'cl', harmonic: 2 } } }, /adapt\.load: this needs 2 frequencies/],
  [{ adapt: { cycles: 12, growth: 8 } }, /adapt: the adaptation needs about .* Lower `cycles` or `growth`/],
  [{ errorBars: true, method: 'time-marching' }, /errorBars: this does not go with a march/],
])('refuses %j', (keys, message) => expect(solved(cascade({}, keys))).rejects.toThrow(message));

it('says so when it has divided nothing', async () => {
  const { summary } = await solved(cascade({}, { adapt: { cycles: 1, growth: 1 } }));
  expect(summary.warnings).toEqual([expect.stringMatching(/^No cell was divided/)]);
});
