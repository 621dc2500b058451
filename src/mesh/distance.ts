/** Distance to a surface of segments or triangles, through a tree of bounding boxes. */
import { combination, type Vector } from '../physics/vector.ts';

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
  let along = 0;
  let length = 0;
  for (let d = 0; d < point.length; d++) {
    along += (point[d] - a[d]) * (b[d] - a[d]);
    length += (b[d] - a[d]) ** 2;
  }
  const fraction = length > 0 ? Math.min(1, Math.max(0, along / length)) : 0;
  let sum = 0;
  for (let d = 0; d < point.length; d++) sum += (point[d] - a[d] - fraction * (b[d] - a[d])) ** 2;
  return sum;
}

/** Without allocation: a 3D mesh asks this tens of millions of times. */
function facetDistanceSquared(point: Vector, facet: Facet): number {
  const a = facet[0];
  const b = facet[1];
  if (facet.length === 2) return segmentDistanceSquared(point, a, b);
  const c = facet[2];
  let uu = 0;
  let uv = 0;
  let vv = 0;
  let up = 0;
  let vp = 0;
  for (let d = 0; d < 3; d++) {
    const u = b[d] - a[d];
    const v = c[d] - a[d];
    uu += u * u;
    uv += u * v;
    vv += v * v;
    up += u * (point[d] - a[d]);
    vp += v * (point[d] - a[d]);
  }
  const s = (vv * up - uv * vp) / (uu * vv - uv * uv);
  const t = (uu * vp - uv * up) / (uu * vv - uv * uv);
  if (s > 0 && t > 0 && s + t < 1) {
    let sum = 0;
    for (let d = 0; d < 3; d++) sum += (point[d] - a[d] - s * (b[d] - a[d]) - t * (c[d] - a[d])) ** 2;
    return sum;
  }
  return Math.min(
    segmentDistanceSquared(point, a, b),
    segmentDistanceSquared(point, b, c),
    segmentDistanceSquared(point, c, a),
  );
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
