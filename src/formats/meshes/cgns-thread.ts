/** h5wasm loads asynchronously and `loadCase` is synchronous, so another thread reads while this one waits. */
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { InputError } from '../../errors.ts';
import { packageRoot } from '../../package-root.ts';
import { bytesAt, refuse, type ByteFile } from './byte-file.ts';
import type { CgnsNode } from './cgns-tree.ts';
import { copyAgain } from './limits.ts';

export interface Request {
  path: string;
  port: MessagePort;
  isDone: Int32Array;
  /** Counts up while the thread is alive and reading. */
  progress: Int32Array;
}

export type Reply = { tree: CgnsNode } | { message: string; isInput: boolean };

const patienceSeconds = 60;

/** The superblock gives the length of the file, in a place that depends on its version. */
function checkLength(file: ByteFile): void {
  const start = bytesAt(file, 0, 96);
  const at = [40, 44][start[8]] ?? 28;
  const hasWideAddresses = start[start[8] < 2 ? 13 : 9] === 8;
  const size = start.length < 96 ? 96 : hasWideAddresses ? Number(start.readBigUInt64LE(at)) : 0;
  if (size > file.size)
    refuse(`${file.path}: byte ${file.size}`, `the file should have ${size} bytes. It is cut off: ${copyAgain}`);
}

export function hdf5TreeNow(file: ByteFile): CgnsNode {
  checkLength(file);
  const { path } = file;
  const { port1: ours, port2: port } = new MessageChannel();
  const [isDone, progress] = [0, 1].map(() => new Int32Array(new SharedArrayBuffer(4)));
  const worker = new Worker(new URL('dist/cgns-worker.js', packageRoot), {
    workerData: { path, port, isDone, progress } satisfies Request,
    transferList: [port],
    execArgv: [],
    // The library prints its own account of a damaged file.
    stdout: true,
    stderr: true,
  });
  // A thread that dies shows below, as one that has stopped.
  worker.on('error', () => {});
  try {
    for (let seen = 0; Atomics.wait(isDone, 0, 0, 1000 * patienceSeconds) === 'timed-out'; seen = progress[0]) {
      if (progress[0] === 0) throw new Error('The thread that reads HDF5 files did not start.');
      if (progress[0] === seen) refuse(path, `HDF5 has stopped making progress. If the file is damaged, ${copyAgain}`);
    }
    const reply = receiveMessageOnPort(ours)!.message as Reply;
    if ('tree' in reply) return reply.tree;
    throw reply.isInput ? new InputError(reply.message) : new Error(reply.message);
  } finally {
    ours.close();
    void worker.terminate();
  }
}
