/** Small 3D flows whose answers are known. */
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { csvParse } from 'd3-dsv';
import { expect, it } from 'vitest';
import { openSolution } from '../../src/index.ts';
import { elementNodes, nodePosition, packElements, Shape } from '../../src/mesh/mesh.ts';
import { shapes } from '../../src/mesh/shapes.ts';
import { nodePressures, vortexAnnulus, vortexKeys, vortexPressure } from '../../validation/spatial/free-vortex.ts';
import { annular, block, extruded, mapped } from '../../validation/spatial/meshes.ts';
import { annularStage, cascade, forcesOf, inlet, linearStage, solved, vane, writeCase } from '../support/cases.ts';
import { runCase } from '../support/command.ts';
import { cubeMesh, passageMesh, solidShapes } from '../support/meshes.ts';
import { largest, largestGap, polarGap, relativeGap, seeded } from '../support/numbers.ts';

const staticPressure = 90000;
const outlet = { staticPressure };
const pressureError = ({ rows }, exact) =>
  largest(rows.flatMap((row) => nodePressures(row).map(([radius, pressure]) => pressure / exact(radius) - 1)));

/** The cube's outside, as inflow, outflow and walls. */
function channel(name, random) {
  const cube = cubeMesh(name, shapes[Shape[name]].faces, () => 0.15 * random());
  const { faces } = cube.boundaries[0];
  const all = Array.from(faces.shapes, (shape, f) => ({ shape, nodes: [...elementNodes(faces, f)] }));
  const nameOf = ({ nodes }) =>
    ['inflow', 'outflow'].find((_, x) => nodes.every((node) => nodePosition(cube, node)[0] === x)) ?? 'hub';
  const boundaries = ['inflow', 'outflow', 'hub'].map((side) => ({
    name: side,
    faces: packElements(all.filter((face) => nameOf(face) === side)),
  }));
  return { ...cube, boundaries };
}

it.each(solidShapes)('a disturbed flow becomes uniform again on cells of shape %s', async (name) => {
  const random = seeded(3);
  const keys = { method: 'steady', inlet, outlet, rows: [{ mesh: channel(name, random) }] };
  const cold = await solved(keys);
  const rows = cold.rows.map((row) => ({ ...row, state: row.state.map((value) => value * (1 + 0.003 * random())) }));
  expect(pressureError({ rows }, () => staticPressure)).toBeGreaterThan(1e-3);
  const recovered = await solved(keys, { restart: { ...cold, rows } });
  expect(pressureError(recovered, () => staticPressure)).toBeLessThan(1e-11);
});

it.each([
  ['roe', 0],
  ['jst', 0.5],
])('still air stays still in rows that turn and do not match, with %s', async (flux, lean) => {
  // Evenly spaced along the pitch: other flat faces on a hub that turns would stir the air a little.
  const front = mapped(block([2, 4, 2]), ([x, y, z]) => [x * (1 + lean * z), y, z]);
  const rear = mapped(block([2, 5, 3]), ([x, y, z]) => [1 + x + (1 - x) * lean * z, y, z]);
  const rows = [
    { rpm: -3000, mesh: annular(front, vortexAnnulus) },
    { rpm: 7000, mesh: annular(rear, { ...vortexAnnulus, blades: 36 }) },
  ];
  const still = { staticPressure: inlet.totalPressure };
  const solution = await solved({ harmonics: 1, inlet, outlet: still, numerics: { flux }, rows });
  expect(pressureError(solution, () => inlet.totalPressure)).toBeLessThan(1e-11);
});

it('a uniform flow crosses a plane that leans, between linear cascades', async () => {
  const rows = [
    { mesh: mapped(block([2, 4, 2]), ([x, y, z]) => [x * (1 + 0.3 * z), 1.5 * y, z]) },
    { speed: 90, mesh: mapped(block([2, 5, 3], 'tetrahedra'), ([x, y, z]) => [1 + x + 0.3 * (1 - x) * z, y, z]) },
  ];
  const solution = await solved({
    harmonics: 1,
    inlet: { ...inlet, flowAngle: 20 },
    outlet,
    numerics: { tolerance: 1e-12 },
    rows,
  });
  expect(pressureError(solution, () => staticPressure)).toBeLessThan(1e-11);
});

const vortexRow = { blades: 24, mesh: annular(block([3, 3, 8]), vortexAnnulus) };

it.each([
  ['hub', vortexPressure(0.2)],
  ['casing', vortexPressure(0.3)],
  // Simpson's rule for the mean over the area.
  ['mean', (0.2 * vortexPressure(0.2) + vortexPressure(0.25) + 0.3 * vortexPressure(0.3)) / 1.5],
])('the pressure at the %s gives the same free vortex', async (pressureAt, pressure) => {
  const keys = { ...vortexKeys, method: 'steady', outlet: { staticPressure: pressure, pressureAt }, rows: [vortexRow] };
  // From hub to casing, the pressure rises by 5%.
  expect(pressureError(await solved(keys), vortexPressure)).toBeLessThan(0.003);
});

