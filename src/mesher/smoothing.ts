import { advance, distance, type Point } from './plane.ts';
import { nextEdge, none, previousEdge, type Triangulation } from './triangulation.ts';

/** Nodes with a triangle below this quality (angles of about 38 degrees) get a search for a better place. */
const poorQuality = 0.86;

/** Brings the triangles closer to equilateral, by swapping edges and moving the inner nodes. */
export function smoothTriangles(mesh: Triangulation): void {
  for (let round = 0; round < 3; round++) {
    if (round === 1) evenOutDegrees(mesh);
    else mesh.restoreDelaunay();
    const rings = neighbourRings(mesh);
    for (let sweep = 0; sweep < 3; sweep++)
      rings.forEach((ring, k) => centre(mesh.points, mesh.boundaryCount + k, ring));
  }
  for (let round = 0; round < 2; round++) {
    mesh.restoreDelaunay();
    neighbourRings(mesh).forEach((ring, k) => mendWorst(mesh.points, mesh.boundaryCount + k, ring));
  }
}

/** Area over the sum of the squared sides, scaled to 1 for an equilateral triangle; negative for an inverted one. */
function quality(a: Point, b: Point, c: Point): number {
  const ux = b[0] - a[0];
  const uy = b[1] - a[1];
  const vx = c[0] - a[0];
  const vy = c[1] - a[1];
  return (Math.sqrt(3) * (ux * vy - uy * vx)) / (ux * ux + uy * uy + vx * vx + vy * vy - ux * vx - uy * vy);
}

function worstQuality(points: Point[], hub: Point, ring: number[]): number {
  let worst = 1;
  for (let k = 0; k < ring.length; k++) {
    worst = Math.min(worst, quality(hub, points[ring[k]], points[ring[k + 1 < ring.length ? k + 1 : 0]]));
  }
  return worst;
}

/** The neighbours of each inner node, counter-clockwise. */
function neighbourRings({ points, starts, twins, boundaryCount }: Triangulation): number[][] {
  const leaving = new Int32Array(points.length);
  starts.forEach((node, edge) => (leaving[node] = edge));
  return Array.from(leaving.subarray(boundaryCount), (first) => {
    const ring: number[] = [];
    let edge = first;
    do {
      ring.push(starts[nextEdge(edge)]);
      edge = twins[previousEdge(edge)];
    } while (edge !== first);
    return ring;
  });
}

/** Laplacian smoothing, unless it spoils a triangle. */
function centre(points: Point[], node: number, ring: number[]): void {
  let x = 0;
  let y = 0;
  for (const neighbour of ring) {
    x += points[neighbour][0];
    y += points[neighbour][1];
  }
  const middle: Point = [x / ring.length, y / ring.length];
  const worst = worstQuality(points, middle, ring);
  if (worst > 0.7 || worst > worstQuality(points, points[node], ring)) points[node] = middle;
}

/** A pattern search for the place that makes the node's worst triangle best. */
function mendWorst(points: Point[], node: number, ring: number[]): void {
  let best = worstQuality(points, points[node], ring);
  let step = 0.1 * distance(points[node], points[ring[0]]);
  for (let sweep = 0; sweep < 6 && best < poorQuality; sweep++, step *= 0.6) {
    for (let k = 0; k < 6; k++) {
      const trial = advance(points[node], ((k + sweep / 2) * Math.PI) / 3, step);
      const worst = worstQuality(points, trial, ring);
      if (worst > best) [best, points[node]] = [worst, trial];
    }
  }
}

/** Swaps edges to bring each node nearer to one triangle for every 60 degrees. */
function evenOutDegrees(mesh: Triangulation): void {
  const { starts, twins, points } = mesh;
  const excess = new Float64Array(points.length).fill(-6, mesh.boundaryCount);
  starts.forEach((node, edge) => {
    excess[node]++;
    if (node >= mesh.boundaryCount) return;
    const [a, b, c] = [
      distance(mesh.end(edge), mesh.apex(edge)),
      distance(points[node], mesh.end(edge)),
      distance(points[node], mesh.apex(edge)),
    ];
    excess[node] -= Math.acos((b * b + c * c - a * a) / (2 * b * c)) / (Math.PI / 3);
  });
  twins.forEach((twin, edge) => {
    if (twin === none || twin < edge) return;
    const [a, b, c, d] = [starts[edge], starts[twin], starts[previousEdge(edge)], starts[previousEdge(twin)]];
    // The swap changes the sum of the squared excesses by 4 - 2 (a + b - c - d).
    if (excess[a] + excess[b] - excess[c] - excess[d] < 2.5) return;
    if (Math.min(quality(points[a], points[d], points[c]), quality(points[d], points[b], points[c])) < 0.4) return;
    mesh.flip(edge);
    excess[a]--;
    excess[b]--;
    excess[c]++;
    excess[d]++;
  });
}
