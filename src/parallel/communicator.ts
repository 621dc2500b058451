/** What one partition needs of the others. All ranks make the same calls in the same order. */
export interface Communicator {
  rank: number;
  size: number;
  /** Gives each rank's `count` values, which `fill` writes. They stay valid until the next call. */
  gather(count: number, fill: (values: Float64Array) => void): Float64Array[];
}

/** Replaces `values` by their sums over the ranks, added in one order so that all ranks get the same bits. */
export function sumOverRanks<T extends Float64Array | Float32Array>(communicator: Communicator, values: T): T {
  if (communicator.size === 1) return values;
  const parts = communicator.gather(values.length, (outgoing) => outgoing.set(values));
  values.fill(0);
  for (const part of parts) for (let i = 0; i < values.length; i++) values[i] += part[i];
  return values;
}

export function sumOf(communicator: Communicator, value: number): number {
  return sumOverRanks(communicator, Float64Array.of(value))[0];
}

/** Memory that the threads of one solve share. */
export interface Mailboxes {
  size: number;
  /** How many gathers each rank has posted, a cache line apart. */
  posted: Int32Array;
  /** Two boxes a rank, used in turn: a rank can be at most one gather ahead of another. */
  boxes: Float64Array[];
}

const counterSpacing = 16;
/** Polls before sleeping: waking a thread takes longer than most waits last. */
const polls = 20_000;

export function createMailboxes(size: number, capacity: number): Mailboxes {
  return {
    size,
    posted: new Int32Array(new SharedArrayBuffer(4 * counterSpacing * size)),
    boxes: Array.from({ length: 2 * size }, () => new Float64Array(new SharedArrayBuffer(8 * capacity))),
  };
}

export function threadCommunicator({ size, posted, boxes }: Mailboxes, rank: number): Communicator {
  const turns = [boxes.slice(0, size), boxes.slice(size)];
  let round = 0;
  return {
    rank,
    size,
    gather(count, fill) {
      const turn = turns[++round % 2];
      if (count > turn[rank].length) throw new RangeError('A message between threads outgrew its mailbox.');
      fill(turn[rank]);
      Atomics.store(posted, rank * counterSpacing, round);
      Atomics.notify(posted, rank * counterSpacing);
      for (let other = 0; other < size; other++)
        for (let poll = 0; Atomics.load(posted, other * counterSpacing) < round; poll++)
          if (poll > polls) Atomics.wait(posted, other * counterSpacing, round - 1);
      return turn;
    },
  };
}
