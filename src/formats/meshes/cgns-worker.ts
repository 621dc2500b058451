/** The thread that reads an HDF5 file for `hdf5TreeNow`. */
import { workerData } from 'node:worker_threads';
import { InputError } from '../../errors.ts';
import { readHdf5Tree } from './cgns-hdf5.ts';
import type { Reply, Request } from './cgns-thread.ts';
import type { CgnsNode } from './cgns-tree.ts';

const { path, port, isDone, progress } = workerData as Request;

function buffersOf(node: CgnsNode): ArrayBuffer[] {
  return [node.data.buffer as ArrayBuffer, ...node.children.flatMap(buffersOf)];
}

try {
  const tree = await readHdf5Tree(path, () => Atomics.add(progress, 0, 1));
  port.postMessage({ tree } satisfies Reply, buffersOf(tree));
} catch (error) {
  port.postMessage({ message: (error as Error).message, isInput: error instanceof InputError } satisfies Reply);
} finally {
  Atomics.store(isDone, 0, 1);
  Atomics.notify(isDone, 0);
}
