/** Worker threads that all run the same job, each on its own partition. */
import { parentPort, Worker } from 'node:worker_threads';
import { createMailboxes, threadCommunicator, type Communicator, type Mailboxes } from './communicator.ts';

interface Assignment<Job> {
  job: Job;
  rank: number;
  mailboxes: Mailboxes;
  stop: Int32Array;
}

type Reply<Result, Report> = { result: Result } | { report: Report };

export interface Member<Report> {
  communicator: Communicator;
  /** Passes the first rank's `report` to the caller of the job. */
  report(report: Report): void;
  /** Whether the caller has asked the job to stop. All ranks must ask together, and get the same answer. */
  shouldStop(): boolean;
}

export interface JobOptions<Report> {
  ranks: number;
  /** The most numbers that a rank posts at once. */
  mailboxCapacity: number;
  onReport?: (report: Report) => void;
  signal?: AbortSignal;
}

/** A copy of `value` whose large arrays the threads share instead of each getting its own. */
function shared(value: unknown): unknown {
  if (value instanceof Float64Array || value instanceof Int32Array) {
    if (value.length < 1000 || value.buffer instanceof SharedArrayBuffer) return value;
    const buffer = new SharedArrayBuffer(value.byteLength);
    const copy = value instanceof Float64Array ? new Float64Array(buffer) : new Int32Array(buffer);
    copy.set(value);
    return copy;
  }
  if (Array.isArray(value)) return value.map(shared);
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, shared(item)]));
}

export class Team {
  private readonly workers: Worker[] = [];
  private failure?: Error;
  private onFailure?: (error: Error) => void;

  constructor(private readonly script: URL) {}

  /** Starts threads until there are `size`. They load while the caller goes on. */
  grow(size: number): void {
    while (this.workers.length < size) {
      // Flags of the calling program, such as --input-type, are not meant for our script.
      const execArgv = process.execArgv.filter((flag) => flag.startsWith('--cpu-prof'));
      const worker = new Worker(this.script, { execArgv });
      const fail = (error: Error): void => this.onFailure?.((this.failure ??= error));
      worker.on('error', (error) => fail((this.failure ??= error)));
      worker.on('exit', (code) => fail((this.failure ??= new Error(`A solver thread ended with code ${code}.`))));
      this.workers.push(worker);
    }
  }

  /** Resolves to each rank's result. */
  async run<Job, Result, Report>(job: Job, options: JobOptions<Report>): Promise<Result[]> {
    const { ranks, signal, onReport } = options;
    if (this.failure) throw this.failure;
    this.grow(ranks);
    const stop = new Int32Array(new SharedArrayBuffer(4));
    const askToStop = (): number => Atomics.store(stop, 0, 1);
    if (signal?.aborted) askToStop();
    signal?.addEventListener('abort', askToStop);
    const common = { job: shared(job), mailboxes: createMailboxes(ranks, options.mailboxCapacity), stop };
    const results = this.workers.slice(0, ranks).map(
      (worker, rank) =>
        new Promise<Result>((resolve, reject) => {
          worker.on('message', (reply: Reply<Result, Report>) => {
            try {
              if ('report' in reply) onReport?.(reply.report);
              else resolve(reply.result);
            } catch (error) {
              reject(error);
            }
          });
          worker.postMessage({ ...common, rank });
        }),
    );
    try {
      return await Promise.race([Promise.all(results), new Promise<never>((_, reject) => (this.onFailure = reject))]);
    } finally {
      this.onFailure = undefined;
      signal?.removeEventListener('abort', askToStop);
      for (const worker of this.workers) worker.removeAllListeners('message');
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}

/** The worker's side of a `Team`. */
export function serve<Job, Result, Report>(work: (job: Job, member: Member<Report>) => Result): void {
  const port = parentPort!;
  port.on('message', ({ job, rank, mailboxes, stop }: Assignment<Job>) => {
    const communicator = threadCommunicator(mailboxes, rank);
    const result = work(job, {
      communicator,
      report: (report) => rank === 0 && port.postMessage({ report }),
      shouldStop: () => communicator.gather(1, (values) => (values[0] = Atomics.load(stop, 0)))[0][0] !== 0,
    });
    port.postMessage({ result });
  });
}
