/** `harmonics: auto`: more and more harmonics, each solve starting from the last, until the loads stop changing. */
import type { Case } from '../case/case.ts';
import { difference, magnitude, times, type Complex } from '../physics/complex.ts';
import { statesOf, type Outcome } from '../run/balance.ts';
import { runCase, type Start } from '../run/run.ts';
import type { SolverPool } from '../run/solver-pool.ts';
import type { RowSummary } from '../solution/summary.ts';
import { bladeForces } from './blade-forces.ts';
import { withHeldFrequencies } from './held-frequencies.ts';
import { rowLoads } from './row-loads.ts';
import { verdictOf } from './verdict.ts';

/** An odd number fills its lanes, so the even ones would cost as much as the next. */
const counts = [1, 3, 5, 7, 9, 11, 15];
const usualTolerance = 0.02;

type RowLoads = Pick<RowSummary, 'frequencies' | 'loads' | 'reference'>;

/** The largest change of any harmonic of a force or moment, as a fraction of the row's largest unsteady load. */
export function loadChange(before: RowLoads, after: RowLoads): number {
  const vectors = ({ loads, reference }: RowLoads, n: number): Complex[] => {
    const perMoment = 0.5 * reference.density * Math.hypot(...reference.velocity) ** 2 * reference.area;
    return n < 0
      ? Array(4).fill([0, 0])
      : [loads.forceX[n], loads.forceY[n], loads.forceZ?.[n] ?? [0, 0], times(perMoment, loads.cm[n])];
  };
  const size = (values: Complex[]): number => Math.hypot(...values.map(magnitude));
  const changes = after.frequencies.map((frequency, n) => {
    const earlier = vectors(
      before,
      before.frequencies.findIndex((other) => Math.abs(other - frequency) <= 1e-6 * frequency),
    );
    return size(vectors(after, n).map((value, c) => difference(value, earlier[c])));
  });
  const [mean, ...unsteady] = after.frequencies.map((_, n) => size(vectors(after, n)));
  return Math.max(...changes) && Math.max(...changes) / Math.max(1e-6 * mean, ...unsteady);
}

/** `solveWith` solves the case with a given number of harmonics. The search ends no sooner than at `reached`. */
export async function withEnoughHarmonics(
  loaded: Case,
  solveWith: (fixed: Case, start?: Start) => Promise<Outcome>,
  reached = 0,
): Promise<Outcome> {
  const { harmonicTolerance = usualTolerance } = loaded.settings.numerics;
  let outcome: Outcome | undefined;
  let loads: RowLoads[] | undefined;
  for (const harmonics of counts.slice(Math.max(0, counts.indexOf(reached) - 1))) {
    // Found anew from each start, a reduced frequency would differ a little, and no harmonic would meet its like.
    const held = outcome ? withHeldFrequencies(loaded, loaded, outcome) : loaded;
    const next = await solveWith(
      { ...held, settings: { ...held.settings, harmonics } },
      outcome && { states: statesOf(outcome) },
    );
    const nextLoads = loaded.rows.map((_, r) =>
      rowLoads(loaded, next, r, bladeForces(loaded, next, r, next.spectrum.harmonics[r])),
    );
    const harmonicError = loads && Math.max(...loads.map((row, r) => loadChange(row, nextLoads[r])));
    outcome = {
      ...next,
      harmonicError,
      enoughHarmonics: harmonicError !== undefined && harmonicError <= harmonicTolerance,
      evaluations: next.evaluations + (outcome?.evaluations ?? 0),
      history: [...(outcome?.history ?? []), ...next.history],
    };
    loads = nextLoads;
    if (
      verdictOf(loaded, next).status !== 'converged' ||
      outcome.enoughHarmonics ||
      next.spectrum.harmonics.every((row) => row.length === 1)
    )
      break;
  }
  return outcome!;
}

/** `runCase`, for any value of `harmonics`. */
export function runWithHarmonics(pool: SolverPool, loaded: Case, start?: Start): Promise<Outcome> {
  if (loaded.settings.harmonics !== 'auto' || loaded.settings.method !== 'harmonic-balance')
    return runCase(pool, loaded, start);
  const reached = start?.unfinished?.auto ? start.unfinished.harmonics : 0;
  return withEnoughHarmonics(
    loaded,
    (fixed, last) => runCase(pool, fixed, fixed.settings.harmonics === reached ? start : (last ?? start)),
    reached,
  );
}
