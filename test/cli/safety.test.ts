import { spawnSync } from 'node:child_process';
import {
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { openSolution } from '../../src/index.ts';
import { lockFolder } from '../../src/solution/lock.ts';
import { killAndRestart } from '../../validation/stages/killed-runs.ts';
import { folder as platesFolder, vibrating, write } from '../aeroelastic/cases.ts';
import { cascade, linearStage, newFolder, writeCase } from '../support/cases.ts';
import { expectRefusal, phaselag, projectRoot, runCase } from '../support/command.ts';

const beside = (path: string, ...names: string[]) => join(dirname(path), ...names);
const steady = () => writeCase(cascade({}, { method: 'steady' }));
const stage = (harmonics: number) =>
  writeCase(linearStage({ harmonics, numerics: { tolerance: 1e-11 } }, [{ cells: [12, 6] }, { cells: [12, 6] }]));
const command = [`${projectRoot}bin/phaselag.js`, 'run', 'case.yaml', '--threads=1', '--out=out'];

describe.skipIf(process.platform === 'win32')('with signals, links and limits', () => {
  it('a killed run restarts from its checkpoint, and reaches the same answer', async () => {
    const { gap, ...counts } = await killAndRestart([stage(2), '--threads=1', '--no-report'], 2);
    expect(counts).toEqual({ killed: 2, restarted: 2 });
    expect(gap).toBeLessThan(1e-6);
  });

  it('a killed flutter screen solves only the angles that are left', async () => {
    const phases = '--phases=-120,-90,90,120,180';
    const words = [
      'flutter',
      write('killed.json', vibrating({}, { inletLength: 0.2, outletLength: 0.2 })),
      '--threads=1',
      phases,
      '--json',
      '--no-report',
      '--out=killed',
    ];
    await phaselag(platesFolder, words, (text, child) => text.includes('waves 5 to') && child.kill('SIGKILL'));
    const { waves } = JSON.parse(readFileSync(join(platesFolder, 'killed/checkpoint-flutter.json'), 'utf8'));
    const kept = Object.values(Object.values(waves)[0] as object).map(({ work }) => work);
    const { code, stdout, stderr } = await phaselag(platesFolder, [...words, '--restart=killed/checkpoint.h5']);
    expect([code, kept.length >= 4]).toEqual([0, true]);
    expect(stderr).not.toMatch(/steady flow|of 5/);
    const works = JSON.parse(stdout).points.map(({ work }) => work);
    expect(works).toHaveLength(5);
    expect(works).toEqual(expect.arrayContaining(kept));
    const left = readdirSync(join(platesFolder, 'killed')).filter((name) => /^\.|checkpoint/.test(name));
    expect(left).toEqual(['checkpoint.previous.h5']);
  });

  it('a second run is refused while the first holds the folder, and SIGTERM keeps the earlier solution', async () => {
    const path = stage(7);
    mkdirSync(beside(path, 'out'));
    writeFileSync(beside(path, 'out', 'solution.h5'), 'earlier');
    let second: ReturnType<typeof runCase> | undefined;
    const first = await runCase(path, [], (_, child) => {
      if (second) return;
      child.kill('SIGSTOP');
      second = runCase(path).finally(() => child.kill('SIGTERM') && child.kill('SIGCONT'));
    });
    expectRefusal(await second!, /out: another run \(process \d+ on .*\) is writing/);
    expect(first.code).toBe(130);
    expect((await openSolution(beside(path, 'out', 'solution.h5'))).summary.status).toBe('interrupted');
    expect(readFileSync(beside(path, 'out', 'solution.previous.h5'), 'utf8')).toBe('earlier');
  });

  it('a file that cannot be written whole leaves the earlier one, and the restart is never lost', async () => {
    const path = steady();
    await runCase(path);
    const files = () => readdirSync(beside(path, 'out')).map((name) => readFileSync(beside(path, 'out', name), 'hex'));
    const [before, solution] = [files(), readFileSync(beside(path, 'out', 'solution.h5'))];
    const limited = ['-c', 'ulimit -f 16; exec "$@"', 'sh', process.execPath, ...command, '--checkpoint-every=0'];
    const { status, stderr } = spawnSync('sh', limited, { cwd: dirname(path), encoding: 'utf8' });
    expect(stderr).toMatch(/Warning: a checkpoint failed, and the solve goes on/);
    expect(stderr).toMatch(/\nerror: out.solution.h5: cannot be written \(it would pass the limit on the size.*\n$/);
    expect([status, files()]).toEqual([2, before]);

    symlinkSync('out/solution.h5', beside(path, 'start.h5'));
    expect((await runCase(path, ['--restart=start.h5', '--set=outlet.staticPressure=91000'])).code).toBe(0);
    expect(readFileSync(beside(path, 'out', 'solution.previous.h5')).equals(solution)).toBe(true);
  });

  it.each([
    ['a linked folder', 'summary.json', (path: string) => symlinkSync('.', beside(path, 'out'))],
    [
      'a hard link',
      'mesh.su2',
      (path: string) => {
        mkdirSync(beside(path, 'out'));
        linkSync(beside(path, 'mesh.su2'), beside(path, 'out', 'surface.diverged.csv'));
      },
    ],
  ])('an input is found through %s', async (_, name, link) => {
    const path = steady();
    linkSync(beside(path, 'row0.su2'), beside(path, name));
    link(path);
    expectRefusal(await runCase(path, [`--set=rows.0.mesh=${name}`]), /this file is an input/);
  });
});

it('a folder that cannot be made is found before the solve', async () =>
  expectRefusal(await runCase(steady(), ['--out=case.yaml/out']), /a file stands where a folder is needed/));

it('a thread that dies ends the run with a message, while another waits for it', () => {
  const path = writeCase(linearStage({ method: 'steady' }, [{ cells: [40, 20] }, { cells: [40, 20] }]));
  const hook = `process.once('worker', (worker) => worker.once('message', () => worker.terminate()));`;
  writeFileSync(beside(path, 'hook.mjs'), hook);
  const words = ['--import', pathToFileURL(beside(path, 'hook.mjs')).href, ...command, '--threads=2'];
  const { status, stderr } = spawnSync(process.execPath, words, {
    cwd: dirname(path),
    encoding: 'utf8',
    timeout: 60e3,
  });
  expect(stderr).toMatch(/\nerror: a solver thread ended with code 1, so the solve cannot go on.\n$/);
  expect([status, readdirSync(beside(path, 'out'))]).toEqual([1, []]);
});

it('the lock of another machine holds until it has been silent for long', () => {
  const folder = newFolder();
  const lock = join(folder, '.phaselag-elsewhere-1.lock');
  writeFileSync(lock, JSON.stringify({ host: 'elsewhere', pid: 1 }));
  expect(() => lockFolder(folder)).toThrow(/process 1 on elsewhere/);
  utimesSync(lock, new Date(Date.now() - 600e3), new Date(Date.now() - 600e3));
  lockFolder(folder)();
  expect(existsSync(lock)).toBe(false);
});
