/** How the terminal and the pages name the end of a solve. */
import type { ResultStatus } from '../solution/summary.ts';

const headlines: Record<ResultStatus, string> = {
  converged: 'Converged',
  unphysical: 'Not physical, or not the flow that was asked for',
  exhausted: 'Not converged: out of iterations',
  stalled: 'Not converged: stalled',
  diverged: 'Not converged: diverged',
  interrupted: 'Not converged: interrupted',
};

export function statusHeadline(status: ResultStatus): string {
  return headlines[status];
}

/** For a line that must catch the eye. */
export function failureWords(status: ResultStatus): string {
  return status === 'unphysical' ? 'NOT PHYSICAL' : 'NOT CONVERGED';
}
