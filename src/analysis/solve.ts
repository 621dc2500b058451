import type { Case } from '../case/case.ts';
import { harmonicCount } from '../case/schema.ts';
import type { Outcome } from '../run/balance.ts';
import { startFrom } from '../run/restart.ts';
import type { Start } from '../run/run.ts';
import { withPool, type PoolOptions, type SolverPool } from '../run/solver-pool.ts';
import { openSolution } from '../solution/open.ts';
import type { Solution } from '../solution/solution.ts';
import { highestOrder } from '../spectral/harmonics.ts';
import { describeOutcome } from './describe.ts';
import { runWithHarmonics } from './enough-harmonics.ts';

export interface SolveOptions extends PoolOptions {
  /** A solution on the same meshes, or the path of one, by any method and with any number of harmonics. */
  restart?: Solution | string;
  /** Is given the flow so far every `checkpointSeconds`, as a solution to restart from. */
  onCheckpoint?: (solution: Solution) => void | Promise<void>;
}

export async function startOf(loaded: Case, { restart }: SolveOptions): Promise<Start | undefined> {
  return typeof restart === 'string'
    ? startFrom(loaded, await openSolution(restart), restart)
    : restart && startFrom(loaded, restart, 'restart');
}

/** Runs `solveFrom` from the restart, with checkpoints. Gives the flow as the solver has it, and as it is stored. */
export async function solveKeeping(
  pool: SolverPool,
  loaded: Case,
  options: SolveOptions,
  solveFrom: (start?: Start) => Promise<Outcome>,
): Promise<{ outcome: Outcome; solution: Solution }> {
  const began = performance.now();
  const described = (outcome: Outcome): Solution =>
    describeOutcome(loaded, outcome, (performance.now() - began) / 1000);
  const start = await startOf(loaded, options);
  const { method, harmonics } = loaded.settings;
  const most = method === 'steady' ? 0 : harmonics === 'auto' ? Infinity : harmonicCount(loaded.settings);
  const reached = Math.min(most, start?.unfinished?.harmonics ?? 0);
  const { onCheckpoint } = options;
  if (onCheckpoint)
    pool.keeper = async (unfinished) => {
      // A restart may go through an earlier stage again, which must not replace the checkpoint of a later one.
      const order = Math.max(...unfinished.spectrum.harmonics.map(highestOrder));
      if (order >= reached) await onCheckpoint(described(unfinished));
    };
  const outcome = await solveFrom(start);
  pool.keeper = undefined;
  return { outcome, solution: described(outcome) };
}

/** Solves a case on worker threads. A solve that does not converge still resolves; its summary says so. */
export function solve(loaded: Case, options: SolveOptions = {}): Promise<Solution> {
  return withPool(options, async (pool) => {
    const { solution } = await solveKeeping(pool, loaded, options, (start) => runWithHarmonics(pool, loaded, start));
    return solution;
  });
}
