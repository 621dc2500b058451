/** The search for the best heights of the bumps. It knows the flow only through an `Evaluator`. */
import type { ResultStatus } from '../solution/summary.ts';
import {
  advance,
  excessOf,
  firstState,
  greatestRadius,
  isBetter,
  propose,
  type Limits,
  type Point,
  type Program,
  type SqpState,
} from '../solver/sqp.ts';
import { combination, scaled } from '../physics/vector.ts';
import type { Design } from './reports.ts';

export interface Goal {
  sense: 1 | -1;
  bounds: Limits[];
  constraints: { min?: number; max?: number; relative: boolean; tolerance: number }[];
  tolerance: number;
  maxSteps: number;
}

export type Failure = 'tangled' | 'not converged' | 'unphysical' | 'interrupted';

export interface Evaluator {
  /** The objective, then the constraints. */
  values(heights: number[]): Promise<number[] | Failure>;
  /** Of the design that was last evaluated. */
  gradients(): Promise<number[][] | Failure>;
  /** Is called after each design, with whether that is the best so far. */
  keep(progress: SearchProgress, isBest: boolean): Promise<void>;
}

/** All that is needed to go on. */
export interface SearchProgress {
  designs: Design[];
  best: number | null;
  state?: SqpState;
  /** Of the case and its `design`. */
  fingerprint?: string;
  /** Those of the first design's flow. */
  warnings?: string[];
}

const shortestFraction = 1 / 32;

/** As plain values, given those of the first design. */
export function limitsOf({ constraints }: Goal, first: readonly number[]): Limits[] {
  return constraints.map(({ min = -Infinity, max = Infinity, relative }, c) => {
    const [a, b] = [min, max].map((limit) => limit * (relative ? first[c + 1] || Number.MIN_VALUE : 1));
    return [Math.min(a, b), Math.max(a, b)];
  });
}

/** Heights are scaled by their bounds, and quantities by their first values or their limits. */
class Scaling {
  readonly program: Program;
  private readonly lengths: number[];
  private readonly sizes: number[];

  constructor(
    private readonly goal: Goal,
    first: readonly number[],
  ) {
    const limits = limitsOf(goal, first);
    const sizeOf = (values: number[]): number => Math.max(...values.filter(Number.isFinite).map(Math.abs)) || 1;
    this.lengths = goal.bounds.map(([min, max]) => Math.max(-min, max));
    this.sizes = [goal.sense * sizeOf([first[0]]), ...limits.map((both, c) => sizeOf([first[c + 1], ...both]))];
    this.program = {
      bounds: goal.bounds.map(([min, max], i) => [min / this.lengths[i], max / this.lengths[i]]),
      limits: limits.map(([min, max], c) => [min / this.sizes[c + 1], max / this.sizes[c + 1]]),
    };
  }

  heights(x: readonly number[]): number[] {
    return x.map((value, i) => value * this.lengths[i]);
  }

  values(values: readonly number[]): number[] {
    return values.map((value, f) => value / this.sizes[f]);
  }

  point(x: number[], values: readonly number[], gradients: readonly number[][]): Point {
    return {
      x,
      values: this.values(values),
      gradients: gradients.map((gradient, f) => scaled(1 / this.sizes[f], this.heights(gradient))),
    };
  }

  /** The largest miss of a constraint beyond its tolerance, from scaled values. */
  miss([, ...others]: readonly number[]): number {
    return Math.max(
      0,
      ...others.map((value, c) => excessOf(value, this.program.limits[c]) - this.goal.constraints[c].tolerance),
    );
  }

  /** Meeting the constraints comes before the objective. */
  prefers(values: readonly number[], other: readonly number[]): boolean {
    const [a, b] = [this.values(values), this.values(other)];
    return this.miss(a) === this.miss(b) ? a[0] < b[0] : this.miss(a) < this.miss(b);
  }
}

class Search {
  private scaling?: Scaling;

  constructor(
    private readonly goal: Goal,
    private readonly evaluator: Evaluator,
    private readonly progress: SearchProgress,
  ) {}

