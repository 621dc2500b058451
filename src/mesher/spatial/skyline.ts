/** A symmetric positive definite matrix, stored from each row's first entry to its diagonal, and its Cholesky factor. */
export class Skyline {
  private readonly first: Int32Array;
  /** Entry (i, j) is at `origin[i] + j`. */
  private readonly origin: Int32Array;
  private readonly values: Float64Array;

  /** `first[i]` is the lowest column of row i. */
  constructor(first: Int32Array) {
    let size = 0;
    this.first = first;
    this.origin = first.map((column, i) => (size += i - column + 1) - 1 - i);
    this.values = new Float64Array(size);
  }

  clear(): void {
    this.values.fill(0);
  }

  /** Entries above the diagonal, and those of a negative row or column, are passed over. */
  add(i: number, j: number, value: number): void {
    if (j >= 0 && j <= i) this.values[this.origin[i] + j] += value;
  }

  factor(): void {
    const { first, origin, values } = this;
    for (let i = 0; i < first.length; i++)
      for (let j = first[i]; j <= i; j++) {
        const row = origin[i];
        const other = origin[j];
        let sum = values[row + j];
        for (let k = Math.max(first[i], first[j]); k < j; k++) sum -= values[row + k] * values[other + k];
        values[row + j] = j < i ? sum / values[other + j] : Math.sqrt(sum);
      }
  }

  /** In place, after `factor`. */
  solve(x: Float64Array): void {
    const { first, origin, values } = this;
    for (let i = 0; i < first.length; i++) {
      const row = origin[i];
      let sum = x[i];
      for (let k = first[i]; k < i; k++) sum -= values[row + k] * x[k];
      x[i] = sum / values[row + i];
    }
    for (let i = first.length - 1; i >= 0; i--) {
      const row = origin[i];
      const value = (x[i] /= values[row + i]);
      for (let k = first[i]; k < i; k++) x[k] -= values[row + k] * value;
    }
  }
}
