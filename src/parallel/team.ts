/** Worker threads that all run the same job, each on its own partition. */
import { parentPort, Worker } from 'node:worker_threads';
import { InputError, LostThreadError } from '../errors.ts';
import { sumOf, type Communicator } from './communicator.ts';
import { createMailboxes, threadCommunicator, type Mailboxes } from './threads.ts';

interface Assignment<Job> {
  job: Job;
  rank: number;
  mailboxes: Mailboxes;
  requests: Int32Array;
}

/** The places in `requests`: a flag, and a count. */
const [stopRequest, snapshotRequests] = [0, 1];

type Reply<Result, Report> = { result: Result } | { snapshot: Result } | { report: Report };

export interface Member<Report, Result = unknown> {
  communicator: Communicator;
  /** Passes the first rank's `report` to the caller of the job. */
  report(report: Report): void;
  /** Whether the caller has asked the job to stop. All ranks must ask together, and get the same answer. */
  shouldStop(): boolean;
  /** Passes on the result so far, if the caller has asked for it; tells whether. All ranks must offer together. */
  offerSnapshot(make: () => Result): boolean;
}

export interface JobOptions<Result, Report> {
  ranks: number;
  /** The most numbers that a rank posts at once. */
  mailboxCapacity: number;
  onReport?: (report: Report) => void;
  /** Is given each rank's answer to `askForSnapshot`. The job goes on meanwhile, but does not end before this has. */
  onSnapshot?: (parts: Result[]) => Promise<void>;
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

function lostThread(cause: string): LostThreadError {
  return new LostThreadError(`a solver thread ${cause}, so the solve cannot go on.`);
}

function isOutOfMemory({ code, message }: NodeJS.ErrnoException): boolean {
  return code === 'ERR_WORKER_OUT_OF_MEMORY' || /allocation failed|could not allocate|unable to grow/i.test(message);
}

/** An error keeps its name on the way from a thread, but not its class. */
function asCallerSees(error: Error): Error {
  if (error.name === 'InputError') return new InputError(error.message);
  return isOutOfMemory(error) ? lostThread('ran out of memory') : error;
}

export class Team {
  private readonly workers: Worker[] = [];
  private requests?: Int32Array;
  private failure?: Error;
  private onFailure?: (error: Error) => void;

  constructor(private readonly script: URL) {}

  /** Starts threads until there are `size`. They load while the caller goes on. */
  grow(size: number): void {
    while (this.workers.length < size) {
      // Flags of the calling program, such as --input-type, are not meant for our script.
      const execArgv = process.execArgv.filter((flag) => flag.startsWith('--cpu-prof'));
      const worker = new Worker(this.script, { execArgv });
      const fail = (error: Error): void => {
        this.failure ??= error;
        this.onFailure?.(this.failure);
      };
      worker.on('error', (error) => fail(asCallerSees(error)));
      worker.on('exit', (code) => fail(lostThread(`ended with code ${code}`)));
      this.workers.push(worker);
    }
  }

  /** Resolves to each rank's result. */
  async run<Job, Result, Report>(job: Job, options: JobOptions<Result, Report>): Promise<Result[]> {
    const { ranks, signal, onReport, onSnapshot } = options;
    if (this.failure) throw this.failure;
    this.grow(ranks);
    const requests = (this.requests = new Int32Array(new SharedArrayBuffer(8)));
    const askToStop = (): number => Atomics.store(requests, stopRequest, 1);
    if (signal?.aborted) askToStop();
    signal?.addEventListener('abort', askToStop);
    const common = { job: shared(job), mailboxes: createMailboxes(ranks, options.mailboxCapacity), requests };
    const snapshots = Array.from({ length: ranks }, (): Result[] => []);
    let keeping = Promise.resolve();
    const results = this.workers.slice(0, ranks).map(
      (worker, rank) =>
        new Promise<Result>((resolve, reject) => {
          worker.on('message', (reply: Reply<Result, Report>) => {
            try {
              if ('report' in reply) onReport?.(reply.report);
              else if ('result' in reply) resolve(reply.result);
              else snapshots[rank].push(reply.snapshot);
              if (snapshots.every((queue) => queue.length > 0)) {
                const parts = snapshots.map((queue) => queue.shift()!);
                keeping = keeping.then(() => onSnapshot?.(parts));
                keeping.catch(reject);
              }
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
      await keeping;
    }
  }

  /** Of the job that is running. */
  askForSnapshot(): void {
    if (this.requests) Atomics.add(this.requests, snapshotRequests, 1);
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}

/** The worker's side of a `Team`. */
export function serve<Job, Result, Report>(work: (job: Job, member: Member<Report, Result>) => Result): void {
  const port = parentPort!;
  port.on('message', ({ job, rank, mailboxes, requests }: Assignment<Job>) => {
    const communicator = threadCommunicator(mailboxes, rank);
    // The first rank's reading counts, as a request may come between two ranks' readings.
    const agreed = (request: number): number => sumOf(communicator, rank === 0 ? Atomics.load(requests, request) : 0);
    let answered = 0;
    const result = work(job, {
      communicator,
      report: (report) => rank === 0 && port.postMessage({ report }),
      shouldStop: () => agreed(stopRequest) !== 0,
      offerSnapshot(make) {
        const asked = agreed(snapshotRequests);
        if (asked === answered) return false;
        answered = asked;
        port.postMessage({ snapshot: make() });
        return true;
      },
    });
    port.postMessage({ result });
  });
}
