import type { ResultStatus } from '../solution/summary.ts';

export const exitCodes = { done: 0, fault: 1, badInput: 2, notConverged: 3, interrupted: 130 } as const;

export function exitCodeOf(status: ResultStatus): number {
  return status === 'converged'
    ? exitCodes.done
    : status === 'interrupted'
      ? exitCodes.interrupted
      : exitCodes.notConverged;
}
