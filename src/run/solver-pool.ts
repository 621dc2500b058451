/** The caller's side of the solver threads. */
import { InputError } from '../errors.ts';
import { assembleFields, type RowFields } from '../flow/probes.ts';
import type { Problem } from '../flow/problem.ts';
import type { Hotspot } from '../flow/system.ts';
import { slicedOf, type Sliced } from '../parallel/slices.ts';
import type { Status } from '../solver/newton.ts';
import { backEndChoice, type BackEndName } from './back-ends.ts';
import type { Crew, CrewResult, Workers } from './crew.ts';
import type { AdjointPart, PosedJob, Step } from './jobs.ts';
import type { ForceRange } from './load-history.ts';
import type { Spectrum } from './spectrum.ts';
import { threadCrew } from './thread-crew.ts';

export interface Progress extends Step {
  /** What is being solved, such as "harmonic balance" or "steady start". */
  phase: string;
}

export interface PoolOptions {
  /** All cores by default. A small case may use fewer. */
  threads?: number;
  onProgress?: (progress: Progress) => void;
  /** Stops the solve at the next iteration or period. Its result then has the status "interrupted". */
  signal?: AbortSignal;
  /** The time from the end of one checkpoint to the next; 60 by default. */
  checkpointSeconds?: number;
}

/** In solver units. */
export interface JobResult {
  problem: Problem;
  status: Status;
  residualDrop: number;
  evaluations: number;
  history: Step[];
  /** Under MPI their `state` is empty. */
  fields: RowFields[];
  /** By row: the `state` of the fields, wherever it is kept. */
  states: Sliced[];
  hotspot?: Hotspot;
  loadError?: number;
  /** Of a flow that stalled, by row, in N. */
  forceRanges?: ForceRange[];
  backEnd?: BackEndName;
  /** By row: [level][node][variable]. */
  levels?: Sliced[];
  /** Of an adjoint job, with the shapes' weights from all ranks. */
  adjoints?: AdjointPart[];
  transposeGap?: number;
  /** Where it is asked for them: the residual, then each quantity's multipliers, by row and laid out as `state`. */
  nodeValues?: Float64Array[][];
}

/** What is needed to read the result of a steady, harmonic-balance or marched solve. */
export interface Reading {
  spectrum: Spectrum;
  /** How many passages each row's grid holds. The first has the passage's own node and boundary numbers. */
  copies: number[];
  timeStep?: number;
}

export type Keeper = (unfinished: JobResult & Reading) => Promise<void>;

const usualCheckpointSeconds = 60;
/** In ms. A timer that is set for longer fires at once. */
const longestTimer = 2 ** 31 - 1;

/** From the state at each time level, held as complex means, to [level][node][variable]. */
function joinedLevels(levels: readonly Sliced[]): Sliced {
  return {
    nodes: levels[0].nodes,
    read(begin, end) {
      const slices = levels.map((level) => level.read(begin, end));
      const length = slices[0].length / 2;
      return Float64Array.from(
        { length: slices.length * length },
        (_, i) => slices[Math.floor(i / length)][2 * (i % length)],
      );
    },
  };
}

function assembled(problem: Problem, { parts, kept }: CrewResult, history: Step[]): JobResult {
  const [{ status, residualDrop, evaluations, levels, backEnd, adjoints, transposeGap, loadError, forceRanges }] =
    parts;
  const byPart = parts.map((part) => [part.fields, ...(part.levels ?? [])]);
  const all = byPart[0].map((_, i) =>
    assembleFields(
      problem,
      byPart.map((part) => part[i]),
    ),
  );
  const states = kept ?? problem.rows.map(({ owner }, r) => all.map((rows) => slicedOf(rows[r].state, owner.length)));
  return {
    problem,
    status,
    residualDrop,
    loadError,
    forceRanges,
    backEnd,
    evaluations,
    history,
    fields: all[0],
    states: states.map(([state]) => state),
    hotspot: parts.flatMap((part) => part.hotspot ?? []).sort((a, b) => b.size - a.size)[0],
    levels: levels && states.map((row) => joinedLevels(row.slice(1))),
    adjoints: adjoints?.map((adjoint, q) => ({ ...adjoint, shape: parts.flatMap((part) => part.adjoints![q].shape) })),
    transposeGap,
    nodeValues: parts[0].nodeValues?.map((_, i) =>
      assembleFields(
        problem,
        parts.map((part) => part.nodeValues![i]),
      ).map(({ state }) => state),
    ),
  };
}

export class SolverPool {
  /** While this is set, it is given the flow of the solve under way, by the clock. */
  keeper?: Keeper;
  /** What the solves under way are for, where a command has several of one kind. */
  stage?: string;
  readonly crew: Crew;
  private keptAt = performance.now();

  /** Without a `crew`, it starts threads. */
  constructor(
    private readonly options: PoolOptions,
    crew?: Crew,
  ) {
    if (!((options.checkpointSeconds ?? 0) >= 0))
      throw new InputError(`checkpointSeconds: ${options.checkpointSeconds} is not a time. Give a number from 0.`);
    backEndChoice();
    this.crew = crew ?? threadCrew(options.threads);
  }

  get threads(): Workers {
    return this.crew.workers;
  }

  /** Only a job with a `reading` has checkpoints. */
  async run(phase: string, job: PosedJob, reading?: Reading): Promise<JobResult> {
    const { problem } = job;
    const { signal, onProgress } = this.options;
    const keeper = reading && this.keeper;
    const history: Step[] = [];
    const ask = (): void => this.crew.askForSnapshot();
    let timer = keeper && setTimeout(ask, this.untilCheckpoint());
    // A march stops only at the end of a period, and a batch system may not wait that long.
    if (keeper && job.kind === 'march') signal?.addEventListener('abort', ask);
    try {
      const parts = await this.crew.run(job, {
        signal,
        onReport: (step) => {
          history.push(step);
          onProgress?.({ phase: this.stage ? `${this.stage}, ${phase}` : phase, ...step });
        },
        onSnapshot: async (snapshot) => {
          await keeper!({ ...assembled(problem, snapshot, [...history]), ...reading! });
          this.keptAt = performance.now();
          clearTimeout(timer);
          timer = setTimeout(ask, this.untilCheckpoint());
        },
      });
      return assembled(problem, parts, history);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', ask);
    }
  }

  /** In ms. */
  private untilCheckpoint(): number {
    const { checkpointSeconds = usualCheckpointSeconds } = this.options;
    return Math.min(longestTimer, Math.max(0, this.keptAt + 1000 * checkpointSeconds - performance.now()));
  }

  close(): Promise<void> {
    return this.crew.close();
  }
}

export async function withPool<T>(options: PoolOptions, work: (pool: SolverPool) => Promise<T>): Promise<T> {
  const pool = new SolverPool(options);
  try {
    return await work(pool);
  } finally {
    await pool.close();
  }
}
