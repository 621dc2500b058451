import type { Communicator, Exchange, Route, Values } from '../communicator.ts';
import type { Mpi } from './library.ts';

const haloTag = 1;

export function mpiCommunicator(mpi: Mpi): Communicator {
  /** MPI_Allreduce does not promise every rank the same bits. One rank's sum, passed on, does. */
  function sum(values: Values): void {
    const buffer = mpi.buffer(16 * values.length);
    const terms = new Float64Array(buffer, 0, values.length);
    const sums = new Float64Array(buffer, terms.byteLength, values.length);
    terms.set(values);
    mpi.reduce(terms, sums);
    mpi.broadcast(sums);
    values.set(sums);
  }

  function exchange({ sent, received, stride, Type, pack, unpack }: Exchange): void {
    const nodes = [...sent, ...received].reduce((count, route) => count + route.nodes.length, 0);
    const buffer = mpi.buffer(8 * stride * nodes);
    let offset = 0;
    const newMessage = (route: Route): Values => {
      const message = new Type(buffer, offset, route.nodes.length * stride);
      offset += message.byteLength;
      return message;
    };
    const incoming = received.map(newMessage);
    received.forEach((route, i) => mpi.startReceiving(incoming[i], route.rank, haloTag));
    for (const route of sent) {
      const message = newMessage(route);
      pack(route, message);
      mpi.startSending(message, route.rank, haloTag);
    }
    mpi.wait();
    received.forEach((route, i) => unpack(route, incoming[i]));
  }

  return { rank: mpi.rank, size: mpi.size, sum, exchange };
}
