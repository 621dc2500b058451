/** Fourier modes along a periodic line of unevenly spaced nodes. */

export interface PitchwiseLine {
  positions: Float64Array;
  weights: Float64Array;
  /** The wave number of the first mode. */
  step: number;
  /** Modes run from -highest to highest. */
  highest: number;
}

/** Both are [node][shape]: 1, then the cosine and sine of each mode. Analysis, by least squares, undoes synthesis. */
export interface PitchwiseTransform {
  synthesis: Float64Array;
  analysis: Float64Array;
}

export function widestGap(positions: Float64Array, period: number): number {
  const sorted = positions.map((y) => y - period * Math.floor(y / period)).sort();
  return sorted.reduce((widest, y, i) => Math.max(widest, (sorted[i + 1] ?? sorted[0] + period) - y), 0);
}

/** The highest mode that the widest gap between nodes still resolves. */
export function highestMode(positions: Float64Array, period: number): number {
  return Math.floor((0.45 * period) / widestGap(positions, period) + 1e-6);
}

/** Overwrites each row x of `rows` with the solution of `matrix` y = x, for a symmetric positive `matrix`. */
function solveByCholesky(matrix: Float64Array, size: number, rows: Float64Array): void {
  const substitute = (values: Float64Array, start: number, j: number): number => {
    let sum = values[start + j];
    for (let k = 0; k < j; k++) sum -= values[start + k] * matrix[j * size + k];
    return sum;
  };
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++) {
      const sum = substitute(matrix, i * size, j);
      matrix[i * size + j] = i === j ? Math.sqrt(sum) : sum / matrix[j * size + j];
    }
  for (let start = 0; start < rows.length; start += size) {
    for (let j = 0; j < size; j++) rows[start + j] = substitute(rows, start, j) / matrix[j * size + j];
    for (let j = size - 1; j >= 0; j--) {
      rows[start + j] /= matrix[j * size + j];
      for (let k = 0; k < j; k++) rows[start + k] -= rows[start + j] * matrix[j * size + k];
    }
  }
}

export function pitchwiseTransform({ positions, weights, step, highest }: PitchwiseLine): PitchwiseTransform {
  const size = 2 * highest + 1;
  const total = weights.reduce((a, b) => a + b);
  // 1, then cosine and sine of each mode less their means: the first coefficient is then exactly the integral.
  const shapes = new Float64Array(positions.length * size).fill(1);
  for (let j = 1; j < size; j++) {
    const wave = positions.map((y) => (j % 2 ? Math.cos : Math.sin)(Math.ceil(j / 2) * step * y));
    const mean = wave.reduce((sum, value, i) => sum + value * weights[i], 0) / total;
    wave.forEach((value, i) => (shapes[i * size + j] = value - mean));
  }
  const duals = shapes.map((value, n) => (value * weights[Math.floor(n / size)]) / total);
  const gram = new Float64Array(size * size);
  for (let i = 0; i < positions.length; i++)
    for (let j = 0; j < size; j++)
      for (let k = 0; k <= j; k++) gram[j * size + k] += duals[i * size + j] * shapes[i * size + k];
  solveByCholesky(gram, size, duals);

  return { synthesis: shapes, analysis: duals };
}
