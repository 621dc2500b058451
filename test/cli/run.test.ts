import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { openSolution } from '../../src/index.ts';
import { annularStage, cascade, linearStage, writeCase } from '../support/cases.ts';
import { runCase } from '../support/command.ts';

const output = (path: string, name = '') => join(dirname(path), 'out', name);

it('prints one JSON document, the same that it stores, and its progress elsewhere', async () => {
  const path = writeCase(annularStage());
  const { code, stdout, stderr } = await runCase(path, ['--json', '--set', 'rows.rotor.rpm=1200']);
  expect(code).toBe(0);
  const summary = JSON.parse(stdout);
  expect(summary.rows.map((row) => row.frequencies)).toEqual([
    [0, 320, 640],
    [0, 240, 480],
  ]);
  expect(readdirSync(output(path)).sort()).toEqual(['report.html', 'solution.h5', 'summary.json', 'surface.csv']);
  expect(JSON.parse(readFileSync(output(path, 'summary.json'), 'utf8'))).toEqual(summary);
  expect((await openSolution(output(path, 'solution.h5'))).summary).toEqual(summary);
  expect(stderr.match(/^harmonic balance: iteration \d+, residual /gm)).toHaveLength(summary.iterations);
});

it('closes with the stage table, and warns of too few harmonics', async () => {
  const { stdout } = await runCase(writeCase(linearStage({ harmonics: 1, title: 'Clear \x1b[2J' })));
  for (const line of [
    'Mass flow',
    'Pressure ratio',
    'Efficiency',
    'Power',
    'Imbalance stator | rotor',
    'blade of "rotor"',
  ])
    expect(stdout).toContain(line);
  expect(stdout).toMatch(/Warning: Row "rotor": the last harmonic/);
  expect(stdout).not.toContain('\x1b');
});

it('exits with 3 at the limit of iterations, and its results say so', async () => {
  const path = writeCase(cascade({}, { numerics: { maxIterations: 2 } }));
  const { code, stdout } = await runCase(path);
  expect(code).toBe(3);
  expect(stdout).toContain('NOT CONVERGED');
  expect((await openSolution(output(path, 'solution.h5'))).summary).toMatchObject({ converged: false, iterations: 2 });
});

it('says where a run diverged, and leaves earlier results whole', async () => {
  const path = writeCase(linearStage({ method: 'steady', numerics: { flux: 'jst' } }));
  await runCase(path);
  const results = () =>
    ['solution.h5', 'summary.json', 'surface.csv'].map((name) => readFileSync(output(path, name), 'latin1'));
  const before = results();
  const { code, stdout, stderr } = await runCase(path, ['--set', 'rows.rotor.speed=20000', '--set', 'numerics.k2=0']);
  expect(code).toBe(3);
  expect(stdout).toMatch(/The run diverged\. The residual is largest in row "\w+" at \(0\.\d+, -?[\d.e-]+\)/);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(results()).toEqual(before);
  expect((await openSolution(output(path, 'solution.diverged.h5'))).summary.status).toBe('diverged');
});

it.skipIf(process.platform === 'win32').each([
  ['harmonic balance', { harmonics: 7, numerics: { tolerance: 1e-11 } }, []],
  [
    'time marching',
    { method: 'time-marching', timeMarching: { stepsPerPeriod: 12, tolerance: 1e-12 } },
    ['--set', 'timeMarching.tolerance=0.05'],
  ],
])('SIGINT in %s gives 130, and a solution that restarts', async (phase, keys, flags) => {
  const path = writeCase(linearStage(keys));
  const stopped = await runCase(path, ['--json'], (text, child) => {
    if (text.includes(phase) && !child.killed) child.kill('SIGINT');
  });
  expect(stopped.code).toBe(130);
  expect(JSON.parse(stopped.stdout)).toMatchObject({ converged: false, status: 'interrupted' });
  const resumed = await runCase(path, ['--json', '--restart', 'out/solution.h5', ...flags]);
  expect(resumed.code).toBe(0);
  expect((await openSolution(output(path, 'solution.h5'))).summary.converged).toBe(true);
});
