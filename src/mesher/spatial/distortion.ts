/** How far the cells of a plane mesh are from the shapes that they were made with. */
import { elementNodes, type Mesh } from '../../mesh/mesh.ts';

/** The share of a change of size in the distortion; the rest is the change of shape. */
const sizeShare = 0.1;

export class Distortion {
  /** Three nodes each: every triangle, and every corner of a quadrilateral. */
  readonly corners: Int32Array;
  /** The inverse of the 2 by 2 matrix of each corner's two sides, as made. */
  private readonly inverses: Float64Array;

  constructor({ cells, coordinates: x }: Mesh) {
    this.corners = Int32Array.from(
      [...cells.shapes.keys()].flatMap((cell) => {
        const nodes = [...elementNodes(cells, cell)];
        if (nodes.length === 3) return nodes;
        return nodes.flatMap((node, k) => [node, nodes[(k + 1) % 4], nodes[(k + 3) % 4]]);
      }),
    );
    this.inverses = new Float64Array((4 * this.corners.length) / 3);
    for (let t = 0; 3 * t < this.corners.length; t++) {
      const [a, b, c] = this.corners.subarray(3 * t, 3 * t + 3).map((node) => 2 * node);
      const [ux, uy, vx, vy] = [x[b] - x[a], x[b + 1] - x[a + 1], x[c] - x[a], x[c + 1] - x[a + 1]];
      this.inverses.set(
        [vy, -vx, -uy, ux].map((entry) => entry / (ux * vy - uy * vx)),
        4 * t,
      );
    }
  }

  /**
   * The sum over the corners of the square of |J|^2 / (2 det J) blended with (det J + 1 / det J) / 2 (Garanzha 2000),
   * which is infinite once a cell folds. Small cells count as much as large ones, so they keep their shape best.
   * `stiffness` gets the size of each corner's second derivative by J.
   */
  at(x: Float64Array, gradient?: Float64Array, stiffness?: Float64Array): number {
    const { corners, inverses } = this;
    gradient?.fill(0);
    let total = 0;
    for (let t = 0; 3 * t < corners.length; t++) {
      const a = 2 * corners[3 * t];
      const b = 2 * corners[3 * t + 1];
      const c = 2 * corners[3 * t + 2];
      const bx = inverses[4 * t];
      const by = inverses[4 * t + 1];
      const cx = inverses[4 * t + 2];
      const cy = inverses[4 * t + 3];
      const xx = (x[b] - x[a]) * bx + (x[c] - x[a]) * cx;
      const xy = (x[b] - x[a]) * by + (x[c] - x[a]) * cy;
      const yx = (x[b + 1] - x[a + 1]) * bx + (x[c + 1] - x[a + 1]) * cx;
      const yy = (x[b + 1] - x[a + 1]) * by + (x[c + 1] - x[a + 1]) * cy;
      const det = xx * yy - xy * yx;
      if (!(det > 0)) return Infinity;
      const shape = ((1 - sizeShare) * (xx * xx + xy * xy + yx * yx + yy * yy)) / (2 * det);
      const value = shape + (sizeShare * (det + 1 / det)) / 2;
      total += value * value;
      if (stiffness) stiffness[t] = (2 * value * value) / det;
      if (!gradient) continue;
      const byEntry = (2 * value * (1 - sizeShare)) / det;
      const byDet = 2 * value * ((sizeShare * (1 - 1 / (det * det))) / 2 - shape / det);
      for (let d = 0; d < 2; d++) {
        const alongX = d ? byEntry * yx - byDet * xy : byEntry * xx + byDet * yy;
        const alongY = d ? byEntry * yy + byDet * xx : byEntry * xy - byDet * yx;
        const onB = alongX * bx + alongY * by;
        const onC = alongX * cx + alongY * cy;
        gradient[a + d] -= onB + onC;
        gradient[b + d] += onB;
        gradient[c + d] += onC;
      }
    }
    return total;
  }

  /** Visits the entries of the Laplacian with the given stiffnesses, which stands in for the second derivative. */
  eachCoupling(stiffness: Float64Array, visit: (node: number, other: number, value: number) => void): void {
    const { corners, inverses } = this;
    const [x, y] = [new Float64Array(3), new Float64Array(3)];
    for (let t = 0; t < stiffness.length; t++) {
      for (let k = 1; k < 3; k++) {
        x[k] = inverses[4 * t + 2 * k - 2];
        y[k] = inverses[4 * t + 2 * k - 1];
      }
      x[0] = -x[1] - x[2];
      y[0] = -y[1] - y[2];
      for (let i = 0; i < 3; i++)
        for (let j = 0; j < 3; j++)
          visit(corners[3 * t + i], corners[3 * t + j], stiffness[t] * (x[i] * x[j] + y[i] * y[j]));
    }
  }
}
