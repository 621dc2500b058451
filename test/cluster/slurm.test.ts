import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { usesSlurm } from '../../src/cli/job-arrays.ts';
import { flutter, loadCase, sweep } from '../../src/index.ts';
import { arrayScript, logName } from '../../src/parallel/slurm.ts';
import { obstacle, startSlurm } from '../../tools/local-slurm.js';
import { cascade, newFolder, writeCase } from '../support/cases.ts';
import { expectRefusal, phaselag } from '../support/command.ts';
import { relativeGap } from '../support/numbers.ts';

const awkward = `a b'c"d $HOME $(touch x) \`touch y\` %A%j \\\n#SBATCH --hold`;
const vibration = { frequency: 300, plunging: [0, 0.001] };
const path = writeCase(cascade({ vibration }, { method: 'steady', numerics: { tolerance: 1e-10 } }));
const folder = dirname(path);

it('a script passes on its words as they are', () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, 'script'), arrayScript('name', ['printf', '[%s]', awkward]));
  spawnSync('sh', ['script'], { cwd, env: { ...process.env, SLURM_ARRAY_JOB_ID: '7', SLURM_ARRAY_TASK_ID: '2' } });
  expect(readFileSync(join(cwd, logName('name', '7', 2)), 'utf8')).toBe(`[${awkward}][2]`);
  expect(readdirSync(cwd)).toHaveLength(2);
});

it.each([
  [{ sbatch: ['--time=1'] }, /without --slurm/],
  [{ slurm: true, sbatch: ['--array=1-3'] }, /could not follow its tasks/],
  [{ slurm: true, sbatch: ['other.sh'] }, /not one option of sbatch/],
])('refuses %j', (flags, message) => expect(() => usesSlurm(flags)).toThrow(message));

it('says so if Slurm is missing', async () => {
  const result = await phaselag(folder, ['flutter', 'case.yaml', '--slurm'], undefined, { PATH: newFolder() });
  expectRefusal(result, /sbatch was not found/);
});

describe.skipIf(await obstacle())('with slurm-wlm and munge', () => {
  let slurm;
  beforeAll(async () => {
    slurm = await startSlurm();
  }, 90_000);
  afterAll(() => slurm?.stop(), 60_000);

  const send = (args: string[], watch?) =>
    phaselag(folder, [...args, 'case.yaml', '--slurm', '--json', '--no-report'], watch, slurm.env);
  const control = (command: string, ...args: string[]) =>
    expect(spawnSync(command, args, { env: { ...process.env, ...slurm.env } }).status).toBe(0);

  it('a sweep outlives its command, reports a cancelled task, and sends only that again', async () => {
    const [key, values] = ['outlet.staticPressure', [90000, 92000]];
    const args = [
      'sweep',
      '--key',
      key,
      '--values',
      values.join(),
      '--out',
      awkward,
      '--set',
      `title=${JSON.stringify(awkward)}`,
    ];
    const first = await send([...args, '--sbatch=--hold'], (text) => {
      const id = /Sent job array (\d+): 2 task/.exec(text)?.[1];
      if (!id || !text.endsWith('Tasks: 2 pending\n')) return;
      control('scancel', `${id}_1`);
      control('scontrol', 'release', `${id}_0`);
    });
    expect(first).toMatchObject({ code: 1, stdout: '' });
    expect(first.stderr).toMatch(/error: 1 task.*\n {2}outlet.staticPressure = 92000: task \d+_1 was cancelled/);
    expect(readdirSync(join(folder, awkward, 'points'))).toHaveLength(1);

    const second = await send(
      args,
      (text, child) => /Sent job array/.test(text) && !child.killed && child.kill('SIGINT'),
    );
    expect(second.stderr).toMatch(/Sent job array \d+: 1 task.*The jobs go on/s);
    expect(second.code).toBe(130);

    const third = await send(args);
    expect(third.stderr).not.toMatch(/Sent job array/);
    expect(third.code).toBe(0);
    const report = JSON.parse(third.stdout);
    const local = await sweep(loadCase(path), { key, values, threads: 1 });
    const flows = ({ points }) => points.map(({ summary }) => summary.performance.massFlow);
    expect(report.title).toBe(awkward);
    expect(relativeGap(flows(report), flows(local))).toBeLessThan(1e-6);
    expect(readdirSync(join(folder, awkward)).sort()).toEqual([
      'points',
      'slurm',
      'sweep.csv',
      'sweep.json',
      'sweep.svg',
    ]);
  });

  it('flutter gives the damping of a local run', async () => {
    const phases = [-120, 60];
    const { code, stdout, stderr } = await send(['flutter', `--phases=${phases}`, '--out', 'flutter']);
    expect(code, stderr).toBe(0);
    expect(stderr).toMatch(/1 task\(s\) of .*steady.*\n.*1 task\(s\) of .*flutter/);
    const damping = ({ points }) => points.map((point) => point.damping);
    // The linear solves stop at about four digits.
    expect(
      relativeGap(damping(JSON.parse(stdout)), damping(await flutter(loadCase(path), { phases, threads: 1 }))),
    ).toBeLessThan(1e-3);
    for (const name of ['flutter.json', 'flutter.csv', 'flutter-work.csv', 'flutter.svg', 'steady.h5'])
      expect(existsSync(join(folder, 'flutter', name)), name).toBe(true);
  });
});
