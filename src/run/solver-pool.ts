/** The caller's side of the solver threads. */
import { availableParallelism } from 'node:os';
import { InputError } from '../errors.ts';
import { assembleFields, type RowFields } from '../flow/probes.ts';
import { variableCount, type Problem } from '../flow/problem.ts';
import type { Hotspot } from '../flow/system.ts';
import { packageRoot } from '../package-root.ts';
import { Team } from '../parallel/team.ts';
import type { Status } from '../solver/newton.ts';
import type { Job, PartResult, Step } from './jobs.ts';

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
  /** By row: [level][node][variable]. */
  levels?: Float64Array[];
}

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

export class SolverPool {
  readonly threads: number;
  private readonly team = new Team(new URL('dist/worker.js', packageRoot));

  constructor(private readonly options: PoolOptions) {
    this.threads = options.threads ?? availableParallelism();
    if (!Number.isInteger(this.threads) || this.threads < 1)
      throw new InputError(`threads: ${this.threads} is not a number of threads. Give a whole number from 1.`);
    this.team.grow(Math.min(this.threads, 2));
  }

  async run(phase: string, job: Job): Promise<JobResult> {
    const { problem } = job;
    const history: Step[] = [];
    const parts = await this.team.run<Job, PartResult, Step>(job, {
      ranks: problem.ranks,
      mailboxCapacity: mailboxCapacity(problem),
      signal: this.options.signal,
      onReport: (step) => {
        history.push(step);
        this.options.onProgress?.({ phase, ...step });
      },
    });
    const [{ status, residualDrop, evaluations, levels }] = parts;
    const assembled = levels?.map((_, level) =>
      assembleFields(
        problem,
        parts.map((part) => part.levels![level]),
      ),
    );
    return {
      problem,
      status,
      residualDrop,
      evaluations,
      history,
      fields: assembleFields(
        problem,
        parts.map((part) => part.fields),
      ),
      hotspot: parts.flatMap((part) => part.hotspot ?? []).sort((a, b) => b.size - a.size)[0],
      levels:
        assembled &&
        problem.rows.map((_, r) =>
          Float64Array.from(assembled.flatMap((rows) => [...rows[r].state.filter((_value, i) => i % 2 === 0)])),
        ),
    };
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
