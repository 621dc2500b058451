import { between, distance, orientation, type Point } from './plane.ts';
import type { SizeField } from './size-field.ts';
import { none, triangleOf, type Triangulation } from './triangulation.ts';

/** A triangle is small enough when its circumradius is under this many sizes; an equilateral one has 0.577. */
const largestRadius = 0.74;
/** A new point keeps this many sizes from the others. */
const leastSeparation = 0.6;

/**
 * Fills a triangulation by frontal Delaunay insertion (Rebay, J. Comput. Phys. 106, 1993): each new point makes a
 * triangle of the wanted size on an edge between the finished triangles and the rest.
 */
export function fillWithTriangles(mesh: Triangulation, field: SizeField): void {
  const sizes = mesh.points.map((point) => field.at(point));
  const isSmall = (triangle: number): boolean => {
    const edge = 3 * triangle;
    const a = mesh.start(edge);
    const b = mesh.end(edge);
    const c = mesh.apex(edge);
    const radius = (distance(a, b) * distance(b, c) * distance(c, a)) / (2 * Math.abs(orientation(a, b, c)));
    const size = (sizes[mesh.starts[edge]] + sizes[mesh.starts[edge + 1]] + sizes[mesh.starts[edge + 2]]) / 3;
    return radius < largestRadius * size;
  };
  const finished = Array.from({ length: mesh.starts.length / 3 }, (_, triangle) => isSmall(triangle));
  const isFront = (edge: number): boolean =>
    !finished[triangleOf(edge)] && (mesh.twins[edge] === none || finished[triangleOf(mesh.twins[edge])]);

  // Insertions renumber edges, so each entry remembers the ends that its edge had.
  const queue: { edge: number; start: Point; end: Point }[] = [];
  const enqueue = (edge: number): void => {
    if (edge !== none && isFront(edge)) queue.push({ edge, start: mesh.start(edge), end: mesh.end(edge) });
  };
  const enqueueAround = (triangle: number): void => {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
      enqueue(finished[triangle] ? mesh.twins[edge] : edge);
  };
  mesh.starts.forEach((_, edge) => enqueue(edge));

  const tryInsertion = (edge: number): boolean => {
    const point = idealPoint(mesh, edge, field);
    const holder = point ? mesh.locate(point, triangleOf(edge)) : none;
    if (!point || holder === none) return false;
    const size = field.at(point);
    if (isCrowded(mesh, point, holder, size)) return false;
    sizes.push(size);
    const changed = mesh.insert(point, holder);
    for (const triangle of changed) finished[triangle] = isSmall(triangle);
    changed.forEach(enqueueAround);
    return true;
  };
  for (const { edge, start, end } of queue) {
    if (mesh.start(edge) !== start || mesh.end(edge) !== end || !isFront(edge) || tryInsertion(edge)) continue;
    const triangle = triangleOf(edge);
    if ([0, 1, 2].some((k) => 3 * triangle + k !== edge && tryInsertion(3 * triangle + k))) {
      enqueueAround(triangle);
      continue;
    }
    finished[triangle] = true;
    enqueueAround(triangle);
  }
}

/** On the edge's perpendicular bisector, and no farther than the circumcentre, which is clear of all points. */
function idealPoint(mesh: Triangulation, edge: number, field: SizeField): Point | undefined {
  const a = mesh.start(edge);
  const b = mesh.end(edge);
  const c = mesh.apex(edge);
  const length = distance(a, b);
  const middle = between(a, b, 0.5);
  const raised = (height: number): Point => [
    middle[0] - ((b[1] - a[1]) * height) / length,
    middle[1] + ((b[0] - a[0]) * height) / length,
  ];
  const centre =
    (length * ((a[0] - c[0]) * (b[0] - c[0]) + (a[1] - c[1]) * (b[1] - c[1]))) / (2 * orientation(a, b, c));
  if (!(centre > 0.2 * length)) return undefined;
  const size = Math.min(field.at(raised(0.43 * length)), 1.6 * length);
  return raised(Math.min(centre, Math.sqrt(Math.max(size * size - (length * length) / 4, (length * length) / 4))));
}

function isCrowded(mesh: Triangulation, point: Point, holder: number, size: number): boolean {
  for (let edge = 3 * holder; edge < 3 * holder + 3; edge++) {
    const twin = mesh.twins[edge];
    const length = distance(mesh.start(edge), mesh.end(edge));
    const least = leastSeparation * Math.min(size, 1.5 * length);
    if (distance(point, mesh.start(edge)) < least) return true;
    if (twin !== none && distance(point, mesh.apex(twin)) < least) return true;
    if (twin === none && orientation(mesh.start(edge), mesh.end(edge), point) < 0.3 * length * length) return true;
  }
  return false;
}
