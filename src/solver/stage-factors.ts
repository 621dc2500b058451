/** Incomplete factors of a block matrix plus a multiple of the identity at each node. */
import { compileKernel, places, trace } from '../kernel/kernel.ts';
import type { Field, Machine } from '../kernel/machine.ts';
import { graphOf } from '../mesh/graph.ts';
import { conjugate, sum, times, type Complex } from '../physics/complex.ts';
import { chunks, combination, dot } from '../physics/vector.ts';
import { pseudoTimeTerm, type BlockMatrix } from './block-matrix.ts';
import type { BlockShape } from './blocks.ts';
import { Ilu } from './ilu.ts';
import { iluPattern, slotOf } from './ilu-pattern.ts';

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
}

export class StageFactors {
  /** `shift` multiplies the radii. */
  readonly factor: (shift: number) => void;
  readonly solve: (vector: Field) => void;

  constructor(machine: Machine, matrix: BlockMatrix, spec: StageSpec) {
    const { size, rowRanges, unknownOf, edgeNodes } = matrix;
    const { parts, lanes } = spec.shape;
    const unknowns = rowRanges.at(-1)![1];
    const rowOf = new Int32Array(unknowns);
    rowRanges.forEach(([begin, end], row) => rowOf.fill(row, begin, end));
    const ends = edgeNodes.map((node) => unknownOf[node]);
    const pattern = iluPattern(graphOf(unknowns, ends), spec.fill);
    const ilu = new Ilu(machine, pattern, spec.shape);

    const byLane = (values: Complex[][]): Field =>
      machine.field(
        { items: values.length, components: 2, lanes, type: 'f32' },
        values.flatMap((row) => [0, 1].flatMap((part) => row.map((value) => value[part]))),
      );
    const stored = (entries: Complex[]): number[] => entries.flatMap((entry) => entry.slice(0, parts));
    // Crossing 0 is an edge that stays inside the passage; crossing r + 1 reaches an image in blade row r.
    const identity = matrix.turns[0].map((row, i) => row.map((_, j) => Number(i === j)));
    const turns = machine.constants(size * size, [identity, ...matrix.turns].flat(2));
    const lags = byLane([spec.lags[0].map(() => [1, 0]), ...spec.lags]);
    const edgeTable = new Int32Array(1.5 * edgeNodes.length);
    for (let edge = 0; 2 * edge < ends.length; edge++) {
      const [a, b] = [ends[2 * edge], ends[2 * edge + 1]];
      const crossing = b >= 0 && edgeNodes[2 * edge + 1] !== b ? rowOf[b] + 1 : 0;
      edgeTable.set([slotOf(pattern, a, b), slotOf(pattern, b, a), crossing], 3 * edge);
    }
    const [forward, backward, crossing] = places(machine.table(3, edgeTable));
    const addEdges = trace(
      'assembleEdges',
      (edge) => {
        const columns = chunks(edge.read(spec.edgeBlocks), size);
        const turn = chunks(edge.read(turns, crossing), size);
        const turnColumns = turn.map((_, j) => turn.map((row) => row[j]));
        const lag = edge.read(lags, crossing) as unknown as Complex;
        const there = turnColumns.flatMap((weights) => combination(weights, columns.slice(size)));
        const back = columns.slice(0, size).flatMap((column) => turnColumns.map((weights) => dot(weights, column)));
        edge.add(ilu.blocks, stored(there.map((value) => times(value, lag))), forward);
        edge.add(ilu.blocks, stored(back.map((value) => times(value, times(-1, conjugate(lag))))), backward);
      },
      'f32',
    );

    const rates = byLane(spec.rates);
    const shift = machine.constants(1, [0]);
    const nodeTable = Int32Array.from({ length: 2 * unknowns }, (_, i) =>
      i % 2 ? rowOf[i >> 1] : pattern.starts[i + 1],
    );
    const [own, row] = places(machine.table(2, nodeTable));
    const addDiagonal = trace(
      'assembleDiagonal',
      (node) => {
        const pseudoTime: Complex = [pseudoTimeTerm(node, spec.radii, matrix.brakes, shift), 0];
        const extra = sum(pseudoTime, times(node.read(matrix.masses)[0], node.read(rates, row) as unknown as Complex));
        const entries = node
          .read(spec.diagonal)
          .map((value, k): Complex => (k % (size + 1) ? [value, 0] : sum([value, 0], extra)));
        node.add(ilu.blocks, stored(entries), own);
      },
      'f32',
    );

    const [edgeLoop, nodeLoop] = [addEdges, addDiagonal].map((kernel) => compileKernel(machine, kernel));
    this.solve = ilu.solve;
    this.factor = (value) => {
      shift.values[0] = value;
      ilu.blocks.values.fill(0);
      edgeLoop(0, edgeNodes.length / 2);
      nodeLoop(0, unknowns);
      ilu.factor();
    };
  }
}
