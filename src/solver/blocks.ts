/** Small dense blocks inside a procedure: real or complex, with lanes or without. */
import { apply, type Value } from '../kernel/graph.ts';
import { add, divide, multiply, negate, subtract } from '../kernel/operators.ts';
import type { Access, Integer, Procedure } from '../kernel/procedure.ts';

/** A block is stored as [column][row][part][lane], and a vector as one column. */
export interface BlockShape {
  size: number;
  /** 1 for real, 2 for complex. */
  parts: number;
  lanes: number;
  /** Whether the factors keep only 16 bits a number off the diagonal. */
  halved: boolean;
}

/** A `packed` one has two numbers in each word: the two parts of an entry or, if it is real, those of two columns. */
export interface Block {
  address: Integer;
  packed?: boolean;
}

/** Of a block of the factors off the diagonal. */
export function storedComponents({ size, parts, halved }: BlockShape): number {
  return size * (halved ? Math.ceil((size * parts) / 2) : size * parts);
}

/** One real, or a real and an imaginary part. */
export type Entry = Value[];

/** sum + a b, a term at a time, so that each can be one fused instruction. */
function withProduct(sum: Entry, a: Entry, b: Entry): Entry {
  const next = sum.map((part, p) => add(part, multiply(a[p], b[0])));
  return a.length === 1 ? next : [subtract(next[0], multiply(a[1], b[1])), add(next[1], multiply(a[0], b[1]))];
}

function entryProduct(a: Entry, b: Entry): Entry {
  return withProduct(
    a.map(() => 0),
    a,
    b,
  );
}

function entryInverse(a: Entry): Entry {
  if (a.length === 1) return [divide(1, a[0])];
  // Scaling first keeps the squares within the range of single precision.
  const scaled = a.map((part) => multiply(part, 1e6));
  const factor = divide(1e6, add(multiply(scaled[0], scaled[0]), multiply(scaled[1], scaled[1])));
  return [multiply(scaled[0], factor), negate(multiply(scaled[1], factor))];
}

export function entryDifference(a: Entry, b: Entry): Entry {
  return a.map((part, p) => subtract(part, b[p]));
}

export class Blocks {
  readonly columnBytes: number;
  readonly blockBytes: number;
  /** The rows at which a column's values start. Without lanes, one vector takes several rows instead. */
  private readonly pieces: { row: number; wide: boolean }[] = [];
  /** The loads of packed blocks, each of which serves two numbers. */
  private readonly words = new Map<string, Value>();

  constructor(
    private readonly procedure: Procedure,
    private readonly shape: BlockShape,
  ) {
    const { size, parts, lanes } = shape;
    this.columnBytes = 4 * size * parts * lanes;
    this.blockBytes = size * this.columnBytes;
    for (let row = 0; row < size;) {
      const isVector = lanes === 1 && row + procedure.width <= size;
      this.pieces.push({ row, wide: isVector || lanes > 1 });
      row += isVector ? procedure.width : 1;
    }
  }

  /** A column, in the pieces that `product` gives and `storeColumn` takes. */
  column(block: Block, column = 0): Entry[] {
    return this.pieces.map(({ row, wide }) => this.load(block, row, column, wide));
  }

  storeColumn({ address }: Block, column: number, entries: readonly Entry[]): void {
    this.pieces.forEach(({ row, wide }, i) =>
      this.accesses(address, row, column, wide).forEach((access, p) => this.procedure.store(access, entries[i][p])),
    );
  }

  copy(from: Block, to: Block): void {
    const { size, parts } = this.shape;
    if (!to.packed) {
      for (let column = 0; column < size; column++) this.storeColumn(to, column, this.column(from, column));
      return;
    }
    for (let column = 0; column < size; column += 3 - parts)
      for (const { row, wide } of this.pieces) {
        const entry = this.load(from, row, column, wide);
        const second = entry[1] ?? (column + 1 < size ? this.load(from, row, column + 1, wide)[0] : 0);
        this.procedure.store(this.wordAt(to.address, row, column, wide), apply('pack', entry[0], second));
      }
  }

  /** The block `left` times a column of the block `right`; or `from`, less that. */
  product(left: Block, right: Block, column = 0, from?: Entry[]): Entry[] {
    let sums = from ?? this.pieces.map(() => Array<Value>(this.shape.parts).fill(0));
    for (let k = 0; k < this.shape.size; k++) {
      const factor = this.entry(right, k, column).map((part) => (from ? negate(part) : part));
      sums = this.column(left, k).map((entry, i) => withProduct(sums[i], entry, factor));
      this.procedure.evaluate(sums.flat());
    }
    return sums;
  }

  /** By Gauss-Jordan elimination. Upwinding and the pseudo-time term stand in for pivoting. */
  invert(from: Block, { address }: Block): void {
    const range = Array.from({ length: this.shape.size }, (_, i) => i);
    const unit = (value: number): Entry => [value, 0].slice(0, this.shape.parts);
    let rows = range.map((row) => range.map((column) => this.entry(from, row, column)));
    for (const k of range) {
      const inverse = entryInverse(rows[k][k]);
      const pivotRow = rows[k].with(k, unit(1)).map((entry) => entryProduct(entry, inverse));
      rows = rows.map((row, i) =>
        i === k
          ? pivotRow
          : row.with(k, unit(0)).map((entry, j) => withProduct(entry, row[k].map(negate), pivotRow[j])),
      );
      this.procedure.evaluate(rows.flat(2));
    }
    for (const row of range)
      for (const column of range)
        this.accesses(address, row, column, this.shape.lanes > 1).forEach((access, p) =>
          this.procedure.store(access, rows[row][column][p]),
        );
  }

  private entry(block: Block, row: number, column: number): Entry {
    return this.load(block, row, column, this.shape.lanes > 1);
  }

  private load({ address, packed }: Block, row: number, column: number, wide: boolean): Entry {
    if (!packed) return this.accesses(address, row, column, wide).map((access) => this.procedure.load(access));
    const access = this.wordAt(address, row, column, wide);
    const key = [address.integer, access.offset, wide].join();
    if (!this.words.has(key)) this.words.set(key, this.procedure.load(access));
    const halves = (['firstHalf', 'secondHalf'] as const).map((half) => apply(half, this.words.get(key)!));
    return this.shape.parts === 2 ? halves : [halves[column % 2]];
  }

  private wordAt(address: Integer, row: number, column: number, wide: boolean): Access {
    const { size, parts, lanes } = this.shape;
    return { address, offset: 4 * lanes * (((column * parts) >> 1) * size + row), type: 'f32', wide };
  }

  private accesses(address: Integer, row: number, column: number, wide: boolean): Access[] {
    const { size, parts, lanes } = this.shape;
    return Array.from({ length: parts }, (_, part) => ({
      address,
      offset: 4 * lanes * ((column * size + row) * parts + part),
      type: 'f32',
      wide,
    }));
  }
}
