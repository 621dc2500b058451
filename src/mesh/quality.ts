import { dot, minus, norm } from '../physics/vector.ts';
import { elementNodes, nodePosition, type Mesh } from './mesh.ts';
import { shapes } from './shapes.ts';

export interface MeshQuality {
  /** Between neighbouring sides of a cell, or of its faces, in degrees. */
  smallestAngle: number;
  largestAngle: number;
  /** Of two such sides. */
  largestAspectRatio: number;
}

export function meshQuality(mesh: Mesh): MeshQuality {
  let [leastCosine, greatestCosine, largestAspectRatio] = [1, -1, 1];
  mesh.cells.shapes.forEach((shape, cell) => {
    const corners = Array.from(elementNodes(mesh.cells, cell), (node) => nodePosition(mesh, node));
    const polygons = mesh.dimension === 2 ? [corners] : shapes[shape].faces.map((face) => face.map((k) => corners[k]));
    for (const polygon of polygons)
      polygon.forEach((corner, k) => {
        const [a, b] = [polygon.at(k - 1)!, polygon[(k + 1) % polygon.length]].map((other) => minus(other, corner));
        const cosine = dot(a, b) / (norm(a) * norm(b));
        leastCosine = Math.min(leastCosine, cosine);
        greatestCosine = Math.max(greatestCosine, cosine);
        largestAspectRatio = Math.max(largestAspectRatio, norm(a) / norm(b), norm(b) / norm(a));
      });
  });
  const angle = (cosine: number): number => (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
  return { smallestAngle: angle(greatestCosine), largestAngle: angle(leastCosine), largestAspectRatio };
}
