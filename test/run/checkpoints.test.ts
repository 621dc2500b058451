import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadCase, openSolution, solve, sweep, type Solution } from '../../src/index.ts';
import { forcesOf, linearStage, newFolder, solved, writeCase } from '../support/cases.ts';
import { relativeGap } from '../support/numbers.ts';

async function withCheckpoints(path: string, options = {}) {
  const checkpoints: Solution[] = [];
  const onCheckpoint = (solution: Solution) => void checkpoints.push(solution);
  return { checkpoints, whole: await solved(path, { checkpointSeconds: 0, onCheckpoint, ...options }) };
}

const gap = (a: Solution, b: Solution) => relativeGap(forcesOf(a, 1, 'unsteady'), forcesOf(b, 1, 'unsteady'));
const coarse = [0, 1].map(() => ({ cells: [8, 4] }));
const numerics = { tolerance: 1e-11 };
const timeMarching = { stepsPerPeriod: 8, tolerance: 0.02 };

it.each([
  ['harmonic balance', { harmonics: 1, numerics }, 1e-6],
  ['time marching', { method: 'time-marching', harmonics: 1, timeMarching }, 2 * timeMarching.tolerance],
] as const)('%s: checkpoints change nothing, and lead to the same answer', async (_, keys, limit) => {
  const path = writeCase(linearStage(keys, coarse));
  const { checkpoints, whole } = await withCheckpoints(path);
  expect(whole.rows).toEqual((await solved(path)).rows);
  const last = checkpoints.at(-1)!;
  expect(last.summary.status).toBe('interrupted');
  expect(Boolean(last.rows[0].march)).toBe('timeMarching' in keys);
  const resumed = await solved(path, { restart: last });
  expect(resumed.summary.iterations).toBeLessThan(whole.summary.iterations);
  expect(gap(resumed, whole)).toBeLessThan(limit);
});

it('puts the parts of two threads together, in a steady solve', async () => {
  const path = writeCase(linearStage({ method: 'steady' }, [{ cells: [40, 20] }, { cells: [40, 20] }]));
  const { checkpoints, whole } = await withCheckpoints(path, { threads: 2 });
  expect(whole.summary.threads).toBe(2);
  const last = checkpoints.at(-1)!;
  const at = await solve(loadCase(path, { set: { 'numerics.maxIterations': last.summary.iterations } }), {
    threads: 2,
  });
  expect(last.rows).toEqual(at.rows);
});

it('goes on with `harmonics: auto` where it had come to, and keeps no earlier stage', async () => {
  const path = writeCase(linearStage({ harmonics: 'auto', numerics: { harmonicTolerance: 0.02 } }, coarse));
  const { checkpoints, whole } = await withCheckpoints(path);
  const last = checkpoints.at(-1)!;
  expect(last.summary.harmonics).toBeGreaterThan(3);
  const again = await withCheckpoints(path, { restart: last });
  expect(again.whole.summary.harmonics).toBe(whole.summary.harmonics);
  expect(again.whole.summary.iterations).toBeLessThan(whole.summary.iterations);
  expect(again.checkpoints.filter(({ summary }) => summary.harmonics < last.summary.harmonics)).toEqual([]);
  expect(gap(again.whole, whole)).toBeLessThan(1e-4);
});

it('a sweep that ends abruptly takes up the point that it was at', async () => {
  const loaded = loadCase(writeCase(linearStage({ method: 'steady', numerics }, coarse)));
  const options = { threads: 1, folder: newFolder(), key: 'outlet.staticPressure', values: [90000] };
  const onCheckpoint = () => Promise.reject(new Error('the end'));
  await expect(sweep(loaded, { ...options, checkpointSeconds: 0, onCheckpoint })).rejects.toThrow('the end');
  const [file] = readdirSync(options.folder);
  expect((await openSolution(join(options.folder, file))).summary.status).toBe('interrupted');
  expect((await sweep(loaded, options)).points).toMatchObject([
    { start: 'restart', file, summary: { converged: true } },
  ]);
});
