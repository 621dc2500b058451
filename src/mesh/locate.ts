/** The cell that a point lies in. */
import { combination, dot, inverse, minus, type Vector } from '../physics/vector.ts';
import { elementNodes, nodePosition, type Mesh } from './mesh.ts';
import { shapes } from './shapes.ts';

/** A point this far outside a cell, as a fraction of its size, counts as on it. */
const slack = 1e-6;

function isInBox({ dimension, coordinates, cells }: Mesh, cell: number, point: Vector): boolean {
  for (let d = 0; d < dimension; d++) {
    let [low, high] = [Infinity, -Infinity];
    for (let k = cells.offsets[cell]; k < cells.offsets[cell + 1]; k++) {
      const x = coordinates[cells.nodes[k] * dimension + d];
      if (x < low) low = x;
      if (x > high) high = x;
    }
    if (point[d] < low - slack * (high - low) || point[d] > high + slack * (high - low)) return false;
  }
  return true;
}

/** Simplices that fill a cell, round its centre and those of its faces. Each corner is weights of the cell's nodes. */
function simplicesOf(shape: number): number[][][] {
  const { nodes, faces, dimension } = shapes[shape];
  const all = Array.from({ length: nodes }, (_, k) => k);
  const meanOf = (corners: readonly number[]): number[] => all.map((k) => Number(corners.includes(k)) / corners.length);
  const pieces =
    dimension === 2
      ? faces.map(([a, b]) => [[a], [b], all])
      : faces.flatMap((face) => face.map((a, k) => [[a], [face[(k + 1) % face.length]], face, all]));
  return pieces.map((piece) => piece.map(meanOf));
}

/** The weights of nodes that give the point, and any linear field at it. None outside the mesh. */
export function locate(mesh: Mesh, point: Vector): { nodes: number[]; weights: number[] } | undefined {
  for (let cell = 0; cell < mesh.cells.shapes.length; cell++) {
    if (!isInBox(mesh, cell, point)) continue;
    const nodes = [...elementNodes(mesh.cells, cell)];
    const positions = nodes.map((node) => nodePosition(mesh, node));
    for (const simplex of simplicesOf(mesh.cells.shapes[cell])) {
      const [origin, ...others] = simplex.map((weights) => combination(weights, positions));
      const edges = point.map((_, d) => others.map((corner) => corner[d] - origin[d]));
      const shares = inverse(edges).map((row) => dot(row, minus(point, origin)));
      shares.unshift(1 - shares.reduce((a, b) => a + b));
      if (shares.every((share) => share >= -slack)) return { nodes, weights: combination(shares, simplex) };
    }
  }
  return undefined;
}
