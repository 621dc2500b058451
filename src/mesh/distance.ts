/** Distance to a surface of segments or triangles, through a tree of bounding boxes. */
import { combination, cross, dot, minus, norm, type Vector } from '../physics/vector.ts';

/** The corners of a segment or a triangle. */
export type Facet = readonly Vector[];

interface Branch {
  low: number[];
  high: number[];
  facets: Facet[];
  children: Branch[];
}

const leafSize = 4;

function segmentDistanceSquared(point: Vector, a: Vector, b: Vector): number {
  let [along, length] = [0, 0];
  for (let d = 0; d < point.length; d++) {
    along += (point[d] - a[d]) * (b[d] - a[d]);
    length += (b[d] - a[d]) ** 2;
  }
  const fraction = length > 0 ? Math.min(1, Math.max(0, along / length)) : 0;
  let sum = 0;
  for (let d = 0; d < point.length; d++) sum += (point[d] - a[d] - fraction * (b[d] - a[d])) ** 2;
  return sum;
}

function facetDistanceSquared(point: Vector, facet: Facet): number {
  if (facet.length === 2) return segmentDistanceSquared(point, facet[0], facet[1]);
  const normal = cross(minus(facet[1], facet[0]), minus(facet[2], facet[0]));
  const sides = facet.map((corner, k) => [corner, facet[(k + 1) % 3]]);
  if (sides.every(([a, b]) => dot(cross(minus(b, a), minus(point, a)), normal) > 0))
    return (dot(minus(point, facet[0]), normal) / norm(normal)) ** 2;
  return Math.min(...sides.map(([a, b]) => segmentDistanceSquared(point, a, b)));
}

function grow(facets: Facet[], dimension: number): Branch {
  const [low, high] = [Infinity, -Infinity].map((bound) => Array<number>(dimension).fill(bound));
  for (const facet of facets)
    for (const corner of facet)
      corner.forEach((x, d) => {
        low[d] = Math.min(low[d], x);
        high[d] = Math.max(high[d], x);
      });
  if (facets.length <= leafSize) return { low, high, facets, children: [] };
  const sizes = combination([1, -1], [high, low]);
  const axis = sizes.indexOf(Math.max(...sizes));
  facets.sort((a, b) => a[0][axis] + a[1][axis] - b[0][axis] - b[1][axis]);
  const halves = [facets.slice(0, facets.length >> 1), facets.slice(facets.length >> 1)];
  return { low, high, facets: [], children: halves.map((half) => grow(half, dimension)) };
}

function boxDistanceSquared(point: Vector, { low, high }: Branch): number {
  let sum = 0;
  for (let d = 0; d < point.length; d++) sum += Math.max(low[d] - point[d], point[d] - high[d], 0) ** 2;
  return sum;
}

export interface Nearest {
  /** Squared while the search goes on. */
  distance: number;
  facet?: Facet;
}

function search(branch: Branch, point: Vector, best: Nearest): void {
  for (const facet of branch.facets) {
    const distance = facetDistanceSquared(point, facet);
    if (distance < best.distance) Object.assign(best, { distance, facet });
  }
  if (branch.children.length === 0) return;
  const first = boxDistanceSquared(point, branch.children[0]);
  const second = boxDistanceSquared(point, branch.children[1]);
  if (Math.min(first, second) < best.distance) search(branch.children[first < second ? 0 : 1], point, best);
  if (Math.max(first, second) < best.distance) search(branch.children[first < second ? 1 : 0], point, best);
}

/** The function that finds the nearest of `facets` to a point, if one is nearer than `limit`. */
export function nearestOf(facets: readonly Facet[], dimension: number): (point: Vector, limit?: number) => Nearest {
  const root = grow([...facets], dimension);
  return (point, limit = Infinity) => {
    const best: Nearest = { distance: limit * limit };
    search(root, point, best);
    return { distance: best.facet ? Math.sqrt(best.distance) : limit, facet: best.facet };
  };
}

/** The function that gives a point's distance from `facets`, or `limit` if that is less. */
export function distanceTo(facets: readonly Facet[], dimension: number): (point: Vector, limit?: number) => number {
  const nearest = nearestOf(facets, dimension);
  return (point, limit) => nearest(point, limit).distance;
}
