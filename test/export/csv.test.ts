import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { autoType, csvParse } from 'd3-dsv';
import { beforeAll, expect, it } from 'vitest';
import { saveSolution } from '../../src/index.ts';
import { nodePosition } from '../../src/mesh/mesh.ts';
import { newFolder } from '../support/cases.ts';
import { largestGap, polarGap, relativeGap } from '../support/numbers.ts';
import { exported, stored } from './solutions.ts';

const name = '=SUM(A1), "two"\nlines';
const polar = (radius: number, angle: number) => [radius * Math.cos(angle), radius * Math.sin(angle)];
/** Of values at even steps over a period. */
const firstHarmonic = (values: number[]) =>
  [0, 1].map((part) =>
    values.reduce((sum, x, n, { length }) => sum + polar((2 * x) / length, (-2 * Math.PI * n) / length)[part], 0),
  );
let stage;

beforeAll(async () => {
  const { solution } = await stored('annular');
  solution.rows[1].name = solution.summary.rows[1].name = name;
  stage = { solution, path: join(newFolder(), 'named.h5') };
  await saveSolution(solution, stage.path);
});

async function tables(path, flags) {
  const { files } = await exported(path, { format: 'csv', ...flags });
  return Object.fromEntries(files.map((file) => [basename(file), csvParse(readFileSync(file, 'utf8'), autoType)]));
}
const inRotor = ({ row }) => row === `'${name}`;

it('lists the loads and the surface pressures of the solution, with names as text', async () => {
  const read = await tables(stage.path, {});
  const lift = read['loads-harmonics.csv'].filter(inRotor).filter(({ load }) => load === 'forceY');
  expect(lift.map(({ re, im }) => [re, im])).toEqual(stage.solution.summary.rows[1].loads.forceY);
  expect(lift[2]).toMatchObject({ units: 'N/m', frequency: 600, interBladePhase: 180 });
  const surface = read['surface-harmonics.csv'].filter(inRotor);
  const parts = surface.flatMap(({ amplitude, phase }) => polar(amplitude, (phase * Math.PI) / 180));
  expect(largestGap(parts, stage.solution.rows[1].blade.pressure)).toBeLessThan(1e-9);
});

it('a time series has the harmonics of the loads and the pressures', async () => {
  const read = await tables(stage.path, { frames: 8 });
  const torque = read['loads-time.csv'].filter(inRotor).map((line) => line.torque);
  expect(relativeGap(firstHarmonic(torque), stage.solution.summary.rows[1].loads.torque[1])).toBeLessThan(1e-9);
  const pressure = read['surface-time.csv']
    .filter((line) => inRotor(line) && line.face === 0)
    .map((line) => line.pressure);
  const { blade } = stage.solution.rows[1];
  expect(relativeGap(firstHarmonic(pressure), blade.pressure.slice(2 * blade.nodes.length).slice(0, 2))).toBeLessThan(
    1e-9,
  );
});

it('a probe at a node of the next passage has the phase lag', async () => {
  const { mesh, state, phaseAngles } = stage.solution.rows[1];
  const [x, y] = nodePosition(mesh, 20);
  const probe = [polar(Math.hypot(x, y), Math.atan2(y, x) + Math.PI / 8)];
  const [, first] = (await tables(stage.path, { probe, fields: ['density'] }))['probes-harmonics.csv'];
  const [re, im] = state.subarray(2 * 4 * (mesh.coordinates.length / 2 + 20));
  const expected = polar(Math.hypot(re, im), Math.atan2(im, re) + (phaseAngles[1] * Math.PI) / 180);
  expect(relativeGap([first.re, first.im], expected)).toBeLessThan(1e-6);
});

it('fixed probes on the two sides of the sliding plane see the same flow, and a blade covers one in the rotor', async () => {
  const fixedProbe = [polar(0.2202, 2), polar(0.2197, 2), polar(0.185, 2)];
  const lines = (await tables(stage.path, { fixedProbe, frames: 64, duration: 1 / 400 }))['probes-time.csv'];
  const [before, after, amid] = [1, 2, 3].map((n) => lines.filter(({ probe }) => probe === `fixed ${n}`));
  expect([before[0].row, inRotor(after[0])]).toEqual(['stator', true]);
  // Only the blade passing is compared, as these meshes are too coarse for shorter waves.
  const [sent, received] = [after, before].map((trace) => firstHarmonic(trace.map(({ pressure }) => pressure)));
  expect(Math.hypot(...sent)).toBeGreaterThan(50);
  expect(polarGap(received, sent).degrees).toBeLessThan(15);
  expect(Math.hypot(...['velocityX', 'velocityY'].map((field) => after[9][field] - before[9][field]))).toBeLessThan(3);
  // The blade is 5% of a pitch thick there.
  expect([3, 4]).toContain(amid.filter(({ pressure }) => pressure === null).length);
});

it('a fixed probe is covered when a vibrating blade comes to it', async () => {
  const { path, solution } = await stored('vibrating');
  const { positions } = solution.rows[0].blade;
  const top = Math.max(...positions.filter((_, i) => i % 2 && Math.abs(positions[i - 1] - 0.1) < 1e-9));
  const lines = (await tables(path, { fixedProbe: [[0.1, top + 0.0005]], frames: 2 }))['probes-time.csv'];
  expect(lines.map(({ row }) => row)).toEqual([null, 'vane']);
});

it.each([
  [[0, 0.01], /outside the mesh/],
  [[0.2, 0, 0], /the mesh is 2D/],
])('refuses a probe at %j', (point, message) =>
  expect(exported(stage.path, { probe: [point] })).rejects.toThrow(message),
);