it('an inlet profile from a file is carried to the outlet, and written to profiles.csv', async () => {
  const profile = 'span,p0,T0,angle\n1,103000,300,0\n0,100000,280,0\n';
  const keys = { method: 'steady', inlet: { ...inlet, profile: 'inlet.csv' }, outlet, rows: [vortexRow] };
  const path = writeCase(keys, { 'inlet.csv': profile });
  expect((await runCase(path)).code).toBe(0);
  const records = csvParse(readFileSync(join(dirname(path), 'out/profiles.csv'), 'utf8'));
  expect(records.filter(({ end }) => end === 'outlet')).toHaveLength(9);
  // A twentieth of the variation: the bands at the walls have their centres off their nodes.
  for (const { span, totalPressure, totalTemperature } of records) {
    expect(Math.abs(totalPressure - (100000 + 3000 * span))).toBeLessThan(150);
    expect(Math.abs(totalTemperature - (280 + 20 * span))).toBeLessThan(1);
  }
});

const span = 0.02;
const coarse = { cells: [8, 6] };
const solid = (keys) => ({
  ...keys,
  rows: keys.rows.map((row, r) => ({ ...row, mesh: extruded(row.mesh, r % 2 ? [0, 0.4 * span, span] : [0, span]) })),
});

it('a mixing plane stops the unsteadiness that a sliding one passes, and both conserve', async () => {
  const last = { plane: 'mixing', mesh: passageMesh({ ...vane, from: 0.4, to: 0.6, pitch: 0.045, ...coarse }) };
  const { summary } = await solved(
    solid(linearStage({ harmonics: 1, rows: [...linearStage({}, [coarse, coarse]).rows, last] })),
  );
  const expected = [[0, 50 / 0.06], [0, 50 / 0.09], [0]];
  summary.rows.forEach(({ frequencies }, r) => expect(largestGap(frequencies, expected[r])).toBeLessThan(1e-6));
  expect(Math.hypot(...summary.rows[1].loads.forceY[1])).toBeGreaterThan(1e-4);
  expect(largest(summary.planes.flatMap(({ imbalance }) => Object.values(imbalance)))).toBeLessThan(1e-10);
});

it('a march of an extruded annular stage gives that of the plane one', async () => {
  const timeMarching = { stepsPerPeriod: 12, tolerance: 0.02 };
  const shape = { cells: [8, 8] };
  const keys = annularStage({ method: 'time-marching', harmonics: 1, timeMarching }, [shape, shape]);
  const [plane, spatial] = [await solved(keys), await solved(solid(keys))];
  // The plane is an arc in 2D and eight flat faces in 3D, which the small unsteady load upstream feels.
  for (const [part, limit] of Object.entries({ mean: 0.003, unsteady: 0.03 })) {
    const forces = (solution) => [0, 1].flatMap((r) => forcesOf(solution, r, part));
    expect(
      relativeGap(
        forces(spatial).map((force) => force / span),
        forces(plane),
      ),
    ).toBeLessThan(limit);
  }
});

it('a stored solution is read back whole, and a restart from it has nothing to do', async () => {
  const path = writeCase(solid(annularStage({ harmonics: 1 }, [coarse, coarse])));
  const { stdout } = await runCase(path, ['--json']);
  const restart = join(dirname(path), 'out/solution.h5');
  const stored = await openSolution(restart);
  expect(stored.summary).toEqual(JSON.parse(stdout));
  const again = await solved(path, { restart });
  expect(again.summary.iterations).toBe(0);
  expect(again.rows[1].mesh).toEqual(stored.rows[1].mesh);
  expect(again.rows[1].periodicity).toEqual(stored.rows[1].periodicity);
  expect(relativeGap(again.rows[1].blade.force, stored.rows[1].blade.force)).toBeLessThan(1e-12);
});

it('a small vibration and weak wakes act together as each does alone', async () => {
  const vibration = { frequency: 310, interBladePhase: 70, plunging: [0, 0.00005] };
  const behindWakes = { inlet: { ...inlet, wakes: { pitch: 0.135, speed: -60, depth: 0.005, width: 0.5 } } };
  const rowOf = async (row, keys) =>
    (await solved(solid(cascade(row, { harmonics: 1, ...keys }, coarse)))).summary.rows[0];
  const both = await rowOf({ vibration }, behindWakes);
  for (const [n, alone] of [await rowOf({ vibration }), await rowOf({}, behindWakes)].entries()) {
    expect(both.frequencies[n + 1]).toBeCloseTo([310, 60 / 0.135][n], 6);
    const gap = polarGap(both.loads.forceY[n + 1], alone.loads.forceY[1]);
    expect(gap.size).toBeLessThan(0.01);
    expect(gap.degrees).toBeLessThan(0.5);
  }
});
