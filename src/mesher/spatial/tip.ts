/** The cells that fill a blade's section, for the gap over its tip. */
import { fillWithTriangles } from '../frontal.ts';
import { advance, between, crossings, cyclic, distance, heading, orientation, type Point, turn } from '../plane.ts';
import { SizeField } from '../size-field.ts';
import { smoothTriangles } from '../smoothing.ts';
import { Triangulation } from '../triangulation.ts';

export interface Cap {
  /** The wall's nodes come first, in their order. */
  points: Point[];
  cells: number[][];
}

/** Layers take up at most this share of the way to the middle of the blade. */
const deepest = 0.55;
const sharpCorner = 1.2;

/** The radius of the largest circle inside the wall that touches it at node i. */
function inscribedRadius(wall: readonly Point[], i: number, normal: number): number {
  const [foot, nx, ny] = [wall[i], Math.cos(normal), Math.sin(normal)];
  let least = Infinity;
  for (let side = i + 1; side < i + wall.length - 1; side++)
    for (let k = 0; k <= 8; k++) {
      const point = between(cyclic(wall, side), cyclic(wall, side + 1), k / 8);
      const depth = (point[0] - foot[0]) * nx + (point[1] - foot[1]) * ny;
      if (depth > 0) least = Math.min(least, distance(point, foot) ** 2 / (2 * depth));
    }
  return least;
}

/** `wall` runs counter-clockwise. Layers from `firstHeight` mirror those outside, so that sizes do not jump at the rim. */
export function meshCap(wall: readonly Point[], firstHeight: number | undefined, growth: number): Cap {
  const rays = wall.map((foot, i) => {
    const [before, after] = [cyclic(wall, i - 1), cyclic(wall, i + 1)];
    const normal = heading(before, foot) + (Math.PI + turn(before, foot, after)) / 2;
    const width = (distance(before, foot) + distance(foot, after)) / 2;
    const room = turn(before, foot, after) > sharpCorner ? 0 : inscribedRadius(wall, i, normal);
    // The triangles between the layers of the two sides must not be flat.
    const limit = Math.min(deepest * room, room - 0.12 * width);
    const ray = [foot];
    for (let step = firstHeight ?? Infinity, depth = step; depth < limit && step < 0.6 * width; depth += step *= growth)
      ray.push(advance(foot, normal, depth));
    return ray;
  });
  const isSound = (i: number): boolean => {
    const [one, next] = [rays[i], cyclic(rays, i + 1)];
    const k = Math.min(one.length, next.length) - 1;
    return k === 0 || (orientation(one[k - 1], next[k], one[k]) > 0 && orientation(next[k - 1], next[k], one[k]) > 0);
  };
  for (let changed = true; changed;) {
    const clashes = new Set(crossings(rays.map((ray) => ray.at(-1)!)).flat());
    changed = false;
    rays.forEach((ray, i) => {
      const beside = [cyclic(rays, i - 1).length, cyclic(rays, i + 1).length];
      const isTooDeep = ray.length > Math.min(Math.min(...beside) + 1, Math.max(...beside));
      const isFaulty = [i, (i || rays.length) - 1].some((side) => clashes.has(side) || !isSound(side));
      if (ray.length > 1 && (isTooDeep || isFaulty)) changed = Boolean(ray.pop());
    });
  }

  const points = [...wall];
  const columns = rays.map((ray, i) => [i, ...ray.slice(1).map((point) => points.push(point) - 1)]);
  const cells = columns.flatMap((one, i) => {
    const next = cyclic(columns, i + 1);
    return Array.from({ length: Math.max(one.length, next.length) - 1 }, (_, k) =>
      [one[k], next[k], next[k + 1], one[k + 1]].filter((node) => node !== undefined),
    );
  });
  const front = columns.map((column) => column.at(-1)!);
  const loop = front.map((node) => points[node]);
  const sources = loop.map((a, i) => ({
    at: between(a, cyclic(loop, i + 1), 0.5),
    size: distance(a, cyclic(loop, i + 1)),
  }));
  const field = new SizeField(growth - 1, 1.01 * Math.max(...sources.map(({ size }) => size)));
  field.add(sources);
  const triangles = new Triangulation([loop]);
  fillWithTriangles(triangles, field);
  smoothTriangles(triangles);
  const nodes = triangles.starts.map((k) => front[k] ?? points.length + k - front.length);
  for (let edge = 0; edge < nodes.length; edge += 3) cells.push(nodes.slice(edge, edge + 3));
  return { points: points.concat(triangles.points.slice(front.length)), cells };
}
