/** Shares the nodes of all rows among the ranks. */
import { bisect, graphOf, type Graph, type Share } from '../mesh/graph.ts';
import { nodePosition } from '../mesh/mesh.ts';
import { stationOf } from '../mesh/periodicity.ts';
import type { Grid } from './problem.ts';

export function masterGraph(grid: Grid): Graph {
  return graphOf(
    grid.master.length,
    grid.edges.map((node) => grid.master[node]),
  );
}

/** A cut may move by this fraction of a rank's share to fall between two rows, where it costs nothing. */
const slack = 0.06;

/** An image goes with its master, so that the seam needs no messages. */
export function assignOwners(grids: readonly Grid[], dimension: number, ranks: number): Int32Array[] {
  const ends = [0];
  for (const grid of grids) ends.push(ends.at(-1)! + grid.master.length);
  const share = ends.at(-1)! / ranks;
  const cuts = Array.from(
    { length: ranks + 1 },
    (_, rank) => ends.find((end) => Math.abs(end - rank * share) < slack * share) ?? rank * share,
  );
  return grids.map((grid, row) => {
    const shares = cuts
      .slice(1)
      .map((cut, part): Share => ({ part, weight: Math.min(cut, ends[row + 1]) - Math.max(cuts[part], ends[row]) }))
      .filter(({ weight }) => weight > 0);
    const owner = new Int32Array(grid.master.length).fill(shares[0].part);
    if (shares.length === 1) return owner;
    const positions = Array.from(grid.master, (_, node) =>
      nodePosition({ dimension, coordinates: grid.coordinates }, node),
    );
    const coordinates = positions[0].map((_, d) => Float64Array.from(positions, (position) => position[d]));
    if (grid.periodicity?.kind === 'annular')
      coordinates.push(Float64Array.from(positions, (position) => stationOf(grid.periodicity, position).scale));
    const masters = [...grid.master.keys()].filter((node) => grid.master[node] === node);
    bisect(masterGraph(grid), masters, coordinates, shares, owner);
    return grid.master.map((node) => owner[node]);
  });
}
