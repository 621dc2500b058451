/** The gradient of a velocity field on a 3D mesh, and the swirl that it holds. */
import { nodeCount, type Mesh } from '../mesh/mesh.ts';
import { shapes } from '../mesh/shapes.ts';
import { chunks, cross, inverse, norm, type Vector } from '../physics/vector.ts';

/** An edge comes once for each cell that has it. */
function eachEdge({ cells }: Mesh, visit: (a: number, b: number) => void): void {
  for (let cell = 0; cell < cells.shapes.length; cell++) {
    const first = cells.offsets[cell];
    for (const face of shapes[cells.shapes[cell]].faces)
      for (let k = 0; k < face.length; k++) {
        const next = face[(k + 1) % face.length];
        if (face[k] < next) visit(cells.nodes[first + face[k]], cells.nodes[first + next]);
      }
  }
}

/** [node][component][direction], by least squares along the edges, which is exact for a linear field on any cells. */
export function velocityGradients(mesh: Mesh, velocity: ArrayLike<number>): Float64Array {
  const { coordinates } = mesh;
  const moments = new Float64Array(9 * nodeCount(mesh));
  const gradients = new Float64Array(moments.length);
  const edge = new Float64Array(3);
  eachEdge(mesh, (a, b) => {
    for (let d = 0; d < 3; d++) edge[d] = coordinates[3 * b + d] - coordinates[3 * a + d];
    const weight = 1 / (edge[0] ** 2 + edge[1] ** 2 + edge[2] ** 2);
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++) {
        const moment = weight * edge[i] * edge[j];
        const change = weight * (velocity[3 * b + i] - velocity[3 * a + i]) * edge[j];
        moments[9 * a + 3 * i + j] += moment;
        moments[9 * b + 3 * i + j] += moment;
        gradients[9 * a + 3 * i + j] += change;
        gradients[9 * b + 3 * i + j] += change;
      }
  });
  for (let at = 0; at < moments.length; at += 9) {
    const rowAt = (first: number): number[] => [moments[first], moments[first + 1], moments[first + 2]];
    const [x, y, z] = inverse([rowAt(at), rowAt(at + 3), rowAt(at + 6)]);
    for (let row = at; row < at + 9; row += 3) {
      const [u, v, w] = [gradients[row], gradients[row + 1], gradients[row + 2]];
      for (let d = 0; d < 3; d++) gradients[row + d] = u * x[d] + v * y[d] + w * z[d];
    }
  }
  return gradients;
}

/** The real ones, and the imaginary part of any complex pair. */
export interface Eigenvalues {
  real: number[];
  imaginary: number;
}

/** Of a 3 by 3 matrix, given row by row: by Cardano's formula, or Viète's where all three are real. */
export function eigenvalues(m: ArrayLike<number>): Eigenvalues {
  const mean = (m[0] + m[4] + m[8]) / 3;
  const [a, b, c] = [m[0] - mean, m[4] - mean, m[8] - mean];
  // Less their mean, they are the roots of x^3 + 3 p x - 2 q.
  const p = (a * b + b * c + c * a - m[1] * m[3] - m[2] * m[6] - m[5] * m[7]) / 3;
  const q = (a * (b * c - m[5] * m[7]) - m[1] * (m[3] * c - m[5] * m[6]) + m[2] * (m[3] * m[7] - b * m[6])) / 2;
  const discriminant = q * q + p * p * p;
  if (discriminant > 0) {
    const u = Math.cbrt(q + (q < 0 ? -1 : 1) * Math.sqrt(discriminant));
    return { real: [mean + u - p / u], imaginary: (Math.sqrt(3) / 2) * Math.abs(u + p / u) };
  }
  const radius = Math.sqrt(-p);
  const angle = radius > 0 ? Math.acos(Math.max(-1, Math.min(1, q / radius ** 3))) : 0;
  return { real: [0, 1, 2].map((k) => mean + 2 * radius * Math.cos((angle + 2 * Math.PI * k) / 3)), imaginary: 0 };
}

/** What a singular matrix of three rows takes to zero. It is not of unit length, and vanishes where the rank is 1. */
export function nullVector(rows: readonly Vector[]): number[] {
  return rows
    .map((row, i) => cross(row, rows[(i + 1) % 3]))
    .reduce((best, other) => (norm(other) > norm(best) ? other : best));
}

/** The direction about which streamlines wind, of either sense and any length: the real eigenvector. */
export function swirlAxis(gradient: Vector): number[] {
  const [stretch] = eigenvalues(gradient).real;
  return nullVector(
    chunks(
      gradient.map((value, i) => (i % 4 ? value : value - stretch)),
      3,
    ),
  );
}

/** The rate at which streamlines wind about their axis, in rad/s. Shear and strain have none. */
export function swirlRate(gradient: ArrayLike<number>): number {
  return eigenvalues(gradient).imaginary;
}
