/** Orderings and partitions of a graph of nodes. */

export interface Graph {
  offsets: Int32Array;
  neighbours: Int32Array;
}

/** `edges` has two nodes each. An edge from a node to itself, or to node -1, is left out. */
export function graphOf(nodeCount: number, edges: ArrayLike<number>): Graph {
  const offsets = new Int32Array(nodeCount + 1);
  const eachEnd = (visit: (node: number, other: number) => void): void => {
    for (let i = 0; i < edges.length; i++)
      if (edges[i] !== edges[i ^ 1] && edges[i] >= 0 && edges[i ^ 1] >= 0) visit(edges[i], edges[i ^ 1]);
  };
  eachEnd((node) => offsets[node + 1]++);
  for (let node = 0; node < nodeCount; node++) offsets[node + 1] += offsets[node];
  const neighbours = new Int32Array(offsets[nodeCount]);
  const filled = offsets.slice();
  eachEnd((node, other) => (neighbours[filled[node]++] = other));
  return { offsets, neighbours };
}

export function neighboursOf({ offsets, neighbours }: Graph, node: number): Int32Array {
  return neighbours.subarray(offsets[node], offsets[node + 1]);
}

/** `nodes` in reverse Cuthill-McKee order, which keeps neighbours close in memory and suits incomplete factors. */
export function reverseCuthillMcKee(graph: Graph, nodes: readonly number[]): number[] {
  const degree = (node: number): number => graph.offsets[node + 1] - graph.offsets[node];
  const waiting = new Uint8Array(graph.offsets.length);
  for (const node of nodes) waiting[node] = 1;
  const sweep = (start: number): number[] => {
    const reached = [start];
    waiting[start] = 0;
    for (const node of reached) {
      const first = reached.length;
      for (let k = graph.offsets[node]; k < graph.offsets[node + 1]; k++) {
        const other = graph.neighbours[k];
        if (!waiting[other]) continue;
        waiting[other] = 0;
        let at = reached.length;
        for (; at > first && degree(reached[at - 1]) > degree(other); at--) reached[at] = reached[at - 1];
        reached[at] = other;
      }
    }
    return reached;
  };
  const components: number[][] = [];
  for (const node of nodes) {
    if (!waiting[node]) continue;
    let reached = sweep(node);
    // Starting again from the last node reached finds an end of the graph.
    for (let pass = 0; pass < 2; pass++) {
      for (const other of reached) waiting[other] = 1;
      reached = sweep(reached.at(-1)!);
    }
    components.push(reached);
  }
  return components.flat().reverse();
}

export interface Share {
  part: number;
  weight: number;
}

/** Gives `owner` of each of `nodes`, halving again and again along whichever coordinate cuts the fewest edges. */
export function bisect(
  graph: Graph,
  nodes: readonly number[],
  coordinates: readonly Float64Array[],
  shares: readonly Share[],
  owner: Int32Array,
): void {
  if (shares.length === 1) {
    for (const node of nodes) owner[node] = shares[0].part;
    return;
  }
  const halves = [shares.slice(0, shares.length >> 1), shares.slice(shares.length >> 1)];
  const [lower, upper] = halves.map((half) => half.reduce((sum, share) => sum + share.weight, 0));
  const count = Math.round((nodes.length * lower) / (lower + upper));
  const [best] = coordinates
    .map((coordinate) => {
      const sorted = nodes.toSorted((a, b) => coordinate[a] - coordinate[b]);
      const sides = [sorted.slice(0, count), sorted.slice(count)];
      const beyond = new Uint8Array(owner.length);
      for (const node of sides[1]) beyond[node] = 1;
      let cut = 0;
      for (const node of sides[0])
        for (let k = graph.offsets[node]; k < graph.offsets[node + 1]; k++) cut += beyond[graph.neighbours[k]];
      return { sides, cut };
    })
    .sort((a, b) => a.cut - b.cut);
  best.sides.forEach((side, i) => bisect(graph, side, coordinates, halves[i], owner));
}
