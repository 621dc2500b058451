/**
 * Adds up the modes of bands whose faces lie on several ranks. All ranks get each band's mean. Its other modes go
 * only to the ranks on that band, and to those on the bands across the plane that take modes from it.
 */
import { sumOverRanks, type Communicator, type Route } from '../parallel/communicator.ts';
import { addAlongRoutes, type Halo, type NodeValues } from '../parallel/halo.ts';
import { remapWeights } from '../spectral/remap.ts';
import type { FlowRow, Side } from './problem.ts';

/** A side, with the places of its modes and of their mean in a list of modes. */
export type Band = Side & { first: number; mean: number; modes: { length: number } };

/** For each band, the ranks that hold its faces, and those that need its modes. */
function ranksOfBands(rows: readonly FlowRow[], bands: readonly Band[]): Record<'holders' | 'readers', Set<number>[]> {
  const holders = bands.map(
    ({ row, faces }) => new Set(faces.map((face) => rows[row].owner[rows[row].grid.open.nodes[face]])),
  );
  const readers = holders.map((ranks) => new Set(ranks));
  const numbersOf = (row: number, role: string): number[] =>
    [...bands.keys()].filter((b) => bands[b].row === row && bands[b].role === role);
  const takeFrom = (from: number[], to: number[]): void => {
    const [fromAreas, toAreas] = [from, to].map((side) => side.map((b) => bands[b].area));
    remapWeights(fromAreas, toAreas).forEach((weights, t) => {
      for (const f of weights.keys()) for (const rank of holders[to[t]]) readers[from[f]].add(rank);
    });
  };
  for (let row = 1; row < rows.length; row++) {
    const [before, after] = [numbersOf(row - 1, 'downstream'), numbersOf(row, 'upstream')];
    if (before.length === 0) continue;
    takeFrom(before, after);
    takeFrom(after, before);
  }
  return { holders, readers };
}

/** The routes of one rank, whose nodes are modes. */
export function bandRoutes(rows: readonly FlowRow[], bands: readonly Band[], rank: number): Halo {
  const { holders, readers } = ranksOfBands(rows, bands);
  const routes = (own: Set<number>[], others: Set<number>[]): Route[] => {
    const modes: number[][] = [];
    bands.forEach(({ first, mean, modes: { length } }, b) => {
      for (const other of own[b].has(rank) ? others[b] : [])
        for (let mode = first; other !== rank && mode < first + length; mode++)
          if (mode !== mean) (modes[other] ??= []).push(mode);
    });
    return modes.flatMap((list, other) => ({ rank: other, nodes: Int32Array.from(list) }));
  };
  return { sent: routes(holders, readers), received: routes(readers, holders) };
}

/** The function that turns this rank's partial sums into the modes that it needs; or the transpose of that. */
export function bandSummer(
  communicator: Communicator,
  rows: readonly FlowRow[],
  bands: readonly Band[],
): (modes: NodeValues, transposed?: boolean) => void {
  // Between two ranks, one message of everything is the cheaper.
  if (communicator.size <= 2) return ({ values }) => void sumOverRanks(communicator, values);
  const routes = bandRoutes(rows, bands, communicator.rank);
  return (modes, transposed) => {
    const { values, stride } = modes;
    addAlongRoutes(communicator, transposed ? { sent: routes.received, received: routes.sent } : routes, modes);
    const means = new Float64Array(bands.length * stride);
    bands.forEach(({ mean }, b) => means.set(values.subarray(mean * stride, (mean + 1) * stride), b * stride));
    sumOverRanks(communicator, means);
    bands.forEach(({ mean }, b) => values.set(means.subarray(b * stride, (b + 1) * stride), mean * stride));
  };
}
