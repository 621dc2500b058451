import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadCase, openSolution, solve, type Solution } from '../../src/index.ts';
import { findLaunch } from '../../src/parallel/mpi/launch.ts';
import { annularStage, cascade, forcesOf, solved, writeCase } from '../support/cases.ts';
import { expectRefusal, phaselag, projectRoot } from '../support/command.ts';
import { hasMpi, mpirun } from '../support/mpi.ts';
import { relativeGap } from '../support/numbers.ts';

const numerics = { tolerance: 1e-11 };
const stage = writeCase(annularStage({ harmonics: 1, numerics }));

function onRanks(ranks: number, path: string, args: string[], options: Parameters<typeof mpirun>[2] = {}) {
  return mpirun(ranks, [`${projectRoot}bin/phaselag.js`, ...args], { cwd: dirname(path), ...options });
}

function expectSameFlow(found: Solution, expected: Solution) {
  expected.rows.forEach(({ state }, r) => {
    for (const part of ['mean', 'unsteady'] as const)
      expect(relativeGap(forcesOf(found, r, part), forcesOf(expected, r, part)), `${part} ${r}`).toBeLessThan(1e-6);
    expect(relativeGap(found.rows[r].state, state)).toBeLessThan(1e-6);
  });
}

/** The ranks that a launcher of ours has started, by Linux's list of its children. */
function childrenOf(pid: number): number[] {
  const lists = readdirSync(`/proc/${pid}/task`).map((task) =>
    readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8'),
  );
  return lists.join(' ').trim().split(/\s+/).map(Number);
}

it('finds a launcher by its environment, and takes a batch job for none', () => {
  expect(findLaunch({ OMPI_COMM_WORLD_RANK: '2', OMPI_COMM_WORLD_SIZE: '4' })).toMatchObject({ rank: 2, size: 4 });
  expect(findLaunch({ PMIX_RANK: '1', SLURM_STEP_NUM_TASKS: '8' })).toMatchObject({ rank: 1, size: 8 });
  expect(findLaunch({ SLURM_PROCID: '0', SLURM_NTASKS: '8' })).toBeUndefined();
});

it('says so if the library is missing', async () => {
  const env = {
    OMPI_COMM_WORLD_RANK: '0',
    OMPI_COMM_WORLD_SIZE: '2',
    PHASELAG_MPI_LIBRARY: join(dirname(stage), 'none.so'),
  };
  expectRefusal(
    await phaselag(dirname(stage), ['run', 'case.yaml'], undefined, env),
    /Open MPI's library cannot be loaded/,
  );
});

describe.skipIf(!hasMpi)('with openmpi-bin', () => {
  it.skipIf(process.platform !== 'linux')(
    'a rank that dies ends the job, and four ranks go on from the checkpoint of two',
    async () => {
      let killed = false;
      const endless = ['--set', 'numerics.tolerance=1e-30', '--checkpoint-every', '0'];
      const checkpoint = join(dirname(stage), 'out', 'checkpoint.h5');
      const first = await onRanks(2, stage, ['run', 'case.yaml', '--out', 'out', ...endless], {
        watch(_, launcher) {
          if (!killed && existsSync(checkpoint)) killed = process.kill(childrenOf(launcher.pid!).at(-1)!, 'SIGKILL');
        },
      });
      expect({ killed, code: first.code }).toEqual({ killed: true, code: 137 });
      expect((await openSolution(checkpoint)).summary).toMatchObject({ status: 'interrupted', ranks: 2 });

      const second = await onRanks(4, stage, ['run', 'case.yaml', '--out', 'out', '--restart', checkpoint, '--json']);
      expect(second.code, second.stderr).toBe(0);
      expect(second.stderr.match(/iteration 1,/g)).toHaveLength(1);
      const path = join(dirname(stage), 'out', 'solution.h5');
      const solution = await openSolution(path);
      expect(JSON.parse(second.stdout)).toEqual({ ...solution.summary, ranks: 4, converged: true });
      const alone = await solved(stage);
      expect(solution.summary.iterations).toBeLessThan(alone.summary.iterations);
      expectSameFlow(solution, alone);
    },
  );

  it('marches a sector from its steady start as one process does, and exits with 3 at the limit', async () => {
    const vibration = { frequency: 300, interBladePhase: 180, plunging: [0, 0.001] };
    const timeMarching = { stepsPerPeriod: 8, maxPeriods: 1, tolerance: 1e-8 };
    const path = writeCase(cascade({ vibration }, { method: 'time-marching', harmonics: 1, numerics, timeMarching }));
    expect(await onRanks(2, path, ['run', 'case.yaml', '--out', 'out'])).toMatchObject({ code: 3 });
    const [found, alone] = [
      await openSolution(join(dirname(path), 'out', 'solution.h5')),
      await solve(loadCase(path), { threads: 1 }),
    ];
    expectSameFlow(found, alone);
    expect(found.rows[0].displacement).toEqual(alone.rows[0].displacement);
    expect(relativeGap(found.rows[0].march!.levels, alone.rows[0].march!.levels)).toBeLessThan(1e-6);
  });

  it.each([
    [['run', 'case.yaml', '--set', 'harmonics=-1'], /harmonics/],
    [['sweep', 'case.yaml'], /only `run` is spread over ranks/],
  ])('refuses %s with one message', async (args, message) => expectRefusal(await onRanks(2, stage, args), message));
});
