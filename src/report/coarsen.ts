/** Fewer points for the picture of a large mesh, by vertex clustering (Rossignac and Borrel 1993). */
import { boundsOf } from './cuts.ts';

export interface Coarse {
  /** The points that are kept, and for each of the old points its number among those. */
  kept: number[];
  numbers: Int32Array;
  triangles: number[];
}

/** Those on an edge that only one triangle has. */
function rimPoints(triangles: readonly number[], count: number): Set<number> {
  const edges = new Set<number>();
  triangles.forEach((a, i) => {
    const b = triangles[i % 3 === 2 ? i - 2 : i + 1];
    const key = Math.min(a, b) * count + Math.max(a, b);
    if (!edges.delete(key)) edges.add(key);
  });
  return new Set([...edges].flatMap((key) => [Math.floor(key / count), key % count]));
}

/** One point stands for each square of a grid. The rim has a finer grid, so that blades keep their shape. */
function clustered(places: readonly number[][], rim: ReadonlySet<number>, size: number): Omit<Coarse, 'triangles'> {
  const kept: number[] = [];
  const squares = new Map<string, number>();
  const numbers = Int32Array.from(places, ([x, y], point) => {
    const side = rim.has(point) ? size / 8 : size;
    const key = `${rim.has(point)} ${Math.floor(x / side)} ${Math.floor(y / side)}`;
    if (!squares.has(key)) squares.set(key, kept.push(point) - 1);
    return squares.get(key)!;
  });
  return { kept, numbers };
}

export function coarsened(places: readonly number[][], triangles: number[], most: number): Coarse {
  if (places.length <= most) return { kept: [...places.keys()], numbers: Int32Array.from(places.keys()), triangles };
  const rim = rimPoints(triangles, places.length);
  const [left, bottom, right, top] = boundsOf(places);
  // A far field makes the box large, so the squares start far smaller than an even spread would ask.
  let size = Math.sqrt(((right - left) * (top - bottom)) / most) / 256;
  let clusters = clustered(places, rim, size);
  while (clusters.kept.length > most)
    clusters = clustered(places, rim, (size *= Math.max(1.2, Math.sqrt(clusters.kept.length / most))));
  const remaining: number[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = triangles.slice(at, at + 3).map((point) => clusters.numbers[point]);
    if (new Set(corners).size === 3) remaining.push(...corners);
  }
  return { ...clusters, triangles: remaining };
}
