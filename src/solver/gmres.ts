/**
 * Right-preconditioned GMRES (Saad and Schultz 1986) with deflated restarts, GCRO-DR (Parks et al. 2006). Each cycle
 * hands its slowest directions on to the next, which may have another right-hand side.
 */
import type { Field, Layout, Machine } from '../kernel/machine.ts';
import type { Communicator } from '../parallel/communicator.ts';
import { slowestDirections } from './deflation.ts';
import { VectorBank } from './vectors.ts';

/** The operators read `Gmres.operand`. */
export interface LinearSystem {
  /** Applies the preconditioner, and keeps the result. */
  precondition(): void;
  /** Overwrites `Gmres.operand` with the matrix times what `precondition` kept. */
  multiply(): void;
}

export interface LinearOutcome {
  iterations: number;
  /** The residual that is left, as a fraction of the right-hand side. */
  reduction: number;
}

/** What becomes of the directions that earlier cycles found: see the methods of `Gmres`. */
export type Recycling = 'keep' | 'renew' | 'forget';

export interface KrylovSettings {
  /** The most vectors in a cycle, with those that were handed on. */
  krylovVectors: number;
  /** The most that are handed on. Each takes the memory of one more vector. */
  deflatedVectors: number;
  /** A second pass of Gram-Schmidt, for long cycles that must gain many digits. */
  reorthogonalises?: boolean;
}

/** The least-squares problem of a cycle, kept triangular by Givens rotations. */
class Hessenberg {
  private readonly columns: Float64Array[] = [];
  private readonly rotations: [cosine: number, sine: number][] = [];
  private readonly projected: number[];

  constructor(length: number) {
    this.projected = [length];
  }

  get residual(): number {
    return Math.abs(this.projected.at(-1)!);
  }

  /** `column` is used up. */
  append(column: Float64Array, below: number): void {
    const { rotations, projected } = this;
    const j = this.columns.push(column) - 1;
    rotations.forEach(([cosine, sine], i) => {
      [column[i], column[i + 1]] = [
        cosine * column[i] + sine * column[i + 1],
        cosine * column[i + 1] - sine * column[i],
      ];
    });
    const diagonal = Math.hypot(column[j], below);
    rotations.push([column[j] / diagonal, below / diagonal]);
    column[j] = diagonal;
    projected.push(-rotations[j][1] * projected[j]);
    projected[j] *= rotations[j][0];
  }

  solution(): number[] {
    const weights = this.projected.slice(0, -1);
    for (let j = weights.length - 1; j >= 0; j--) {
      weights[j] /= this.columns[j][j];
      for (let i = 0; i < j; i++) weights[i] -= this.columns[j][i] * weights[j];
    }
    return weights;
  }
}

export class Gmres {
  readonly operand: Field;
  private readonly bank: VectorBank;
  /** Orthonormal. The first `kept` are the operator's images of `directions`. */
  private readonly basis: Field[];
  private readonly directions: Field[];
  private kept = 0;
  /** The last cycle's products in the basis, until its slowest directions have been picked. */
  private columns: number[][] = [];

  constructor(
    machine: Machine,
    communicator: Communicator,
    layout: Omit<Layout, 'type'>,
    private readonly settings: KrylovSettings,
  ) {
    const { krylovVectors, deflatedVectors } = settings;
    this.bank = new VectorBank(machine, communicator, layout, 2 + krylovVectors + deflatedVectors, 2 * deflatedVectors);
    this.operand = this.bank.vectors[0];
    this.basis = this.bank.vectors.slice(1, 2 + krylovVectors);
    this.directions = this.bank.vectors.slice(2 + krylovVectors);
  }

  /** Drops what earlier cycles found, as it must once the operator has changed much. */
  forget(): void {
    [this.kept, this.columns] = [0, []];
  }

  /** Keeps the directions through a change of the operator, for one product each. It spoils `operand`. */
  renew(system: LinearSystem): void {
    const { bank, basis, directions, operand } = this;
    this.deflate();
    for (let j = 0; j < this.kept; j++) {
      const products = this.imageOf(directions[j], system, j, true);
      const length = bank.norm(operand);
      if (!(length > 0)) return this.forget();
      bank.combine(basis[j], operand, [1 / length]);
      bank.combine(
        operand,
        directions[0],
        [...products, -1].map((product) => -product / length),
      );
      directions[j].values.set(operand.values);
    }
  }

  /**
   * One cycle. It takes the right-hand side from `operand`, and leaves the solution where `precondition` keeps its
   * result. The right-hand side should be of order one, as single precision has little range.
   */
  solve(system: LinearSystem, tolerance: number): LinearOutcome {
    const { bank, basis, directions, operand, settings } = this;
    this.deflate();
    const { kept, columns } = this;
    bank.clearPadding(operand);
    const initial = bank.norm(operand);
    const alongKept = this.orthogonalise(kept, true);
    let length = bank.norm(operand);
    const problem = new Hessenberg(length);
    for (let j = kept; length > 0; j++) {
      bank.combine(basis[j], operand, [1 / length]);
      if (j === settings.krylovVectors || !(problem.residual > tolerance * initial)) break;
      const column = this.imageOf(basis[j], system, j + 1, settings.reorthogonalises);
      length = bank.norm(operand);
      columns.push([...column, length]);
      problem.append(column.subarray(kept), length);
    }

    const weights = problem.solution();
    bank.combine(operand, basis[kept], weights);
    const ofDirections = alongKept.map((along, i) => weights.reduce((sum, w, j) => sum - w * columns[j][i], along));
    if (kept) bank.accumulate(operand, directions[0], ofDirections);
    system.precondition();
    const reduction = initial === 0 ? 0 : problem.residual / initial;
    if (!(length > 0 && reduction < Infinity)) this.forget();
    return { iterations: columns.length, reduction };
  }

  /** Picks the directions to keep from those kept before and those of the last cycle. */
  private deflate(): void {
    const { bank, basis, directions, kept, columns } = this;
    this.columns = [];
    if (columns.length === 0 || directions.length === 0) return;
    const count = kept + columns.length;
    const old = directions.slice(0, kept).map((direction) => ({
      length: bank.norm(direction),
      inBasis: bank.dots(direction, basis[0], count + 1),
    }));
    const picked = slowestDirections(old, columns, directions.length);
    bank.recombine([
      { targets: basis, terms: [{ first: basis[0], weights: picked.map(({ image }) => image) }] },
      {
        targets: directions,
        terms: [
          { first: directions[0], weights: picked.map(({ direction }) => direction.slice(0, kept)) },
          { first: basis[kept], weights: picked.map(({ direction }) => direction.slice(kept)) },
        ],
      },
    ]);
    this.kept = picked.length;
  }

  /** Leaves in `operand` what the first `count` vectors of the basis lack of the image, and gives its parts along them. */
  private imageOf(vector: Field, system: LinearSystem, count: number, twice?: boolean): Float64Array {
    this.operand.values.set(vector.values);
    system.precondition();
    system.multiply();
    return this.orthogonalise(count, twice);
  }

  /** By classical Gram-Schmidt. */
  private orthogonalise(count: number, twice = false): Float64Array {
    const { bank, basis, operand } = this;
    if (count === 0) return new Float64Array(0);
    const products = bank.dots(operand, basis[0], count);
    bank.accumulate(
      operand,
      basis[0],
      products.map((product) => -product),
    );
    if (twice) this.orthogonalise(count).forEach((product, i) => (products[i] += product));
    return products;
  }
}
