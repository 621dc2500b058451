/** One case over a list of values, or along its speed line. Each point starts from its neighbour. */
import { canStartFrom, solve } from '../adapt/solve.ts';
import type { SolveOptions } from '../analysis/solve.ts';
import type { Case } from '../case/case.ts';
import { CaseDocument } from '../case/document.ts';
import { caseOf } from '../case/load.ts';
import { parseSettings } from '../case/settings.ts';
import type { SweepSettings } from '../case/sweep-schema.ts';
import type { Solution } from '../solution/solution.ts';
import type { ResultStatus, Summary } from '../solution/summary.ts';
import { speedLine, type LineEnds, type LinePoint } from './speed-line.ts';
import { isFinal, SweepStore } from './sweep-store.ts';

export interface SweepOptions extends SolveOptions {
  /** With `values`, in place of the case's `sweep`. */
  key?: string;
  values?: readonly unknown[];
  /** Each point's solution is kept here, and one that is here already is not solved again. */
  folder?: string;
  onPoint?: (point: SweepPoint, solution: Solution) => void;
}

export interface SweepPoint {
  value: unknown;
  /** `stored`: an earlier sweep solved it. `restart`: from a given solution, or from where an earlier sweep stopped. */
  start: 'cold' | 'neighbour' | 'restart' | 'stored';
  /** The name of its solution in the folder. */
  file: string | null;
  summary: Summary;
}

export interface SweepReport {
  title: string | null;
  key: string;
  /** The points past the ends of a speed line do not count against it. */
  converged: boolean;
  status: ResultStatus;
  /** In the order of the list, or by rising back pressure. */
  points: SweepPoint[];
  /** `chokeFlow` is null unless the line reached choke. */
  speedLine?: LineEnds & { chokeFlow: number | null };
  warnings: string[];
}

const backPressureKey = 'outlet.staticPressure';

