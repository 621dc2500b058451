/** One cycle of right-preconditioned GMRES (Saad and Schultz 1986), with classical Gram-Schmidt. */
import type { Field, Layout, Machine } from '../kernel/machine.ts';
import type { Communicator } from '../parallel/communicator.ts';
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

export class Gmres {
  readonly operand: Field;
  private readonly bank: VectorBank;
  private readonly basis: Field[];

  constructor(
    machine: Machine,
    communicator: Communicator,
    layout: Omit<Layout, 'type'>,
    readonly size: number,
    /** A second pass of Gram-Schmidt, for long cycles that must gain many digits. */
    private readonly reorthogonalises = false,
  ) {
    this.bank = new VectorBank(machine, communicator, layout, size + 1);
    [this.operand, ...this.basis] = this.bank.vectors;
  }

  /**
   * Takes the right-hand side from `operand`, and leaves the solution where `precondition` keeps its result.
   * The right-hand side should be of order one, as single precision has little range.
   */
  solve(system: LinearSystem, tolerance: number): LinearOutcome {
    const { bank, basis, operand } = this;
    bank.clearPadding(operand);
    const initial = bank.norm(operand);
    const columns: Float64Array[] = [];
    const rotations: [cosine: number, sine: number][] = [];
    const projected = [initial];
    let length = initial;
    while (columns.length < this.size && length > 0 && Math.abs(projected.at(-1)!) > tolerance * initial) {
      const j = columns.length;
      bank.combine(basis[j], operand, [1 / length]);
      operand.values.set(basis[j].values);
      system.precondition();
      system.multiply();
      const column = this.orthogonalise(j + 1);
      if (this.reorthogonalises) this.orthogonalise(j + 1).forEach((product, i) => (column[i] += product));
      length = bank.norm(operand);

      rotations.forEach(([cosine, sine], i) => {
        [column[i], column[i + 1]] = [
          cosine * column[i] + sine * column[i + 1],
          cosine * column[i + 1] - sine * column[i],
        ];
      });
      const diagonal = Math.hypot(column[j], length);
      rotations.push([column[j] / diagonal, length / diagonal]);
      column[j] = diagonal;
      columns.push(column);
      projected.push(-rotations[j][1] * projected[j]);
      projected[j] *= rotations[j][0];
    }

    const reduction = initial === 0 ? 0 : Math.abs(projected.pop()!) / initial;
    for (let j = columns.length - 1; j >= 0; j--) {
      projected[j] /= columns[j][j];
      for (let i = 0; i < j; i++) projected[i] -= columns[j][i] * projected[j];
    }
    bank.combine(operand, basis[0], projected);
    system.precondition();
    return { iterations: columns.length, reduction };
  }

  /** Takes from `operand` its parts along the first `count` vectors of the basis, and gives their sizes. */
  private orthogonalise(count: number): Float64Array {
    const { bank, basis, operand } = this;
    const products = bank.dots(operand, basis[0], count);
    bank.accumulate(
      operand,
      basis[0],
      products.map((product) => -product),
    );
    return products;
  }
}
