/** Lists that grow, outside the JavaScript heap: a plain array ends at about 100 million entries. */
import { elementNodes, type Elements } from './mesh.ts';

export class IntegerList {
  length = 0;
  /** The entries, and spare room after them. A push may replace it. */
  values = new Int32Array(16);

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }

  toArray(): Int32Array {
    return this.values.slice(0, this.length);
  }
}

export class ElementList {
  private readonly shapes = new IntegerList();
  private readonly offsets = new IntegerList();
  private readonly nodes = new IntegerList();

  constructor() {
    this.offsets.push(0);
  }

  get length(): number {
    return this.shapes.length;
  }

  /** Takes the first `count` of `nodes`. */
  add(shape: number, nodes: ArrayLike<number>, count = nodes.length): void {
    for (let k = 0; k < count; k++) this.nodes.push(nodes[k]);
    this.shapes.push(shape);
    this.offsets.push(this.nodes.length);
  }

  addAll(elements: Elements): void {
    elements.shapes.forEach((shape, e) => this.add(shape, elementNodes(elements, e)));
  }

  toElements(): Elements {
    return {
      shapes: new Uint8Array(this.shapes.values.subarray(0, this.length)),
      offsets: this.offsets.toArray(),
      nodes: this.nodes.toArray(),
    };
  }
}
