/** One rank of MPI: its solver thread, the states that it keeps, and how it obeys rank 0. */
import type { Problem } from '../flow/problem.ts';
import { Channel } from '../parallel/mpi/channel.ts';
import type { Mpi } from '../parallel/mpi/library.ts';
import { placeOf, slicesOf, valuesAt, type Share } from '../parallel/slices.ts';
import { solverTeam } from './crew.ts';
import { mapStates, type Job, type PartResult, type Step } from './jobs.ts';

/** Which state: of a job by its number, or of the latest snapshot. Level 0 is the harmonics, and the rest a march's. */
export interface StateName {
  result: number | 'snapshot';
  level: number;
  row: number;
}

export type SliceOrder = StateName & { begin: number; end: number };

/** From rank 0. `resume` follows a job's start and each snapshot, and values are the rank's next of a job's start. */
export type Order = 'job' | 'resume' | 'end' | Float64Array | SliceOrder;

export const noShare: Share = { items: new Int32Array(0), amplitudes: new Float64Array(0) };

/** This rank's states from the jobs so far, any of which may start a later one. */
export class KeptStates {
  private readonly states = new Map<StateName['result'], (Share & { places: Int32Array })[][]>();

  /** Takes the states out of `part`, and gives what is left for rank 0. */
  keep(result: StateName['result'], part: PartResult): PartResult {
    const sorted = ({ items, amplitudes }: Share): Share & { places: Int32Array } => {
      const places = Int32Array.from(items.keys()).sort((a, b) => items[a] - items[b]);
      return { items: places.map((place) => items[place]), amplitudes, places };
    };
    const levels = [part.fields, ...(part.levels ?? [])];
    this.states.set(
      result,
      levels.map((rows) => rows.map(({ state }) => sorted(state))),
    );
    return {
      ...part,
      fields: part.fields.map((row) => ({ ...row, state: noShare })),
      levels: part.levels?.map((rows) => rows.map(() => ({ state: noShare, walls: noShare, open: noShare }))),
    };
  }

  /** The values of this rank's nodes within a slice, in rising order. */
  read({ result, level, row, begin, end }: SliceOrder): Float64Array {
    const share = this.states.get(result)![level][row];
    return valuesAt(share, share.places.subarray(placeOf(share.items, begin), placeOf(share.items, end)));
  }
}

/** Puts a rank's share of a row together, from its values in each slice in turn. */
export class ShareBuilder {
  readonly share: Share;
  private filled = 0;

  constructor({ rows }: Problem, row: number, rank: number) {
    const items: number[] = [];
    rows[row].owner.forEach((owner, node) => owner === rank && items.push(node));
    this.share = { ...noShare, items: Int32Array.from(items) };
  }

  countIn([begin, end]: number[]): number {
    return placeOf(this.share.items, end) - placeOf(this.share.items, begin);
  }

  add(slice: number[], values: Float64Array): void {
    const { share } = this;
    if (this.filled === 0)
      share.amplitudes = new Float64Array((values.length / this.countIn(slice)) * share.items.length);
    share.amplitudes.set(values, this.filled);
    this.filled += values.length;
  }
}

/** Sends the slices that rank 0 asks for, up to the first order of another kind. */
function nextOrder(channel: Channel, kept: KeptStates): Exclude<Order, SliceOrder> {
  for (;;) {
    const order = channel.receive<Order>(0);
    if (typeof order === 'string' || order instanceof Float64Array) return order;
    channel.send(0, kept.read(order));
  }
}

/** Its start may be made from kept states, which rank 0 asks for meanwhile. */
function receiveJob(channel: Channel, kept: KeptStates, rank: number): Job {
  const outline = channel.receiveBroadcast<Job>();
  const job = mapStates(outline, (_, row) => {
    const builder = new ShareBuilder(outline.problem, row, rank);
    for (const slice of slicesOf(outline.problem.rows[row].owner.length))
      if (builder.countIn(slice) > 0) builder.add(slice, nextOrder(channel, kept) as Float64Array);
    return builder.share;
  });
  nextOrder(channel, kept);
  return job;
}

/** What every rank but the first does, until that ends it. */
export async function serveRankZero(mpi: Mpi): Promise<void> {
  const [channel, kept, team] = [new Channel(mpi), new KeptStates(), solverTeam(1)];
  try {
    for (let result = 0; nextOrder(channel, kept) === 'job'; result++) {
      const [part] = await team.run<Job, PartResult, Step>(receiveJob(channel, kept, mpi.rank), {
        members: 'mpi',
        async onSnapshot([snapshot]) {
          channel.send(0, kept.keep('snapshot', snapshot));
          nextOrder(channel, kept);
        },
      });
      channel.send(0, kept.keep(result, part));
    }
  } finally {
    await team.close();
  }
}
