/** Newton's method with pseudo-transient continuation (Kelley and Keyes 1998), which picks its own CFL number. */
import type { LinearOutcome } from './gmres.ts';

export interface StepVerdict {
  /** What is left of the equations of the pseudo-time step, as a fraction of the residual before it. */
  misfit: number;
  /** The nodes whose steps are now shorter than the rest. */
  braked: number;
}

export interface NonlinearSystem {
  /** The norm of the residual at the present state. */
  evaluate(): number;
  /** Renews the preconditioner. */
  factor(cfl: number): void;
  /** Solves for a step from the state that was last evaluated. */
  findStep(cfl: number, tolerance: number): LinearOutcome;
  /** Moves a fraction of that step from that state. Gives the number of nodes at which it had to be cut short. */
  takeStep(fraction: number): number;
  revert(): void;
  /** Looks at the step that was last taken and evaluated, and shortens the next where this one went wrong. */
  judgeStep(cfl: number, toleratedMisfit: number): StepVerdict;
}

export type Status = 'converged' | 'exhausted' | 'stalled' | 'diverged' | 'interrupted';

export interface Iteration {
  iteration: number;
  norm: number;
  cfl: number;
  linear: LinearOutcome;
}

export interface NewtonOptions {
  /** The norm to reach, and the norm of a cold start. */
  target: number;
  reference: number;
  maxIterations: number;
  cfl: number;
  /** The norm at the start, if the system has just been evaluated there. */
  norm?: number;
  linearTolerance?: number;
  /** Whether to watch each step's misfit from the start, and not only once the residual has stopped falling. */
  cautious?: boolean;
  /** Whether the preconditioner is fit to start with. */
  factored?: boolean;
  /** Returns true to stop. */
  observe?: (iteration: Iteration) => boolean;
}

export interface NewtonOutcome {
  status: Status;
  norm: number;
  iterations: number;
}

const leastCfl = 1e-3;
const greatestCfl = 1e8;
/** Below this drop the state changes too little to be worth new factors. */
const settledDrop = 3e-3;
/** Above it, they serve this many steps, or one in a hard case. */
const stepsForFactors = 2;
/** Iterations without halving the best residual, after which more will not help. */
const patience = 150;
const stuckAfter = 14;
/** Until this drop a hard case is still finding its shocks and layers, and an accurate step is wasted on it. */
const transientDrop = 0.02;
const transientTolerance = 0.5;

/** Leaves the system evaluated at its last good state. */
export function newton(system: NonlinearSystem, options: NewtonOptions): NewtonOutcome {
  const { target, reference, maxIterations, linearTolerance = 0.2 } = options;
  let { cfl, cautious } = options;
  let norm = options.norm ?? system.evaluate();
  let factoredAt = options.factored ? cfl : 0;
  let factorAge = 0;
  let [best, bestIteration] = [Infinity, 0];
  let interrupted = false;
  for (let iteration = 0; ; iteration++) {
    const stop = (status: Status): NewtonOutcome => ({ status, norm, iterations: iteration });
    if (norm <= target) return stop('converged');
    if (interrupted) return stop('interrupted');
    if (!Number.isFinite(norm) || cfl < leastCfl) return stop('diverged');
    if (norm < 0.5 * best) [best, bestIteration] = [norm, iteration];
    if (iteration - bestIteration > patience) return stop(norm > reference ? 'diverged' : 'stalled');
    if (iteration === maxIterations) return stop('exhausted');

    const lifetime = cautious ? 1 : stepsForFactors;
    const isStale = norm > settledDrop * reference && ++factorAge >= lifetime;
    if (isStale || lifetime * factoredAt < Math.min(cfl, 300) || factoredAt > 4 * cfl) {
      system.factor((factoredAt = cfl));
      factorAge = 0;
    }
    const linear = system.findStep(
      cfl,
      cautious && norm > transientDrop * reference ? transientTolerance : linearTolerance,
    );
    let [fraction, clipped, trial] = [1, 0, Infinity];
    for (; Number.isFinite(linear.reduction) && fraction > 0.1; fraction /= 2) {
      clipped = system.takeStep(fraction);
      trial = system.evaluate();
      if (trial <= 2 * norm) break;
    }

    const used = cfl;
    if (trial <= 2 * norm) {
      norm = trial;
      // A shock on its way leaves a large misfit at every step; only one that gets nowhere needs slowing.
      const stuck = iteration - bestIteration > stuckAfter;
      cautious ||= stuck || norm > 4 * best;
      const { misfit, braked } = cautious ? system.judgeStep(cfl, stuck ? 0.6 : 1) : { misfit: 0, braked: 0 };
      if (fraction < 1 || linear.reduction > 0.8 || misfit > 1.5) cfl /= 2;
      else if (misfit < 1) cfl = Math.min((clipped === 0 && misfit < 0.7 ? 2 : 1.3) * cfl, greatestCfl);
      if (linear.reduction > 0.5 || braked > 0) factoredAt = 0;
    } else {
      system.revert();
      system.evaluate();
      cfl = Math.min(cfl, 1000) / 10;
    }
    interrupted = options.observe?.({ iteration: iteration + 1, norm, cfl: used, linear }) ?? false;
  }
}
