/** Scattered interpolation of a displacement by radial basis functions (de Boer et al. 2007). */
import { combination, dot, minus, norm, plus, scaled, type Vector } from '../physics/vector.ts';

export type VectorField = (point: Vector) => number[];

const mostCentres = 400;
const tolerance = 1e-5;

/** Wendland's C2 function. */
function wendland(a: Vector, b: Vector, support: number): number {
  let sum = 0;
  for (let d = 0; d < a.length; d++) sum += (a[d] - b[d]) ** 2;
  const r = Math.sqrt(sum) / support;
  return r < 1 ? (1 - r) ** 4 * (4 * r + 1) : 0;
}

/** The small rigid motion in the plane that fits best. It turns the layers of cells at a wall with the wall. */
function rigidFit(points: readonly Vector[], values: readonly Vector[]): VectorField {
  const weights = points.map(() => 1 / points.length);
  const [centre, translation] = [points, values].map((vectors) => combination(weights, vectors));
  const turned = (point: Vector): number[] => [centre[1] - point[1], point[0] - centre[0], 0].slice(0, point.length);
  const inertia = points.reduce((sum, point) => sum + dot(turned(point), turned(point)), 0);
  const angle = inertia && points.reduce((sum, point, i) => sum + dot(turned(point), values[i]), 0) / inertia;
  return (point) => plus(translation, scaled(angle, turned(point)));
}

/**
 * Centres are added where the error is largest, in a Newton basis (Pazouki and Schaback 2011). That needs few of
 * them, and stays stable when points nearly coincide, as on the two sides of a thin blade.
 */
export function interpolateField(points: readonly Vector[], values: readonly Vector[], support: number): VectorField {
  const rigid = rigidFit(points, values);
  const errors = points.map((point, i) => minus(values[i], rigid(point)));
  const smallEnough = tolerance * values.reduce((largest, value) => Math.max(largest, norm(value)), 0);
  const novelty = new Float64Array(points.length).fill(1);
  const basis: Float64Array[] = [];
  const centres: number[] = [];
  const weights: number[][] = [];
  while (centres.length < mostCentres) {
    let [worst, size] = [-1, smallEnough];
    errors.forEach((error, i) => {
      if (novelty[i] > 1e-9 && norm(error) > size) [worst, size] = [i, norm(error)];
    });
    if (worst < 0) break;
    const column = Float64Array.from(points, (point) => wendland(point, points[worst], support));
    for (const earlier of basis) for (let i = 0; i < column.length; i++) column[i] -= earlier[worst] * earlier[i];
    const shape = column.map((value) => value / Math.sqrt(column[worst]));
    const weight = scaled(1 / shape[worst], errors[worst]);
    shape.forEach((value, i) => {
      novelty[i] -= value * value;
      weight.forEach((w, d) => (errors[i][d] -= w * value));
    });
    basis.push(shape);
    centres.push(worst);
    weights.push(weight);
  }
  // From the Newton basis back to plain radial functions.
  for (let j = centres.length - 1; j >= 0; j--) {
    for (let k = j + 1; k < centres.length; k++)
      weights[j] = minus(weights[j], scaled(basis[j][centres[k]], weights[k]));
    weights[j] = scaled(1 / basis[j][centres[j]], weights[j]);
  }
  return (point) => {
    const value = rigid(point);
    centres.forEach((centre, j) => {
      const height = wendland(point, points[centre], support);
      for (let d = 0; d < value.length; d++) value[d] += height * weights[j][d];
    });
    return value;
  };
}
