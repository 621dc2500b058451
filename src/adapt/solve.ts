/** What `run` does with a case: it adapts the meshes and adds error bars, where the case asks for them. */
import { runWithHarmonics } from '../analysis/enough-harmonics.ts';
import { solveKeeping, type SolveOptions } from '../analysis/solve.ts';
import type { Case } from '../case/case.ts';
import { InputError } from '../errors.ts';
import { startFrom } from '../run/restart.ts';
import { toResidual } from '../run/run.ts';
import { withPool } from '../run/solver-pool.ts';
import type { Solution } from '../solution/solution.ts';
import { solveAdapting, type Solved } from './cycles.ts';
import { withErrorBars } from './error-bars.ts';
import { AdaptedMeshes } from './meshes.ts';

/** Solves a case on worker threads. A solve that does not converge still resolves; its summary says so. */
export function solve(given: Case, options: SolveOptions = {}): Promise<Solution> {
  const { adapt, errorBars } = given.settings;
  const loaded = errorBars || adapt?.by === 'adjoint' ? toResidual(given) : given;
  return withPool(options, async (pool) => {
    const solved: Omit<Solved, 'meshes'> & Partial<Solved> = adapt
      ? await solveAdapting(pool, loaded, options)
      : await solveKeeping(pool, loaded, options, (start) => runWithHarmonics(pool, loaded, start));
    if (!errorBars) return solved.solution;
    // The solves for the error bars take longer than the flow's own.
    if (solved.solution.summary.converged) await options.onCheckpoint?.(solved.solution);
    return withErrorBars(pool, {
      ...solved,
      meshes: solved.meshes ?? AdaptedMeshes.of(loaded),
    });
  });
}

export function canStartFrom(loaded: Case, solution: Solution): boolean {
  try {
    if (loaded.settings.adapt) AdaptedMeshes.of(loaded).resumed(solution, 'restart');
    else startFrom(loaded, solution, 'restart');
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