  async run(): Promise<ResultStatus> {
    const { goal, progress } = this;
    const failure = progress.state ? undefined : await this.begin();
    if (failure) return failure === 'interrupted' || failure === 'unphysical' ? failure : 'diverged';
    const scaling = (this.scaling ??= new Scaling(goal, progress.designs[0].values!));
    for (let isFresh = false; ;) {
      const state = progress.state!;
      const isFeasible = scaling.miss(state.point.values) === 0;
      // The first steps are short by choice and on a guessed curvature, so their promise understates what is left.
      const reach = progress.designs.every(({ outcome }) => outcome === 'accepted') ? state.radius / greatestRadius : 1;
      if (isFeasible && propose(scaling.program, state).promise < goal.tolerance * reach ** 2) return 'converged';
      if (progress.designs.findLast(({ outcome }) => outcome === 'accepted')!.step >= goal.maxSteps) return 'exhausted';
      const ending = await this.step(state);
      if (ending === 'interrupted' || (ending === 'stalled' && isFresh)) return ending;
      // What has been learnt of the curvature may mislead, so it is dropped before giving up.
      isFresh = ending === 'stalled';
      if (isFresh) progress.state = firstState(state.point, state.radius / 4);
    }
  }

  private async begin(): Promise<Failure | undefined> {
    const x = this.goal.bounds.map(() => 0);
    Object.assign(this.progress, { designs: [], best: null });
    const values = await this.evaluator.values(x);
    if (typeof values === 'string') return values;
    this.scaling = new Scaling(this.goal, values);
    await this.note(0, x, values, 'accepted');
    const gradients = await this.evaluator.gradients();
    if (typeof gradients === 'string') return gradients;
    this.progress.state = firstState(this.scaling.point(x, values, gradients));
    await this.evaluator.keep(this.progress, false);
    return undefined;
  }

  /** Halves the proposed step until it leads to a better design whose flow and adjoints converge. */
  private async step(state: SqpState): Promise<'moved' | 'stalled' | 'interrupted'> {
    const { evaluator, progress } = this;
    const scaling = this.scaling!;
    const proposal = propose(scaling.program, state);
    const number = progress.designs.findLast(({ outcome }) => outcome === 'accepted')!.step + 1;
    for (let fraction = 1; fraction >= shortestFraction && proposal.promise > 1e-12; fraction /= 2) {
      const x = combination([1, fraction], [state.point.x, proposal.step]);
      const values = await evaluator.values(scaling.heights(x));
      if (values === 'interrupted') return values;
      if (typeof values === 'string') {
        await this.note(number, x, null, values);
        continue;
      }
      // It is noted first, so that a better design is safe before its adjoints are solved.
      const design = await this.note(number, x, values, 'no better');
      if (!isBetter(scaling.program, state, proposal, fraction, scaling.values(values))) continue;
      const gradients = await evaluator.gradients();
      design.outcome = typeof gradients === 'string' ? 'not converged' : 'accepted';
      if (typeof gradients !== 'string')
        progress.state = advance(state, proposal, fraction, scaling.point(x, values, gradients));
      await evaluator.keep(progress, false);
      if (gradients === 'interrupted') return gradients;
      if (design.outcome === 'accepted') return 'moved';
    }
    return 'stalled';
  }

  private async note(step: number, x: number[], values: number[] | null, outcome: Design['outcome']): Promise<Design> {
    const { progress } = this;
    const scaling = this.scaling!;
    const meetsConstraints = values !== null && scaling.miss(scaling.values(values)) === 0;
    const design = { step, outcome, heights: scaling.heights(x), values, meetsConstraints };
    const isBest =
      values !== null && (progress.best === null || scaling.prefers(values, progress.designs[progress.best].values!));
    if (isBest) progress.best = progress.designs.length;
    progress.designs.push(design);
    await this.evaluator.keep(progress, isBest);
    return design;
  }
}

/** Goes on from `progress`, and keeps that up to date. */
export function search(goal: Goal, evaluator: Evaluator, progress: SearchProgress): Promise<ResultStatus> {
  return new Search(goal, evaluator, progress).run();
}
