/** Shape optimisation: the search, on flows and adjoints of reshaped cases. */
import { describeOutcome } from '../analysis/describe.ts';
import { fingerprint } from '../analysis/fingerprint.ts';
import { withHeldFrequencies } from '../analysis/held-frequencies.ts';
import { startOf, type SolveOptions } from '../analysis/solve.ts';
import { verdictOf } from '../analysis/verdict.ts';
import type { Case } from '../case/case.ts';
import { InputError } from '../errors.ts';
import { statesOf, type Outcome } from '../run/balance.ts';
import { needsInflow } from '../run/reference.ts';
import { runCase, toResidual, type Start } from '../run/run.ts';
import { withPool, type SolverPool } from '../run/solver-pool.ts';
import { wholeSolution, type Solution } from '../solution/solution.ts';
import type { ResultStatus } from '../solution/summary.ts';
import { derivativesOf, quantityValues } from './derivatives.ts';
import { efficiencyWarning, heldFrequencyWarning, parametersOf } from './gradient.ts';
import { checkAdjointMemory } from './memory.ts';
import { pointsOf } from './outline.ts';
import { planDesign, type DesignPlan, type Shape } from './plan.ts';
import type { OptimizeReport } from './reports.ts';
import { reshaped } from './reshape.ts';
import { limitsOf, search, type Evaluator, type Failure, type Goal, type SearchProgress } from './search.ts';
import { spanSectionOf, unrolled } from './unrolled.ts';

export interface OptimizeOptions extends Omit<SolveOptions, 'onCheckpoint'> {
  /** Of an earlier run of the same case, to go on from. */
  progress?: SearchProgress;
  /** Is called after each design; with its flow, if it is the best so far. */
  onDesign?: (progress: SearchProgress, best?: Solution) => void | Promise<void>;
}

/** From the flow of a nearby design, more iterations than this mean that the step was too long. */
const mostIterations = 150;

function failureOf(status: ResultStatus): Failure {
  return status === 'interrupted' || status === 'unphysical' ? status : 'not converged';
}

class FlowEvaluator implements Evaluator {
  private last?: { loaded: Case; outcome: Outcome; seconds: number };

  constructor(
    private readonly pool: SolverPool,
    private first: Case,
    private readonly plan: DesignPlan,
    private readonly options: OptimizeOptions,
    private readonly progress: SearchProgress,
    private start?: Start,
  ) {}

  async values(heights: number[]): Promise<number[] | Failure> {
    const isFirst = !heights.some(Boolean);
    // A run that is taken up again finds the frequencies that it holds as the first did.
    if (!isFirst && !this.last && needsInflow(this.first)) {
      const values = await this.values(heights.map(() => 0));
      if (typeof values === 'string') return values;
    }
    const loaded = isFirst ? this.first : reshaped(this.first, this.plan.shapes, heights);
    if (!loaded) return 'tangled';
    const { numerics } = loaded.settings;
    const maxIterations = this.last ? Math.min(numerics.maxIterations, mostIterations) : numerics.maxIterations;
    const began = performance.now();
    const outcome = await runCase(
      this.pool,
      toResidual({ ...loaded, settings: { ...loaded.settings, numerics: { ...numerics, maxIterations } } }),
      this.start,
    );
    if (isFirst) {
      const { summary } = describeOutcome(loaded, outcome, 0);
      this.progress.warnings = [...summary.warnings, ...efficiencyWarning(this.plan, summary)];
    }
    const { status } = verdictOf(loaded, outcome);
    if (status !== 'converged') return failureOf(status);
    if (isFirst) this.first = withHeldFrequencies(loaded, loaded, outcome);
    this.last = { loaded, outcome, seconds: (performance.now() - began) / 1000 };
    const values = quantityValues(loaded, outcome, this.plan);
    // A design that has lost its efficiency, say, is no way to go on. For the first, the gradient names the quantity.
    return isFirst || values.every(Number.isFinite) ? values : 'unphysical';
  }

  async gradients(): Promise<number[][] | Failure> {
    const { loaded, outcome } = this.last!;
    const derivatives = await derivativesOf(this.pool, loaded, outcome, { ...this.plan, boundaryValues: [] });
    const unsettled = derivatives.find(({ status }) => status !== 'converged');
    if (unsettled) return this.options.signal?.aborted ? 'interrupted' : failureOf(unsettled.status);
    this.start = { states: statesOf(outcome) };
    return derivatives.map(({ byBumps }) => byBumps);
  }

