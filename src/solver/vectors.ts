/** Single-precision Krylov vectors, spread over the ranks. */
import type { Value } from '../kernel/graph.ts';
import type { Field, Layout, Machine } from '../kernel/machine.ts';
import type { Work } from '../kernel/meter.ts';
import { add, multiply } from '../kernel/operators.ts';
import type { Access, Compiled, Integer, Procedure } from '../kernel/procedure.ts';
import { sumOverRanks, type Communicator } from '../parallel/communicator.ts';

/** Values that stay in the first-level cache while every basis vector passes them; also the most summed in f32. */
const chunkValues = 4096;
const unroll = 4;
/** Room for the widest vector of partial sums. */
const sumLanes = 16;

function wide({ width }: Procedure, address: Integer, k: number): Access {
  return { address, offset: 4 * width * k, type: 'f32', wide: true };
}

/** Runs `body` on each chunk, with a loop over that chunk's byte offsets. */
function eachChunk(
  procedure: Procedure,
  chunks: Integer,
  body: (eachGroup: (visit: (offset: Integer) => void) => void) => void,
): void {
  const groupBytes = 4 * procedure.width * unroll;
  const chunkGroups = (4 * chunkValues) / groupBytes;
  procedure.loop(procedure.sum([]), chunks, (chunk) =>
    body((visit) =>
      procedure.loop(
        procedure.sum([[chunk, chunkGroups]]),
        procedure.sum([[chunk, chunkGroups]], chunkGroups),
        (group) => visit(procedure.sum([[group, groupBytes]])),
      ),
    ),
  );
}

/** A chunk is too short for the processor to learn its stream, so the same place in the next vector is asked for. */
function prefetchNext(procedure: Procedure, address: Integer, vectorBytes: number): void {
  procedure.prefetch(address, vectorBytes, 4 * procedure.width * unroll);
}

function workOf(count: number, vectorBytes: number): Work {
  return { operations: (count * vectorBytes) / 2, bytes: (count + 1) * vectorBytes };
}

function compileDots(machine: Machine, vectorBytes: number, size: number): Compiled {
  const procedure = machine.procedure('f32', Infinity, size);
  const [chunks, count, basis, vector, results] = Array.from({ length: 5 }, () => procedure.parameter());
  eachChunk(procedure, chunks, (eachGroup) =>
    procedure.loop(procedure.sum([]), count, (j) => {
      const other = procedure.offset(basis, j, vectorBytes);
      const sums = Array.from({ length: unroll }, () => procedure.variable(0));
      eachGroup((offset) => {
        const [a, b] = [other, vector].map((base) => procedure.offset(base, offset, 1));
        prefetchNext(procedure, a, vectorBytes);
        sums.forEach((sum, k) =>
          procedure.assign(
            sum,
            add(
              procedure.read(sum),
              multiply(procedure.load(wide(procedure, a, k)), procedure.load(wide(procedure, b, k))),
            ),
          ),
        );
      });
      const result = wide(procedure, procedure.offset(results, j, 4 * sumLanes), 0);
      procedure.store(result, sums.map((sum): Value => procedure.read(sum)).reduce(add, procedure.load(result)));
    }),
  );
  return machine.compile('dots', procedure, (_, count) => workOf(count, vectorBytes));
}

function compileCombine(machine: Machine, vectorBytes: number, size: number): Compiled {
  const procedure = machine.procedure('f32', Infinity, size);
  const [chunks, count, basis, vector, weights] = Array.from({ length: 5 }, () => procedure.parameter());
  eachChunk(procedure, chunks, (eachGroup) =>
    procedure.loop(procedure.sum([]), count, (j) => {
      const other = procedure.offset(basis, j, vectorBytes);
      const weight = procedure.load({ address: procedure.offset(weights, j, 4), offset: 0, type: 'f32', wide: false });
      procedure.evaluate([weight]);
      eachGroup((offset) => {
        const [a, b] = [other, vector].map((base) => procedure.offset(base, offset, 1));
        prefetchNext(procedure, a, vectorBytes);
        for (let k = 0; k < unroll; k++)
          procedure.store(
            wide(procedure, b, k),
            add(procedure.load(wide(procedure, b, k)), multiply(weight, procedure.load(wide(procedure, a, k)))),
          );
      });
    }),
  );
  return machine.compile('combine', procedure, (_, count) => workOf(count, vectorBytes));
}

