/** Backtracking on the unsteady residual, which is what a pseudo-time step solves (Modisette 2011; Yildirim et al. 2019). */
import { lineSearchSettings } from './settings.ts';

export interface SearchedSystem {
  /** Moves a fraction of the step from where it began. Gives the number of nodes at which it had to be cut short. */
  takeStep(fraction: number): number;
  /** The norm of the steady residual at the present state. */
  evaluate(): number;
  /** What the step that was last evaluated leaves of the unsteady residual, as a fraction of the residual before it. */
  misfit(cfl: number): number;
}

export interface Trial {
  fraction: number;
  clipped: number;
  norm: number;
  misfit: number;
}

/** Leaves the system at the trial that it gives. Gives none if no fraction will do, and the step must be taken back. */
export function lineSearch(system: SearchedSystem, cfl: number, tolerated: number): Trial | undefined {
  for (let fraction = 1; fraction >= lineSearchSettings.leastFraction; fraction /= 2) {
    const clipped = system.takeStep(fraction);
    const norm = system.evaluate();
    const misfit = system.misfit(cfl);
    if (misfit <= tolerated) return { fraction, clipped, norm, misfit };
  }
  return undefined;
}
