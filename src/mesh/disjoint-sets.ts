/** Which items have been joined to which. Each set is known by its lowest item. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count).map((_, item) => item);
  }

  find(item: number): number {
    const { parents } = this;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  join(a: number, b: number): void {
    const first = this.find(a);
    const second = this.find(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }

  /** The set of each item, numbered from 0 in the order of their lowest items. */
  numbered(): { count: number; setOf: Int32Array } {
    const setOf = new Int32Array(this.parents.length);
    let count = 0;
    for (let item = 0; item < setOf.length; item++) {
      const lowest = this.find(item);
      setOf[item] = lowest === item ? count++ : setOf[lowest];
    }
    return { count, setOf };
  }
}
