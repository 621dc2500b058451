/** The harmonic Ritz vectors of a Krylov cycle that lie nearest to zero (Morgan 2002; Parks et al. 2006). */
import { EigenvalueDecomposition, Matrix, QrDecomposition } from 'ml-matrix';

/** A direction that the cycle was given. The operator takes the i-th of them to the i-th vector of the basis. */
export interface GivenDirection {
  length: number;
  inBasis: ArrayLike<number>;
}

export interface SlowDirection {
  /** In the given directions, and then the cycle's own vectors. */
  direction: number[];
  /** The operator times that, in the basis. The images are orthonormal. */
  image: number[];
}

/** An image with less than this of its length apart from the others would be mostly rounding, in single precision. */
const leastIndependence = 1e-3;

/** The real and imaginary parts of the eigenvectors with the greatest eigenvalues. */
function dominantVectors(matrix: Matrix, most: number): number[][] {
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix);
  const sizes = realEigenvalues.map((real, i) => Math.hypot(real, imaginaryEigenvalues[i]));
  const order = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]);
  const splitsPair = imaginaryEigenvalues[order[most - 1]] > 0;
  return order.slice(0, most - Number(splitsPair)).map((i) => eigenvectorMatrix.getColumn(i));
}

/** `columns` has the operator's product with each of the cycle's own vectors, in the basis. */
export function slowestDirections(
  given: readonly GivenDirection[],
  columns: readonly number[][],
  most: number,
): SlowDirection[] {
  const count = given.length + columns.length;
  const [images, vectors] = [Matrix.zeros(count + 1, count), Matrix.eye(count + 1, count)];
  given.forEach(({ length, inBasis }, j) => {
    images.set(j, j, 1 / length);
    for (let i = 0; i <= count; i++) vectors.set(i, j, inBasis[i] / length);
  });
  columns.forEach((column, j) => column.forEach((value, i) => images.set(i, given.length + j, value)));
  const factors = new QrDecomposition(images);
  if (!factors.isFullRank() || !Number.isFinite(images.sum() + vectors.sum())) return [];
  const chosen = count <= most ? Matrix.eye(count).to2DArray() : dominantVectors(factors.solve(vectors), most);

  const picked: SlowDirection[] = [];
  for (const weights of chosen) {
    let image = images.mmul(Matrix.columnVector(weights)).getColumn(0);
    let direction = weights.map((weight, j) => weight / (given[j]?.length ?? 1));
    const before = Math.hypot(...image);
    for (const other of picked) {
      const along = image.reduce((sum, value, i) => sum + value * other.image[i], 0);
      image = image.map((value, i) => value - along * other.image[i]);
      direction = direction.map((value, i) => value - along * other.direction[i]);
    }
    const length = Math.hypot(...image);
    if (length > leastIndependence * before)
      picked.push({ image: image.map((value) => value / length), direction: direction.map((value) => value / length) });
  }
  return picked;
}