export function valueText(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

class Sweeper {
  readonly points: SweepPoint[] = [];
  readonly store?: SweepStore;
  interrupted = false;

  constructor(
    private readonly key: string,
    private readonly options: SweepOptions,
  ) {
    if (options.folder !== undefined) this.store = new SweepStore(options.folder);
  }

  /** Gives nothing once the sweep has been stopped. */
  async visit(value: unknown, loaded: Case, neighbour?: Solution, orCold = false): Promise<Solution | undefined> {
    const { options, store } = this;
    const file = store?.nameOf(valueText(value), loaded) ?? null;
    let solution = await store?.open(file!);
    let start: SweepPoint['start'] = 'stored';
    if (!solution || !isFinal(solution, loaded)) {
      if ((this.interrupted = Boolean(options.signal?.aborted))) return undefined;
      const from = (restart?: Solution | string): Promise<Solution> =>
        solve(loaded, {
          ...options,
          restart,
          onCheckpoint: store ? (unfinished) => this.keep(file!, unfinished) : options.onCheckpoint,
          onProgress: (step) =>
            options.onProgress?.({ ...step, phase: `${this.key} = ${valueText(value)}, ${step.phase}` }),
        });
      const resumed = solution !== undefined;
      const given = solution ?? (this.points.length ? undefined : options.restart);
      start = given ? 'restart' : neighbour && canStartFrom(loaded, neighbour) ? 'neighbour' : 'cold';
      solution = await from(start === 'neighbour' ? neighbour : given);
      if (orCold && (start === 'neighbour' || resumed) && solution.summary.status === 'diverged')
        [solution, start] = [await from(), 'cold'];
      await store?.save(file!, solution);
    }
    this.points.push({ value, start, file, summary: solution.summary });
    options.onPoint?.(this.points.at(-1)!, solution);
    this.interrupted = solution.summary.status === 'interrupted';
    return this.interrupted ? undefined : solution;
  }

  private async keep(file: string, unfinished: Solution): Promise<void> {
    await this.store!.keep(file, unfinished);
    await this.options.onCheckpoint?.(unfinished);
  }

  report(loaded: Case, status: ResultStatus, warnings: string[]): SweepReport {
    const ofPoints = this.points
      // That the points past the ends of a speed line do not converge is no news.
      .filter(({ summary }) => summary.converged || (status !== 'converged' && summary.status !== 'interrupted'))
      .flatMap(({ value, summary }) => summary.warnings.map((text) => ({ text, value: valueText(value) })));
    const grouped = [...new Set(ofPoints.map(({ text }) => text))].map(
      (text) => `At ${ofPoints.flatMap((other) => (other.text === text ? other.value : [])).join(', ')}: ${text}`,
    );
    return {
      title: loaded.settings.title ?? null,
      key: this.key,
      converged: status === 'converged' && !this.interrupted,
      status: this.interrupted ? 'interrupted' : status,
      points: this.points,
      warnings: [
        ...(this.interrupted ? ['The sweep was interrupted. Run it again to go on.'] : warnings),
        ...(this.store?.warnings(!this.interrupted) ?? []),
        ...grouped,
      ],
    };
  }
}

async function overList(
  loaded: Case,
  key: string,
  values: readonly unknown[],
  options: SweepOptions,
): Promise<SweepReport> {
  const { overrides } = loaded.document;
  // The swept key comes last, as an override of a whole set of keys would undo it.
  const others = Object.entries(overrides).filter(([name]) => name !== key);
  const documents = values.map(
    (value) => new CaseDocument(loaded.path, loaded.text, Object.fromEntries([...others, [key, value]])),
  );
  // A slip in the last value should not wait for the solves before it.
  documents.forEach(parseSettings);
  const sweeper = new Sweeper(key, options);
  let neighbour: Solution | undefined;
  for (const [i, document] of documents.entries()) {
    const solution = await sweeper.visit(values[i], caseOf(document, loaded.text), neighbour, true);
    if (!solution) break;
    if (solution.summary.converged) neighbour = solution;
  }
  const failed = sweeper.points.find(({ summary }) => !summary.converged);
  return sweeper.report(loaded, failed?.summary.status ?? 'converged', []);
}

function linePoint({ settings }: Case, pressure: number, { converged, performance }: Summary): LinePoint {
  if (!converged || !performance || !(performance.massFlow > 0)) return { pressure };
  const { massFlow, pressureRatio, power } = performance;
  const compresses = power < 0 && pressureRatio > 1;
  // An inlet profile, or a pressure held at the casing, may leave no head by this measure.
  const head = pressureRatio * settings.inlet!.totalPressure - pressure;
  return { pressure, flow: { massFlow, pressureRatio, compresses, head: Math.max(Math.abs(head), 1e-5 * pressure) } };
}

async function alongSpeedLine(loaded: Case, keys: SweepSettings, options: SweepOptions): Promise<SweepReport> {
  const { settings, document } = loaded;
  const first =
    (settings.inlet && settings.outlet?.staticPressure) ??
    document.fail(
      settings.outlet ? ['outlet'] : [],
      'a speed line needs an `inlet`, and starts from `outlet.staticPressure`. Give them, or sweep a key with --key and --values.',
    );
  const sweeper = new Sweeper(backPressureKey, options);
  const line = speedLine(first, keys.spacing ?? 0.04, keys.maxPoints ?? 40);
  // The line leaves from its first settled point twice, and otherwise from its latest.
  let starts: [LinePoint, Solution][] = [];
  let step = line.next();
  while (!step.done) {
    const { pressure, from } = step.value;
    // Not loaded anew: a generated mesh would change with the pressure.
    const throttled = {
      ...loaded,
      settings: { ...settings, outlet: { ...settings.outlet!, staticPressure: pressure } },
    };
    const solution = await sweeper.visit(pressure, throttled, starts.find(([point]) => point === from)?.[1]);
    if (!solution) break;
    const point = linePoint(loaded, pressure, solution.summary);
    if (point.flow) starts = [...starts.slice(0, 1), [point, solution]];
    step = line.next(point);
  }

  const ends = step.done ? step.value : {};
  const points = sweeper.points.sort((a, b) => Number(a.value) - Number(b.value));
  const flows = points.flatMap(({ summary }) => (summary.converged ? (summary.performance?.massFlow ?? []) : []));
  const warnings = [
    ...(ends.low
      ? []
      : ['None of the first back pressures gave a flow that can be used. Give one at which `run` converges.']),
    ...(ends.low === 'limit' || ends.high === 'limit'
      ? ['The line was cut short. Raise `sweep.maxPoints` or `sweep.spacing`.']
      : []),
  ];
  const failure = points.every(({ summary }) => summary.status === 'unphysical') ? 'unphysical' : 'stalled';
  return {
    ...sweeper.report(loaded, ends.low ? 'converged' : failure, warnings),
    speedLine: { ...ends, chokeFlow: ends.low === 'choked' ? Math.max(...flows) : null },
  };
}

/** Nothing for a speed line. */
export function sweptList(
  { document, settings }: Case,
  options: SweepOptions,
): { key: string; values: readonly unknown[] } | undefined {
  const keys = settings.sweep ?? {};
  const { key = keys.key } = options;
  const { values = key === keys.key ? keys.values : undefined } = options;
  if (key === undefined && values === undefined) return undefined;
  if (key === undefined || !values?.length)
    return document.fail(
      settings.sweep ? ['sweep'] : [],
      'a sweep over a list needs both a key and its values. Give both, or neither for a speed line.',
    );
  if (/^sweep\b/.test(key)) document.fail([], `a sweep cannot vary its own key "${key}". Name another.`);
  return { key, values };
}

/** Resolves also when points do not converge, or the sweep is stopped; the report says so. */
export async function sweep(loaded: Case, options: SweepOptions = {}): Promise<SweepReport> {
  const list = sweptList(loaded, options);
  return list
    ? overList(loaded, list.key, list.values, options)
    : alongSpeedLine(loaded, loaded.settings.sweep ?? {}, options);
}
