/** Incomplete factors of a block matrix plus a multiple of the identity at each node. */
import { places, trace, type Item, type Place } from '../kernel/kernel.ts';
import { compileKernel, type RangeLoop } from '../kernel/loop.ts';
import type { Field, Machine } from '../kernel/machine.ts';
import { graphOf } from '../mesh/graph.ts';
import { conjugate, sum, times, type Complex } from '../physics/complex.ts';
import { chunks, combination, dot, scaled } from '../physics/vector.ts';
import { pseudoTimeTerm, type BlockMatrix } from './block-matrix.ts';
import type { BlockShape } from './blocks.ts';
import { entryOf, iluPattern, windowPlace, type IluPattern } from './ilu-pattern.ts';
import { Ilu } from './ilu.ts';

export interface StageSpec {
  fill: number;
  shape: BlockShape;
  /** The matrix's blocks, or their time means. */
  edgeBlocks: Field;
  diagonal: Field;
  radii: Field;
  /** For each blade row and lane: the factor on a coupling to an image, and the factor on the masses. */
  lags: Complex[][];
  rates: Complex[][];
  /** One more coefficient at each node, and the factor on it for each blade row and lane. */
  damping?: { coefficients: Field; shares: Complex[][] };
}

export class StageFactors {
  /** `shift` multiplies the radii. */
  readonly factor: (shift: number) => void;
  readonly solve: (vector: Field) => void;
  private readonly pattern: IluPattern;
  private readonly ilu: Ilu;
  /** The unknown at each end of each edge, and the blade row of each unknown. */
  private readonly ends: Int32Array;
  private readonly rowOf: Int32Array;

  constructor(
    private readonly machine: Machine,
    private readonly matrix: BlockMatrix,
    private readonly spec: StageSpec,
  ) {
    const unknowns = matrix.rowRanges.at(-1)![1];
    this.rowOf = new Int32Array(unknowns);
    matrix.rowRanges.forEach(([begin, end], row) => this.rowOf.fill(row, begin, end));
    this.ends = matrix.edgeNodes.map((node) => matrix.unknownOf[node]);
    this.pattern = iluPattern(graphOf(unknowns, this.ends), spec.fill);
    this.ilu = new Ilu(machine, this.pattern, spec.shape);

    const shift = machine.constants(1, [0]);
    const loops = [this.diagonalLoop(shift), this.innerLoop(), this.seamLoop(0), this.seamLoop(1)];
    this.solve = this.ilu.solve;
    this.factor = (value) => {
      shift.values[0] = value;
      this.ilu.factor((begin, end) => loops.forEach((loop) => loop(begin, end)));
    };
  }

  private diagonalLoop(shift: Field): RangeLoop {
    const { machine, matrix, spec, pattern, rowOf } = this;
    const rates = this.byLane(spec.rates);
    const shares = spec.damping && this.byLane(spec.damping.shares);
    const table = new Int32Array(2 * pattern.rows);
    pattern.diagonals.forEach((entry, i) => {
      table[2 * i] = windowPlace(pattern, i, entry);
      table[2 * i + 1] = rowOf[i];
    });
    const [own, row] = places(machine.table(2, table));
    const body = (node: Item): void => {
      const pseudoTime: Complex = [pseudoTimeTerm(node, spec.radii, matrix.inverseCfls, shift), 0];
      const term = (coefficients: Field, factors: Field): Complex =>
        times(node.read(coefficients)[0], node.read(factors, row) as unknown as Complex);
      const extra = sum(
        pseudoTime,
        term(matrix.masses, rates),
        ...(shares ? [term(spec.damping!.coefficients, shares)] : []),
      );
      const entries = node
        .read(spec.diagonal)
        .map((value, k): Complex => (k % (matrix.size + 1) ? [value, 0] : sum([value, 0], extra)));
      this.addBlock(node, entries, own);
    };
    return compileKernel(machine, trace('assembleDiagonal', body, 'f32'));
  }

  /** The edges that stay inside the passage. */
  private innerLoop(): RangeLoop {
    const signs = this.machine.constants(1, [-1, 1]);
    return this.blockLoop(
      (end) => (this.crosses(end) ? -1 : end % 2),
      (item, block, side) => scaled(item.read(signs, side)[0], block).map((value) => [value, 0]),
    );
  }

  /** The edges to an image: their blocks by the first end (`side` 0), or by the image. */
  private seamLoop(side: number): RangeLoop {
    const { size } = this.matrix;
    const turns = this.machine.constants(size * size, this.matrix.turns.flat(2));
    const lags = this.byLane(this.spec.lags);
    return this.blockLoop(
      (end) => (this.crosses(end) && end % 2 === side ? this.rowOf[this.ends[end]] : -1),
      (item, block, row) => {
        const columns = chunks(block, size);
        const turn = chunks(item.read(turns, row), size);
        const turnColumns = turn.map((_, j) => turn.map((line) => line[j]));
        const lag = item.read(lags, row) as unknown as Complex;
        if (side === 1)
          return turnColumns.flatMap((weights) => combination(weights, columns)).map((value) => times(value, lag));
        const turned = columns.flatMap((column) => turnColumns.map((weights) => dot(weights, column)));
        return turned.map((value) => times(value, times(-1, conjugate(lag))));
      },
    );
  }

  private crosses(end: number): boolean {
    return this.matrix.edgeNodes[end | 1] !== this.ends[end | 1];
  }

  /**
   * Adds to a range of rows the edges' blocks, each of which is known by the end that it multiplies. `labelOf` picks
   * them, with -1 for those to leave out, and `entriesOf` may look up more under that label.
   */
  private blockLoop(
    labelOf: (end: number) => number,
    entriesOf: (item: Item, block: number[], label: Place) => Complex[],
  ): RangeLoop {
    const { machine, pattern, ends, spec } = this;
    const labels = ends.map((column, end) => (column >= 0 && ends[end ^ 1] >= 0 ? labelOf(end) : -1));
    const starts = new Int32Array(pattern.rows + 1);
    labels.forEach((label, end) => label >= 0 && starts[ends[end ^ 1] + 1]++);
    for (let row = 0; row < pattern.rows; row++) starts[row + 1] += starts[row];
    if (starts[pattern.rows] === 0) return () => {};
    const [table, filled] = [new Int32Array(3 * starts[pattern.rows]), starts.slice()];
    labels.forEach((label, end) => {
      if (label < 0) return;
      const row = ends[end ^ 1];
      const at = 3 * filled[row]++;
      table[at] = end;
      table[at + 1] = windowPlace(pattern, row, entryOf(pattern, row, ends[end]));
      table[at + 2] = label;
    });
    const [source, target, label] = places(machine.table(3, table));
    const blocks = spec.edgeBlocks.reshaped({ items: ends.length, components: spec.shape.size ** 2 });
    const body = (item: Item): void => this.addBlock(item, entriesOf(item, item.read(blocks, source), label), target);
    const loop = compileKernel(machine, trace('assembleEdges', body, 'f32'));
    return (begin, end) => loop(starts[begin], starts[end]);
  }

  private addBlock(item: Item, entries: Complex[], place: Place): void {
    const stored = entries.flatMap((entry) => entry.slice(0, this.spec.shape.parts));
    item.add(this.ilu.window, stored, place);
  }

  private byLane(values: Complex[][]): Field {
    return this.machine.field(
      { items: values.length, components: 2, lanes: this.spec.shape.lanes, type: 'f32' },
      values.flatMap((row) => [0, 1].flatMap((part) => row.map((value) => value[part]))),
    );
  }
}