/** Target j becomes the sum of the terms, each of which is the vectors from `first` on times its j-th weights. */
export interface Recombination {
  targets: readonly Field[];
  terms: { first: Field; weights: number[][] }[];
}

/** A row of equal vectors. Each is padded with zeros to whole chunks. */
export class VectorBank {
  readonly vectors: Field[];
  private readonly chunks: number;
  private readonly scratch: Field;
  private readonly pieces: Field;
  private readonly pieceWeights: Field;
  private readonly dotsKernel: Compiled;
  private readonly combineKernel: Compiled;

  constructor(
    machine: Machine,
    private readonly communicator: Communicator,
    layout: Omit<Layout, 'type'>,
    count: number,
    /** The most vectors that `recombine` replaces at once. */
    recombined = 0,
  ) {
    this.chunks = Math.ceil((layout.items * layout.components * layout.lanes) / chunkValues);
    // The extra cache line keeps the vectors from sharing cache sets.
    const padded = { items: this.chunks * chunkValues + 16, components: 1, lanes: 1, type: 'f32' } as const;
    this.vectors = Array.from({ length: count }, () => machine.field(padded).reshaped({ ...layout, type: 'f32' }));
    this.scratch = machine.field({ items: count, components: 1, lanes: sumLanes, type: 'f32' });
    this.pieces = machine.field({ items: recombined, components: chunkValues, lanes: 1, type: 'f32' });
    this.pieceWeights = machine.field({ items: recombined, components: count, lanes: 1, type: 'f32' });
    this.dotsKernel = compileDots(machine, 4 * padded.items, layout.items * layout.lanes);
    this.combineKernel = compileCombine(machine, 4 * padded.items, layout.items * layout.lanes);
  }

  /** The products of `vector` with `count` vectors of the bank, from `first` on. */
  dots(vector: Field, first: Field, count: number): Float64Array {
    const sums = this.scratch.values.fill(0);
    this.dotsKernel(this.chunks, count, first.address, vector.address, this.scratch.address);
    const local = new Float64Array(count);
    for (let i = 0; i < count * sumLanes; i++) local[Math.floor(i / sumLanes)] += sums[i];
    return sumOverRanks(this.communicator, local);
  }

  /** A solve that broke down leaves it not a number. */
  clearPadding(vector: Field): void {
    vector.reshaped({ items: this.chunks * chunkValues, components: 1, lanes: 1 }).values.fill(0, vector.values.length);
  }

  norm(vector: Field): number {
    return Math.sqrt(this.dots(vector, vector, 1)[0]);
  }

  /** Adds to `vector` the vectors from `first` on, each times its weight. */
  accumulate(vector: Field, first: Field, weights: ArrayLike<number>): void {
    this.scratch.values.set(weights);
    this.combineKernel(this.chunks, weights.length, first.address, vector.address, this.scratch.address);
  }

  /** Sets `vector` to a combination of the vectors from `first` on. */
  combine(vector: Field, first: Field, weights: ArrayLike<number>): void {
    vector.values.fill(0);
    this.clearPadding(vector);
    this.accumulate(vector, first, weights);
  }

  /** Replaces vectors by combinations of the old ones, a chunk at a time, so that no more vectors are needed. */
  recombine(groups: readonly Recombination[]): void {
    const { pieces, pieceWeights } = this;
    const sums = groups.flatMap(({ targets, terms }) =>
      terms[0].weights.map((_, j) => ({
        target: targets[j].reshaped({ items: this.chunks, components: chunkValues, lanes: 1 }),
        terms: terms.map(({ first, weights }) => ({ first, weights: weights[j] })),
      })),
    );
    sums.forEach(({ terms }, s) =>
      pieceWeights.values.set(
        terms.flatMap(({ weights }) => weights),
        s * pieceWeights.stride,
      ),
    );
    for (let at = 0; at < this.chunks * chunkValues; at += chunkValues) {
      pieces.values.fill(0);
      sums.forEach(({ terms }, s) => {
        let address = pieceWeights.address + 4 * s * pieceWeights.stride;
        for (const { first, weights } of terms) {
          this.combineKernel(1, weights.length, first.address + 4 * at, pieces.address + 4 * s * chunkValues, address);
          address += 4 * weights.length;
        }
      });
      sums.forEach(({ target }, s) =>
        target.values.set(pieces.values.subarray(s * chunkValues, (s + 1) * chunkValues), at),
      );
    }
  }
}
