/** The caller's side of the solver threads. */
import { availableParallelism } from 'node:os';
import { InputError } from '../errors.ts';
import { assembleFields, type RowFields } from '../flow/probes.ts';
import { variableCount, type Problem } from '../flow/problem.ts';
import type { Hotspot } from '../flow/system.ts';
import { packageRoot } from '../package-root.ts';
import { Team } from '../parallel/team.ts';
import type { Status } from '../solver/newton.ts';
import { backEndChoice, type BackEndName } from './back-ends.ts';
import type { Job, PartResult, Step } from './jobs.ts';
import type { Spectrum } from './spectrum.ts';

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
  fields: RowFields[];
  hotspot?: Hotspot;
  backEnd?: BackEndName;
  /** By row: [level][node][variable]. */
  levels?: Float64Array[];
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

/** The most numbers that a rank posts at once: its frontier's widest field, or all modes. */
function mailboxCapacity(problem: Problem): number {
  const harmonics = Math.max(...problem.rows.map((row) => row.harmonics.length));
  let items = 1000;
  for (const {
    grid: { edges },
    owner,
  } of problem.rows)
    for (let i = 0; i < edges.length; i++) items += Number(owner[edges[i]] !== owner[edges[i ^ 1]]);
  for (const { line } of problem.sides) items += 2 * line.highest + 1;
  return items * 8 * harmonics * variableCount(problem) * (problem.gas.dimension + 1);
}

function assembled(problem: Problem, parts: readonly PartResult[], history: Step[]): JobResult {
  const [{ status, residualDrop, evaluations, levels, backEnd }] = parts;
  const byLevel = levels?.map((_, level) =>
    assembleFields(
      problem,
      parts.map((part) => part.levels![level]),
    ),
  );
  return {
    problem,
    status,
    residualDrop,
    backEnd,
    evaluations,
    history,
    fields: assembleFields(
      problem,
      parts.map((part) => part.fields),
    ),
    hotspot: parts.flatMap((part) => part.hotspot ?? []).sort((a, b) => b.size - a.size)[0],
    levels:
      byLevel &&
      problem.rows.map((_, r) =>
        Float64Array.from(byLevel.flatMap((rows) => [...rows[r].state.filter((_value, i) => i % 2 === 0)])),
      ),
  };
}

export class SolverPool {
  readonly threads: number;
  /** While this is set, it is given the flow of the solve under way, by the clock. */
  keeper?: Keeper;
  private keptAt = performance.now();
  private readonly team = new Team(new URL('dist/worker.js', packageRoot));

  constructor(private readonly options: PoolOptions) {
    this.threads = options.threads ?? availableParallelism();
    if (!Number.isInteger(this.threads) || this.threads < 1)
      throw new InputError(`threads: ${this.threads} is not a number of threads. Give a whole number from 1.`);
    if (!((options.checkpointSeconds ?? 0) >= 0))
      throw new InputError(`checkpointSeconds: ${options.checkpointSeconds} is not a time. Give a number from 0.`);
    backEndChoice();
    this.team.grow(Math.min(this.threads, 2));
  }

  /** Only a job with a `reading` has checkpoints. */
  async run(phase: string, job: Job, reading?: Reading): Promise<JobResult> {
    const { problem } = job;
    const { signal, onProgress } = this.options;
    const keeper = reading && this.keeper;
    const history: Step[] = [];
    const ask = (): void => this.team.askForSnapshot();
    let timer = keeper && setTimeout(ask, this.untilCheckpoint());
    // A march stops only at the end of a period, and a batch system may not wait that long.
    if (keeper && job.kind === 'march') signal?.addEventListener('abort', ask);
    try {
      const parts = await this.team.run<Job, PartResult, Step>(job, {
        ranks: problem.ranks,
        mailboxCapacity: mailboxCapacity(problem),
        signal,
        onReport: (step) => {
          history.push(step);
          onProgress?.({ phase, ...step });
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
    return this.team.close();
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
