import { copyFileSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { openSolution, saveSolution } from '../../src/index.ts';
import { signedVolumes } from '../../src/mesh/cells.ts';
import { newFolder } from '../support/cases.ts';
import { phaselag, projectRoot } from '../support/command.ts';
import { outputOf, programPath, pythonWith } from '../support/tools.ts';
import { cases, exported, stored } from './solutions.ts';

const python = pythonWith('vtkmodules', 'h5py');
const cgnscheck = programPath('cgnscheck');
const kinds = Object.keys(cases);
const fields = ['pressure', 'mach', 'velocity'];
const results = {};
const oldFile = join(newFolder(), 'old.h5');

beforeAll(async () => {
  for (const kind of kinds) results[kind] = await stored(kind);
  writeFileSync(oldFile, gunzipSync(readFileSync(`${projectRoot}test/solution/version-1.h5.gz`)));
  results.version1 = { path: oldFile, solution: await openSolution(oldFile) };
});

/** Exports each, and reads all back in one process. */
async function readBack(jobs: [path: string, flags: object][]) {
  const pairs = [];
  for (const [path, flags] of jobs) pairs.push([path, (await exported(path, { fields, ...flags })).open[0]]);
  return JSON.parse(outputOf(python!, [`${projectRoot}test/export/compare.py`, JSON.stringify(pairs)]));
}

function expectExact({ errors, leastSize }) {
  expect(Object.keys(errors)).toEqual(expect.arrayContaining(['points', ...fields]));
  // Fields are stored in single precision.
  for (const [name, error] of Object.entries(errors)) expect(error, name).toBeLessThan(name === 'points' ? 1e-7 : 1e-6);
  expect(leastSize).toBeGreaterThan(0);
}

describe.skipIf(!python)('read by VTK, and beside the flow that numpy rebuilds', () => {
  it('VTK and CGNS hold the harmonics and any instant, of every kind of solution', async () => {
    // The two formats share the rebuilding, so each kind takes one for its harmonics and the other for an instant.
    const jobs = [...kinds, 'version1'].flatMap((kind, k) =>
      [{}, { time: 7e-4 }].map((when, w) => ({ kind, when, format: (k + w) % 2 ? 'cgns' : 'vtk' })),
    );
    const read = await readBack(
      jobs.map(({ kind, when, format }) => [results[kind].path, { format, passages: [3], ...when }]),
    );
    jobs.forEach(({ kind, when, format }, j) => {
      const { rows } = results[kind].solution;
      expect(read[j].map(({ name }) => name)).toEqual(rows.map(({ name }) => name));
      read[j].forEach((grid, r) => {
        const { mesh, boundaryKinds, frequencies } = rows[r];
        expectExact(grid);
        expect(grid).toMatchObject({ time: when.time ?? null, passages: [0, 1, 2] });
        expect(Object.keys(grid.errors)).toHaveLength(1 + 3 * (when.time ? 1 : frequencies.length));
        const volume = signedVolumes(mesh).reduce((sum, cell) => sum + Math.abs(cell), 0);
        expect(grid.size / (3 * volume)).toBeCloseTo(1, 1);
        const named = mesh.boundaries.filter((_, b) => format === 'cgns' || /blade|wall/.test(boundaryKinds[b]));
        expect(grid.boundaries).toEqual(
          Object.fromEntries(named.map(({ name, faces }) => [name, 3 * faces.shapes.length])),
        );
      });
    });
  });

  it('a series covers the longest period, and can close the annulus or keep the rotor in view', async () => {
    const { path } = results.annular;
    const [ring, wrapped] = await readBack([
      [path, { frames: 2, passages: 'all' }],
      [path, { frames: 2, time: 0.01, duration: 0.02, passages: [3, 4], wrap: true }],
    ]);
    [...ring, ...wrapped].forEach(expectExact);
    // At 1500 rpm the rotor passes 300 vanes a second, and moves 400 of its own pitches.
    expect(ring.map(({ time }) => 600 * time)).toEqual([0, 0, expect.closeTo(1), expect.closeTo(1)]);
    expect(ring.map(({ passages }) => passages.length)).toEqual([12, 16, 12, 16]);
    expect(wrapped.map(({ passages }) => passages.join())).toEqual(['0,1,2', '-4,-3,-2,-1', '0,1,2', '-8,-7,-6,-5']);
  });

  it("keeps users' names, as far as each format can", async () => {
    const solution = structuredClone(results.annular.solution);
    const names = ['<a href="x">&/..', 'é'.repeat(20)];
    solution.rows.forEach((row, r) => (row.name = names[r]));
    const path = join(newFolder(), 'named.h5');
    await saveSolution(solution, path);
    const read = await readBack(['vtk', 'cgns'].map((format) => [path, { format }]));
    expect(read.map((grids) => grids.map(({ name }) => name))).toEqual([names, ['<a href="x">&_..', 'é'.repeat(16)]]);
  });
});

it.skipIf(!cgnscheck)('cgnscheck finds no error, and no cell or face out of place', async () => {
  for (const [kind, flags] of [
    ['vibrating', {}],
    ['solid', { time: 1e-3, passages: [2] }],
  ]) {
    const { open } = await exported(results[kind].path, { format: 'cgns', ...flags });
    const findings = outputOf(cgnscheck!, ['-w1', open[0]]);
    expect(findings).toContain('checking complete');
    expect(findings).not.toMatch(/ERROR|WARNING/);
  }
});

it('a shorter CGNS series leaves no frames of a longer one', async () => {
  const out = newFolder();
  for (const frames of [3, 2]) await exported(oldFile, { format: 'cgns', frames, out, fields: ['mach'] });
  expect(readdirSync(out)).toEqual(['flow_0000.cgns', 'flow_0001.cgns']);
});

it.each([
  ['annular', { passages: [13] }, /"stator" has only 12/],
  ['annular', { passages: [1, 2, 3] }, /has 2 row/],
  ['annular', { fields: ['lift'] }, /no field "lift". Choose from pressure, /],
  ['annular', { duration: 1 }, /--duration needs --frames/],
  ['annular', { format: 'cgns', probe: [[0, 0]] }, /--probe has no effect on cgns/],
  ['annular', { format: 'calculix' }, /needs --model/],
  ['vibrating', { passages: 'all' }, /without `blades`/],
  ['vibrating', { passages: [1e6] }, /over 20 million nodes/],
  ['axisymmetric', { frames: 4 }, /nothing in this solution moves/],
])('refuses, of a solution that is %s, %j', (kind, flags, message) =>
  expect(exported(results[kind].path, flags)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  }),
);

it('the command writes beside the solution, and never over it', async () => {
  const folder = newFolder();
  const path = join(folder, 'solution.h5');
  copyFileSync(results.marched.path, path);
  const { code, stdout } = await phaselag(folder, ['export', 'solution.h5', '--frames=2', '--time=-1e-3']);
  expect([code, stdout]).toEqual([0, expect.stringContaining('Wrote export/flow.pvd and 4 more')]);
  const before = readFileSync(path);
  symlinkSync(path, join(folder, 'harmonics.cgns'));
  await expect(exported(path, { format: 'cgns', out: folder })).rejects.toThrow(/is an input/);
  expect(readFileSync(join(folder, 'harmonics.cgns')).equals(before)).toBe(true);
});
