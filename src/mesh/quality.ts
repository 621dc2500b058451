import type { Mesh } from './mesh.ts';
import { shapes } from './shapes.ts';

export interface MeshQuality {
  /** Between neighbouring sides of a cell, or of its faces, in degrees. */
  smallestAngle: number;
  largestAngle: number;
  /** Of two such sides. */
  largestAspectRatio: number;
}

/** In plain loops, as `check` takes meshes of many millions of cells. */
export function meshQuality({ cells, coordinates, dimension }: Mesh): MeshQuality {
  let [leastCosine, greatestCosine, largestAspectRatio] = [1, -1, 1];
  const visitCorner = (before: number, corner: number, after: number): void => {
    let aa = 0;
    let ab = 0;
    let bb = 0;
    for (let d = 0; d < dimension; d++) {
      const a = coordinates[before * dimension + d] - coordinates[corner * dimension + d];
      const b = coordinates[after * dimension + d] - coordinates[corner * dimension + d];
      aa += a * a;
      ab += a * b;
      bb += b * b;
    }
    const cosine = ab / Math.sqrt(aa * bb);
    if (cosine < leastCosine) leastCosine = cosine;
    if (cosine > greatestCosine) greatestCosine = cosine;
    const ratio = Math.sqrt(aa > bb ? aa / bb : bb / aa);
    if (ratio > largestAspectRatio) largestAspectRatio = ratio;
  };
  const { nodes, offsets } = cells;
  cells.shapes.forEach((shape, cell) => {
    const first = offsets[cell];
    const { faces } = shapes[shape];
    for (const polygon of dimension === 2 ? [faces.map(([corner]) => corner)] : faces)
      for (let k = 0, n = polygon.length; k < n; k++)
        visitCorner(
          nodes[first + polygon[k]],
          nodes[first + polygon[(k + 1) % n]],
          nodes[first + polygon[(k + 2) % n]],
        );
  });
  const angle = (cosine: number): number => (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
  return { smallestAngle: angle(greatestCosine), largestAngle: angle(leastCosine), largestAspectRatio };
}
