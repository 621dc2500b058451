import { dot, minus, norm, type Vector } from '../physics/vector.ts';

/** A unit vector that no grid line is likely to be square to. */
const slant = [0.6443, 0.5391, 0.5424];
/** A crowd of points at one place must not take quadratic time. */
const mostNeighbours = 2000;

/** Visits the pairs of points that lie within the reach of both, by a sweep along one direction. */
export function eachNearPair(
  points: readonly Vector[],
  reaches: ArrayLike<number>,
  visit: (a: number, b: number) => void,
): void {
  const keys = points.map((point) => dot(point, slant));
  const order = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
  order.forEach((a, i) => {
    const last = Math.min(order.length, i + mostNeighbours);
    for (let j = i + 1; j < last && keys[order[j]] - keys[a] <= reaches[a]; j++) {
      const b = order[j];
      const reach = Math.min(reaches[a], reaches[b]);
      if (Math.abs(points[a][0] - points[b][0]) <= reach && norm(minus(points[a], points[b])) <= reach) visit(a, b);
    }
  });
}
