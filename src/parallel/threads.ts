/** Messages between the threads of one process, through memory that they share. */
import type { Communicator, Exchange, Values } from './communicator.ts';

export interface Mailboxes {
  size: number;
  /** How many rounds each rank has posted, a cache line apart. */
  posted: Int32Array;
  /** Two boxes a rank, used in turn: a rank can be at most one round ahead of another. */
  boxes: Float64Array[];
}

const counterSpacing = 16;
/** Polls before sleeping: waking a thread takes longer than most waits last. */
const polls = 20_000;

/** `capacity` is the most numbers that a rank posts at once. */
export function createMailboxes(size: number, capacity: number): Mailboxes {
  return {
    size,
    posted: new Int32Array(new SharedArrayBuffer(4 * counterSpacing * size)),
    boxes: Array.from({ length: 2 * size }, () => new Float64Array(new SharedArrayBuffer(8 * (size + capacity)))),
  };
}

export function threadCommunicator({ size, posted, boxes }: Mailboxes, rank: number): Communicator {
  const turns = [boxes.slice(0, size), boxes.slice(size)];
  let round = 0;

  /** Gives every rank's box, once all have filled theirs. */
  function post(fill: (box: Float64Array) => void): Float64Array[] {
    const turn = turns[++round % 2];
    fill(turn[rank]);
    Atomics.store(posted, rank * counterSpacing, round);
    Atomics.notify(posted, rank * counterSpacing);
    for (let other = 0; other < size; other++)
      for (let poll = 0; Atomics.load(posted, other * counterSpacing) < round; poll++)
        if (poll > polls) Atomics.wait(posted, other * counterSpacing, round - 1);
    return turn;
  }

  function sum(values: Values): void {
    const parts = post((box) => box.set(values));
    values.fill(0);
    for (const part of parts) for (let i = 0; i < values.length; i++) values[i] += part[i];
  }

  /** A box starts with the place in it of the message for each rank. */
  function exchange({ sent, received, stride, Type, pack, unpack }: Exchange): void {
    const parts = post((box) => {
      let offset = 8 * size;
      for (const route of sent) {
        const message = new Type(box.buffer, offset, route.nodes.length * stride);
        pack(route, message);
        box[route.rank] = offset;
        offset += message.byteLength;
      }
    });
    for (const route of received) {
      const box = parts[route.rank];
      unpack(route, new Type(box.buffer, box[rank], route.nodes.length * stride));
    }
  }

  return { rank, size, sum, exchange };
}