  async keep(progress: SearchProgress, isBest: boolean): Promise<void> {
    if (!isBest) return this.options.onDesign?.(progress);
    const { loaded, outcome, seconds } = this.last!;
    return this.options.onDesign?.(progress, wholeSolution(describeOutcome(loaded, outcome, seconds)));
  }
}

export function planOptimization(loaded: Case): DesignPlan {
  const plan = planDesign(loaded);
  if (plan.shapes.length === 0)
    loaded.document.fail(['design'], 'no shape may change. `optimize` needs a row with a blade, listed in `shapes`.');
  plan.settings.constraints?.forEach(({ min, max }, c) => {
    if (min === undefined && max === undefined)
      loaded.document.fail(['design', 'constraints', c], 'this has no limit. Give `min` or `max`.');
  });
  return plan;
}

/** A search that may take more steps is still the same search. */
export function searchFingerprint(loaded: Case, { settings }: DesignPlan): string {
  return fingerprint(loaded, { ...settings, maxSteps: undefined });
}

function goalOf({ settings, shapes }: DesignPlan): Goal {
  return {
    ...settings,
    sense: settings.objective.goal === 'minimize' ? 1 : -1,
    bounds: shapes.flatMap(({ bumps, bounds }) => bumps.map(() => bounds)),
    constraints: settings.constraints ?? [],
  };
}

function endingWarnings(status: ResultStatus, { designs, best }: SearchProgress): string[] {
  const endings: Partial<Record<ResultStatus, string>> = {
    exhausted: 'The search was still gaining at `design.maxSteps`. Raise that and run again to go on.',
    stalled: 'No step, however short, led to a better design that converged.',
    diverged: `The ${designs.length ? 'adjoint' : 'flow'} of the first design did not converge, so nothing was optimised.`,
    unphysical: 'The flow of the first design cannot be used, so nothing was optimised.',
    interrupted: 'The search was stopped. Run the same command to go on.',
  };
  const misses = best !== null && !designs[best].meetsConstraints;
  return [
    ...(endings[status] ? [endings[status]] : []),
    ...(misses ? ['No design met the constraints. The one that is given misses them least.'] : []),
  ];
}

function reportedSections(first: Case, best: Case, { row: r, outline, skin }: Shape): OptimizeReport['sections'] {
  const [before, after] = [first.rows[r], best.rows[r]];
  if (outline) return [{ row: before.name, before: pointsOf(before, outline), after: pointsOf(after, outline) }];
  const { isLayer } = before.blade!;
  return (isLayer ? [0.5] : [0, 0.5, 1]).map((span) => {
    const section = spanSectionOf(before, skin, span);
    const flat = { before: unrolled(before, section), after: unrolled(after, section) };
    return { row: before.name, span: isLayer ? undefined : span, ...flat };
  });
}

export function plannedOptimization(
  loaded: Case,
  options: OptimizeOptions = {},
  plan = planOptimization(loaded),
): Promise<OptimizeReport> {
  return withPool(options, async (pool) => {
    checkAdjointMemory(loaded, plan, pool.threads);
    const began = performance.now();
    const goal = goalOf(plan);
    const progress: SearchProgress = options.progress ?? { designs: [], best: null };
    const name = searchFingerprint(loaded, plan);
    if ((progress.fingerprint ??= name) !== name)
      throw new InputError(`${loaded.path}: \`progress\` is that of another case, or of other files. Leave it out.`);
    const evaluator = new FlowEvaluator(pool, loaded, plan, options, progress, await startOf(loaded, options));
    const status = await search(goal, evaluator, progress);

    const { designs, best } = progress;
    const limits = designs.length ? limitsOf(goal, designs[0].values!) : [];
    const after = best === null ? loaded : reshaped(loaded, plan.shapes, designs[best].heights)!;
    return {
      title: loaded.settings.title ?? null,
      converged: status === 'converged',
      status,
      seconds: (performance.now() - began) / 1000,
      goal: plan.settings.objective.goal,
      quantities: plan.quantities.map(({ name }, q) => {
        const [min, max] = (limits[q - 1] ?? [NaN, NaN]).map((limit) => (Number.isFinite(limit) ? limit : null));
        return { name, min, max };
      }),
      parameters: parametersOf(loaded, plan.shapes),
      designs,
      best,
      sections: plan.shapes.flatMap((shape) => reportedSections(loaded, after, shape)),
      warnings: [...endingWarnings(status, progress), ...(progress.warnings ?? []), ...heldFrequencyWarning(loaded)],
    };
  });
}
