/** What passes between the caller and the solver threads. */
import type { PartFields } from '../flow/probes.ts';
import type { Problem } from '../flow/problem.ts';
import type { Hotspot } from '../flow/system.ts';
import type { Status } from '../solver/newton.ts';
import type { BackEndName } from './back-ends.ts';

/** States are given row by row, as [node][variable][harmonic][re, im]. */
export interface BalanceJob {
  kind: 'balance';
  problem: Problem;
  /** The state whose residual the drop is measured from. */
  cold: Float64Array[];
  start?: Float64Array[];
  tolerance: number;
  maxIterations: number;
}

export interface MarchJob {
  kind: 'march';
  problem: Problem;
  start: Float64Array[];
  /** The last two time levels of an earlier march with this step, [level][node][variable]. */
  levels?: Float64Array[];
  period: number;
  steps: number;
  maxPeriods: number;
  tolerance: number;
}

/** Small vibrations about a steady state. The harmonics after the mean are independent of each other. */
export interface LinearJob {
  kind: 'linear';
  problem: Problem;
  /** With the mean as its only harmonic. */
  steady: Float64Array[];
  tolerance: number;
  maxIterations: number;
}

export type Job = BalanceJob | MarchJob | LinearJob;

/** One line of a convergence history: a Newton iteration, a Krylov cycle, or a period of a march. */
export interface Step {
  iteration: number;
  residualDrop: number;
  cfl: number;
  linearIterations: number;
}

export interface PartResult {
  status: Status;
  residualDrop: number;
  evaluations: number;
  fields: PartFields;
  hotspot?: Hotspot;
  /** After a march: the state at its last two time levels, as the real parts of `state` in the mean harmonic. */
  levels?: PartFields[];
  bytes: number;
  backEnd?: BackEndName;
}
