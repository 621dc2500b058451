/** The errors of a converged flow, each from one more solve that starts from it. */
import { describeOutcome } from '../analysis/describe.ts';
import type { Case } from '../case/case.ts';
import { InputError } from '../errors.ts';
import { difference, times } from '../physics/complex.ts';
import { statesOf } from '../run/balance.ts';
import { checkMemory } from '../run/memory.ts';
import { roughly, runCase } from '../run/run.ts';
import type { SolverPool } from '../run/solver-pool.ts';
import type { RowState } from '../run/states.ts';
import type { Solution } from '../solution/solution.ts';
import type { ErrorBars, ErrorPart, Loads, RowSummary, Summary } from '../solution/summary.ts';
import type { Solved } from './cycles.ts';
import { errorPerChange } from './load-error.ts';
import { halvingGrowth } from './plan.ts';

/** An error is wanted to a digit or two. */
const tolerance = 1e-6;
/** An odd number fills its lanes, so one more would cost as much. */
const moreHarmonics = 2;
/** More dissipation converges more surely than less. */
const dissipationFactor = 1.25;

/** `factor` times the difference of two results, at the frequencies of the first. */
function scaledDifference(reported: Summary, other: Summary, factor: number): ErrorPart {
  const change = (a: number, b: number): number => factor * (a - b);
  const rowPart = (row: RowSummary, { frequencies, loads, cascade }: RowSummary): ErrorPart['rows'][number] => {
    // A reduced frequency follows the inflow, which differs a little.
    const gap = (frequency: number, n: number): number => Math.abs(frequencies[n] - frequency);
    const matches = row.frequencies.map((f) =>
      [...frequencies.keys()].reduce((a, b) => (gap(f, b) < gap(f, a) ? b : a)),
    );
    const entries = Object.entries(row.loads).map(([name, amplitudes]) => [
      name,
      amplitudes.map((amplitude, n) => times(factor, difference(amplitude, loads[name as keyof Loads]![matches[n]]))),
    ]);
    return {
      name: row.name,
      loads: Object.fromEntries(entries),
      ...(row.cascade && cascade && { loss: change(row.cascade.loss, cascade.loss) }),
    };
  };
  const [a, b] = [reported.performance, other.performance];
  return {
    rows: reported.rows.map((row, r) => rowPart(row, other.rows[r])),
    performance: a &&
      b && {
        massFlow: change(a.massFlow, b.massFlow),
        pressureRatio: change(a.pressureRatio, b.pressureRatio),
        efficiency: a.efficiency === null || b.efficiency === null ? null : change(a.efficiency, b.efficiency),
        power: change(a.power, b.power),
      },
  };
}

export async function withErrorBars(pool: SolverPool, { meshes, outcome, solution }: Solved): Promise<Solution> {
  const began = performance.now();
  const { summary } = solution;
  const warnings: string[] = [];
  if (!summary.converged) {
    if (summary.status !== 'interrupted') warnings.push('There are no error bars, as the flow did not converge.');
    return { ...solution, summary: { ...summary, warnings: [...summary.warnings, ...warnings] } };
  }
  const withHarmonics = (loaded: Case, more = 0): Case => ({
    ...loaded,
    settings: { ...loaded.settings, harmonics: summary.harmonics + more },
  });
  let isStopped = false;
  const part = async (
    name: keyof ErrorBars,
    factor: number,
    variant: () => [Case, RowState[]],
  ): Promise<ErrorPart | null> => {
    let reason = 'the run was interrupted.';
    pool.stage = `error from the ${name}`;
    try {
      if (!isStopped) {
        const [loaded, states] = variant();
        const other = await runCase(pool, roughly(loaded, tolerance), { states });
        if (other.status === 'converged')
          return scaledDifference(summary, describeOutcome(loaded, other, 0).summary, factor);
        if (!(isStopped = other.status === 'interrupted')) reason = 'its solve did not converge.';
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      reason = error.message;
    }
    warnings.push(`The error from the ${name} is not known: ${reason}`);
    return null;
  };

  const [loaded, states] = [withHarmonics(meshes.loaded), statesOf(outcome)];
  const dissipation = await part('dissipation', -1 / (dissipationFactor - 1), () => [
    { ...loaded, dissipationFactor },
    states,
  ]);
  const harmonics = summary.harmonics
    ? await part('harmonics', 1, () => [withHarmonics(loaded, moreHarmonics), states])
    : null;
  const mesh = await part('mesh', errorPerChange, () => {
    const larger = {
      task: 'finer mesh',
      growth: halvingGrowth(loaded),
      path: ['errorBars'],
      mend: 'Use a coarser mesh',
    };
    checkMemory(loaded, outcome.problem, 'harmonic-balance', larger);
    const finer = meshes.halved();
    return [withHarmonics(finer.loaded), finer.carriedFrom(meshes, states)];
  });
  return {
    ...solution,
    summary: {
      ...summary,
      seconds: summary.seconds + (performance.now() - began) / 1000,
      errorBars: { mesh, harmonics, dissipation },
      warnings: [...summary.warnings, ...warnings],
    },
  };
}
