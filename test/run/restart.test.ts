import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { loadCase, saveSolution, solve, type Solution } from '../../src/index.ts';
import { annularStage, cascade, forcesOf, newFolder, solved, writeCase } from '../support/cases.ts';
import { relativeGap } from '../support/numbers.ts';

const stage = (keys = {}) => annularStage({ numerics: { tolerance: 1e-11 }, ...keys });
const gap = (a: Solution, b: Solution) => relativeGap(forcesOf(a, 1, 'unsteady'), forcesOf(b, 1, 'unsteady'));

async function stored(solution: Solution) {
  const path = join(newFolder(), 'solution.h5');
  await saveSolution(solution, path);
  return path;
}

let cold: Solution;
beforeAll(async () => void (cold = await solved(stage())));

it('has nothing left to do from its own solution', async () => {
  const again = await solved(stage(), { restart: await stored(cold) });
  expect(again.summary.iterations).toBe(0);
  expect(gap(again, cold)).toBeLessThan(1e-10);
});

it.each([
  ['fewer harmonics', { harmonics: 1 }],
  ['more harmonics', { harmonics: 4 }],
  ['a steady run', { method: 'steady' }],
])('reaches the same answer sooner from %s', async (_, keys) => {
  const warm = await solved(stage(), { restart: await stored(await solved(stage(keys))) });
  expect(warm.summary.iterations).toBeLessThan(cold.summary.iterations);
  expect(gap(warm, cold)).toBeLessThan(1e-6);
});

it('goes on with a march where it stopped', async () => {
  const ends = {
    inlet: { ...stage().inlet, nonReflecting: false },
    outlet: { ...stage().outlet, nonReflecting: false },
  };
  const march = (maxPeriods: number, restart?: string) => {
    const timeMarching = { stepsPerPeriod: 8, maxPeriods, tolerance: 1e-9 };
    return solve(loadCase(writeCase(stage({ ...ends, method: 'time-marching', timeMarching }))), {
      threads: 1,
      restart,
    });
  };
  const [first, whole] = [await march(1), await march(2)];
  expect(first.summary.status).toBe('exhausted');
  const continued = await march(1, await stored(first));
  expect(gap(continued, whole)).toBeLessThan(1e-6 * gap(first, whole));
});

it('starts harmonic balance from a march, and a march from harmonic balance', async () => {
  const marching = stage({ method: 'time-marching', timeMarching: { stepsPerPeriod: 8, tolerance: 0.01 } });
  const marched = await solved(marching, { restart: cold });
  expect(gap(await solved(stage(), { restart: await stored(marched) }), cold)).toBeLessThan(1e-6);
});

it.each([
  [cascade(), /has 2 row\(s\), and the case has 1/],
  [annularStage({}, [{}, { cells: [12, 8] }]), /row "rotor" was solved on another mesh/],
])('refuses a solution of another case', (keys, message) =>
  expect(solved(keys, { restart: cold })).rejects.toThrow(message),
);
