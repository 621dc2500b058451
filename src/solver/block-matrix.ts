import { trace, type Item, type Place } from '../kernel/kernel.ts';
import { compileKernel } from '../kernel/loop.ts';
import type { Field, Machine } from '../kernel/machine.ts';
import { math, multiply } from '../kernel/operators.ts';
import type { Range } from '../kernel/program.ts';
import { chunks, scaled } from '../physics/vector.ts';

/**
 * A sparse matrix of square blocks, stored by edges, with a lane for each instant. An edge from a to b adds
 * B x_b to equation a and takes A x_a from equation b. Blocks are listed column by column.
 */
export interface BlockMatrix {
  size: number;
  /** The unknowns come first. Further nodes are periodic images of them, or belong to other ranks. */
  nodes: number;
  /** The unknowns of each blade row. */
  rowRanges: Range[];
  /** For each node, the unknown that it is or is an image of; -1 on another rank. */
  unknownOf: Int32Array;
  edgeNodes: Int32Array;
  edgeEnds: Place[];
  /** A, then B. */
  edgeBlocks: Field;
  /** Complete: with the edges' own parts. */
  diagonal: Field;
  /** Over a CFL number, these are the pseudo-time term. */
  radii: Field;
  /** The inverse of each node's own limit on that number. */
  inverseCfls: Field;
  /** What multiplies the time derivative, as a time mean. */
  masses: Field;
  /** For each blade row, the matrix that takes an unknown to its image, apart from the phase lag. */
  turns: number[][][];
  /** Recomputes the blocks and radii. */
  update(): void;
  spreader(field: Field): () => void;
  folder(field: Field): () => void;
}

/** What multiplies the step at a node. `inverseCfl` has one item. */
export function pseudoTimeTerm(node: Item, radii: Field, inverseCfls: Field, inverseCfl: Field): number {
  return multiply(
    node.read(radii)[0],
    math.max(node.read(inverseCfl, 'first')[0], node.read(inverseCfls)[0]),
  ) as number;
}

/** The transpose, which takes over the blocks of `matrix`. The seam is its own transpose, so turns and lags stay. */
export function transposedMatrix(machine: Machine, matrix: BlockMatrix): BlockMatrix {
  const { size, diagonal, edgeBlocks } = matrix;
  const transposed = (block: number[]): number[] =>
    block.map((_, k) => block[(k % size) * size + Math.floor(k / size)]);
  const inPlace = (field: Field, change: (values: number[]) => number[]): (() => void) => {
    const kernel = trace('transposeBlocks', (item) => item.write(field, change(item.read(field))), 'f32');
    const loop = compileKernel(machine, kernel);
    return () => loop(0, field.items);
  };
  const changes = [
    inPlace(diagonal, transposed),
    inPlace(edgeBlocks, (blocks) =>
      scaled(
        -1,
        chunks(blocks, size * size)
          .toReversed()
          .flatMap(transposed),
      ),
    ),
  ];
  return {
    ...matrix,
    update() {
      matrix.update();
      for (const change of changes) change();
    },
  };
}
