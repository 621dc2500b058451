/** One rank of the tests of messages, as a thread or under mpirun. It reports what it was left with. */
import { writeFileSync } from 'node:fs';
import { isMainThread, parentPort, workerData } from 'node:worker_threads';
import type { Communicator } from '../../src/parallel/communicator.ts';
import { exchangeHalo, foldHalo } from '../../src/parallel/halo.ts';
import { mpiCommunicator } from '../../src/parallel/mpi/communicator.ts';
import { findLaunch } from '../../src/parallel/mpi/launch.ts';
import { Mpi } from '../../src/parallel/mpi/library.ts';
import { threadCommunicator } from '../../src/parallel/threads.ts';

/** A chain of ranks with five nodes each. Node 3 copies node 1 of the rank before, and node 4 that of the next. */
function chainHalo({ rank, size }: Communicator) {
  const neighbours = [rank - 1, rank + 1].filter((other) => other >= 0 && other < size);
  return {
    sent: neighbours.map((other) => ({ rank: other, nodes: Int32Array.of(1) })),
    received: neighbours.map((other) => ({ rank: other, nodes: Int32Array.of(other < rank ? 3 : 4) })),
  };
}

function work(communicator: Communicator) {
  const { rank } = communicator;
  const after = (operation: typeof exchangeHalo) =>
    [Float64Array, Float32Array].map((Type) => {
      const values = Type.from({ length: 10 }, (_, i) => 100 * rank + i);
      operation(communicator, chainHalo(communicator), { values, stride: 2 });
      return [...values];
    });
  const sums = Float64Array.from({ length: 2000 }, (_, i) => Math.sin(i + rank) * 10 ** rank);
  communicator.sum(sums);
  return { rank, exchanged: after(exchangeHalo), folded: after(foldHalo), sums: [...sums] };
}

if (isMainThread) {
  const mpi = new Mpi();
  mpi.initialise(findLaunch()!);
  writeFileSync(`rank-${mpi.rank}.json`, JSON.stringify(work(mpiCommunicator(mpi))));
  mpi.finalise();
} else parentPort!.postMessage(work(threadCommunicator(workerData.mailboxes, workerData.rank)));
