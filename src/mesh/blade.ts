/** The blade that a passage's walls belong to, put together if the passage lies between two blades. */
import { minus, norm, type Vector } from '../physics/vector.ts';
import type { Facet } from './distance.ts';
import type { Dual } from './dual.ts';
import { graphOf, neighboursOf } from './graph.ts';
import { nodePosition } from './mesh.ts';
import { mover, type Periodicity } from './periodicity.ts';

export interface Blade {
  boundaries: number[];
  /** For each node of those boundaries: how many pitches on from blade 0 its own blade stands. */
  shifts: Map<number, number>;
  /** Blade 0's surface. */
  facets: Facet[];
  /** The two points farthest apart, the leading edge first. */
  ends: [Vector, Vector];
}

/** Splits quadrilaterals in two. */
export function facetsOf(faces: readonly number[][], positionOf: (node: number) => Vector): Facet[] {
  return faces
    .flatMap((face) => (face.length === 4 ? [face.slice(0, 3), face.toSpliced(1, 1)] : [face]))
    .map((face) => face.map(positionOf));
}

/** `progress` grows in the direction of the flow. */
export function findBlade(
  dual: Dual,
  boundaries: number[],
  master: Int32Array,
  periodicity: Periodicity | undefined,
  progress: (point: Vector) => number,
): Blade {
  const faces = boundaries.flatMap((boundary) => dual.outwardFaces[boundary]);
  const nodes = new Set(faces.flat());
  const sides = graphOf(
    master.length,
    faces.flatMap((face) => face.flatMap((node, k) => [node, face[(k + 1) % face.length]])),
  );
  const imageOf = new Map(
    [...nodes].filter((node) => master[node] !== node && nodes.has(master[node])).map((node) => [master[node], node]),
  );

  const shifts = new Map<number, number>();
  for (const start of nodes) {
    if (shifts.has(start)) continue;
    const found = new Map<number, number>();
    const crossings: [node: number, shift: number][] = [[start, 0]];
    for (const [entry, shift] of crossings) {
      if (found.has(entry)) continue;
      const piece = new Set([entry]);
      for (const node of piece) {
        found.set(node, shift);
        for (const other of neighboursOf(sides, node)) piece.add(other);
        if (imageOf.has(node)) crossings.push([imageOf.get(node)!, shift + 1]);
        if (imageOf.get(master[node]) === node) crossings.push([master[node], shift - 1]);
      }
    }
    const lowest = [...found.values()].reduce((a, b) => Math.min(a, b));
    for (const [node, shift] of found) shifts.set(node, shift - lowest);
  }

  const onBladeZero = (node: number): Vector => {
    const position = nodePosition(dual.mesh, node);
    return periodicity && shifts.get(node) ? mover(periodicity, -shifts.get(node)!)(position) : position;
  };
  const points = [...nodes].map(onBladeZero);
  const farthest = (from: Vector): Vector =>
    points.reduce((a, b) => (norm(minus(b, from)) > norm(minus(a, from)) ? b : a));
  const end = farthest(farthest(points[0]));
  const [leading, trailing] = [end, farthest(end)].sort((a, b) => progress(a) - progress(b));
  return { boundaries, shifts, facets: facetsOf(faces, onBladeZero), ends: [leading, trailing] };
}
