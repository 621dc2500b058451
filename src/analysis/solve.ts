import type { Case } from '../case/case.ts';
import { startFrom } from '../run/restart.ts';
import type { Start } from '../run/run.ts';
import { withPool, type PoolOptions } from '../run/solver-pool.ts';
import { openSolution } from '../solution/open.ts';
import type { Solution } from '../solution/solution.ts';
import { describeOutcome } from './describe.ts';
import { runWithHarmonics } from './enough-harmonics.ts';

export interface SolveOptions extends PoolOptions {
  /** A solution on the same meshes, or the path of one, by any method and with any number of harmonics. */
  restart?: Solution | string;
}

export async function startOf(loaded: Case, { restart }: SolveOptions): Promise<Start | undefined> {
  return typeof restart === 'string'
    ? startFrom(loaded, await openSolution(restart), restart)
    : restart && startFrom(loaded, restart, 'restart');
}

/** Solves a case on worker threads. A solve that does not converge still resolves; its summary says so. */
export function solve(loaded: Case, options: SolveOptions = {}): Promise<Solution> {
  const began = performance.now();
  return withPool(options, async (pool) => {
    const outcome = await runWithHarmonics(pool, loaded, await startOf(loaded, options));
    return describeOutcome(loaded, outcome, (performance.now() - began) / 1000);
  });
}
