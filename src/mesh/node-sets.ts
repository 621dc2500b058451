import { IntegerList } from './lists.ts';

/** Numbers small sets of nodes (edges, faces) in the order in which they are first met. */
export class NodeSets {
  /** `width` nodes for each set, in rising order and padded with -1. */
  readonly members = new IntegerList();
  private readonly firstAt: Int32Array;
  private readonly next = new IntegerList();
  private readonly sorted: Int32Array;

  constructor(
    nodeCount: number,
    private readonly width: number,
  ) {
    this.firstAt = new Int32Array(nodeCount).fill(-1);
    this.sorted = new Int32Array(width);
  }

  get count(): number {
    return this.next.length;
  }

  /** The set's number, or -1. */
  find(nodes: ArrayLike<number>): number {
    const { sorted, width } = this;
    const members = this.members.values;
    for (let k = 0; k < width; k++) {
      let at = k;
      for (; k < nodes.length && at > 0 && sorted[at - 1] > nodes[k]; at--) sorted[at] = sorted[at - 1];
      sorted[at] = k < nodes.length ? nodes[k] : -1;
    }
    for (let set = this.firstAt[sorted[0]]; set >= 0; set = this.next.values[set]) {
      let k = 1;
      while (k < width && members[set * width + k] === sorted[k]) k++;
      if (k === width) return set;
    }
    return -1;
  }

  add(nodes: ArrayLike<number>): number {
    const found = this.find(nodes);
    if (found >= 0) return found;
    this.next.push(this.firstAt[this.sorted[0]]);
    for (let k = 0; k < this.width; k++) this.members.push(this.sorted[k]);
    return (this.firstAt[this.sorted[0]] = this.count - 1);
  }
}
