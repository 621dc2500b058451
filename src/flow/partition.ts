/** One rank's share of the rows, in its own numbering. */
import type { Range } from '../kernel/program.ts';
import { reverseCuthillMcKee } from '../mesh/graph.ts';
import type { Route } from '../parallel/communicator.ts';
import type { Halo } from '../parallel/halo.ts';
import { placeOf, type Share } from '../parallel/slices.ts';
import { masterGraph } from './owners.ts';
import { openRoles, type FlowRow, type OpenRole } from './problem.ts';

/** Local items, each by its row and its number there. */
export interface Selection {
  rows: number[];
  items: number[];
}

export interface Partition {
  /** Owned masters row by row, then their images, then copies of other ranks' nodes. */
  nodes: Selection;
  masters: number;
  masterRanges: Range[];
  /** Masters and images. */
  owned: number;
  /** By row: master, image. */
  seams: Int32Array[];
  /** Each node's master if that is owned, or else -1. */
  ownedMaster: Int32Array;
  halo: Halo;
  /** Every edge that touches an owned node: both ranks compute one that is cut. */
  edges: Selection;
  edgeNodes: Int32Array;
  walls: Selection;
  wallNodes: Int32Array;
  held: Selection;
  heldNodes: Int32Array;
  open: Selection;
  openNodes: Int32Array;
  openRanges: Record<OpenRole, Range>;
}

function append(selection: Selection, row: number, item: number): number {
  selection.rows.push(row);
  return selection.items.push(item) - 1;
}

/** The selected items of an array that each row has. */
export function gathered(selection: Selection, components: number, arrays: readonly ArrayLike<number>[]): Float64Array {
  const values = new Float64Array(selection.items.length * components);
  selection.items.forEach((item, i) => {
    for (let c = 0; c < components; c++) values[i * components + c] = arrays[selection.rows[i]][item * components + c];
  });
  return values;
}

/** Values at all nodes of a row, or at just this rank's, in rising order. */
export type RowValues = Float64Array | Share;

/** The values at this rank's masters in one row. */
export function atMasters(
  { nodes, masterRanges }: Partition,
  row: number,
  components: number,
  values: RowValues,
): Float64Array {
  const masters = nodes.items.slice(...masterRanges[row]);
  const rows = masters.map(() => 0);
  if (values instanceof Float64Array) return gathered({ rows, items: masters }, components, [values]);
  return gathered({ rows, items: masters.map((node) => placeOf(values.items, node)) }, components, [values.amplitudes]);
}

function addToRoute(routes: number[][], rank: number, node: number): void {
  (routes[rank] ??= []).push(node);
}

/** Both ends of a route list its nodes by row, and then by their numbers there. */
function findHalo(rows: readonly FlowRow[], rank: number, local: Int32Array[], nodes: Selection): Halo {
  const [sent, received]: number[][][] = [[], []];
  rows.forEach(({ grid: { edges }, owner }, row) => {
    const readers = new Map<number, Set<number>>();
    edges.forEach((node, i) => {
      const reader = owner[edges[i ^ 1]];
      if (owner[node] !== reader && (owner[node] === rank || reader === rank))
        readers.set(node, (readers.get(node) ?? new Set<number>()).add(reader));
    });
    for (const node of Int32Array.from(readers.keys()).sort()) {
      if (owner[node] === rank) for (const reader of readers.get(node)!) addToRoute(sent, reader, local[row][node]);
      else addToRoute(received, owner[node], (local[row][node] = append(nodes, row, node)));
    }
  });
  const listed = (routes: number[][]): Route[] =>
    routes.flatMap((members, other) => ({ rank: other, nodes: Int32Array.from(members) }));
  return { sent: listed(sent), received: listed(received) };
}

export function partitionOf(rows: readonly FlowRow[], rank: number): Partition {
  const [nodes, edges, walls, held, open] = Array.from({ length: 5 }, (): Selection => ({ rows: [], items: [] }));
  const local = rows.map(({ owner }) => new Int32Array(owner.length).fill(-1));
  const ownedBy = rows.map(({ owner }) => [...owner.keys()].filter((node) => owner[node] === rank));

  const masterRanges = rows.map(({ grid }, row): Range => {
    const begin = nodes.items.length;
    const masters = ownedBy[row].filter((node) => grid.master[node] === node);
    if (masters.length)
      for (const node of reverseCuthillMcKee(masterGraph(grid), masters)) local[row][node] = append(nodes, row, node);
    return [begin, nodes.items.length];
  });
  const masters = nodes.items.length;
  const seams = rows.map(({ grid: { master } }, row) =>
    Int32Array.from(
      ownedBy[row]
        .filter((node) => master[node] !== node)
        .flatMap((node) => [local[row][master[node]], (local[row][node] = append(nodes, row, node))]),
    ),
  );
  const owned = nodes.items.length;
  const halo = findHalo(rows, rank, local, nodes);
  const ownedMaster = Int32Array.from(nodes.items, (node, i) =>
    i < owned ? local[nodes.rows[i]][rows[nodes.rows[i]].grid.master[node]] : -1,
  );

  const edgeNodes: number[] = [];
  rows.forEach(({ grid, owner }, row) => {
    const count = grid.edges.length / 2;
    const keys: number[] = [];
    for (let edge = 0; edge < count; edge++) {
      const [a, b] = [grid.edges[2 * edge], grid.edges[2 * edge + 1]];
      if (owner[a] === rank || owner[b] === rank) keys.push(Math.min(local[row][a], local[row][b]) * count + edge);
    }
    for (const key of Float64Array.from(keys).sort()) {
      const edge = key % count;
      append(edges, row, edge);
      edgeNodes.push(local[row][grid.edges[2 * edge]], local[row][grid.edges[2 * edge + 1]]);
    }
  });

  const ownedFaces = (selection: Selection, name: 'wallNodes' | 'heldNodes'): Int32Array => {
    const faceNodes: number[] = [];
    rows.forEach(({ grid, owner }, row) =>
      grid[name].forEach((node, face) => {
        if (owner[node] === rank) faceNodes[append(selection, row, face)] = local[row][node];
      }),
    );
    return Int32Array.from(faceNodes);
  };
  const openNodes: number[] = [];
  const openRanges = openRoles.map((name, role) => {
    const begin = openNodes.length;
    rows.forEach(({ grid, owner }, row) =>
      grid.open.nodes.forEach((node, face) => {
        if (owner[node] === rank && grid.open.roles[face] === role)
          openNodes[append(open, row, face)] = local[row][node];
      }),
    );
    return [name, [begin, openNodes.length]];
  });

  return {
    nodes,
    masters,
    masterRanges,
    owned,
    seams,
    ownedMaster,
    halo,
    edges,
    edgeNodes: Int32Array.from(edgeNodes),
    walls,
    wallNodes: ownedFaces(walls, 'wallNodes'),
    held,
    heldNodes: ownedFaces(held, 'heldNodes'),
    open,
    openNodes: Int32Array.from(openNodes),
    openRanges: Object.fromEntries(openRanges),
  };
}
