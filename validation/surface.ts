/** Values along the first row's blade. */
import { nearestOnPath } from '../src/mesher/plane.ts';
import { cross, dot, minus, norm } from '../src/physics/vector.ts';
import type { Solution } from '../src/solution/solution.ts';
import { elementNodes } from '../src/mesh/mesh.ts';
import type { Point } from './measures.ts';

function positionOf({ rows: [{ blade }] }: Solution, face: number): Point {
  return [blade!.positions[2 * face], blade!.positions[2 * face + 1]];
}

/** Against x, which rises. */
export function alongX(solution: Solution, values: Float64Array): Point[] {
  return Array.from(values, (value, face): Point => [positionOf(solution, face)[0], value]).sort(([a], [b]) => a - b);
}

/** The faces of a closed blade in their order round it, the first of them once more at the end. */
function faceLoop({ rows: [{ mesh, boundaryKinds, blade }] }: Solution): number[] {
  const { faces } = mesh.boundaries[boundaryKinds.indexOf('blade')];
  const next = new Map(Array.from(faces.shapes, (_, f) => [...elementNodes(faces, f)] as [number, number]));
  const nodes = [blade!.nodes[0]];
  while (nodes.length <= next.size) nodes.push(next.get(nodes.at(-1)!)!);
  return nodes.map((node) => blade!.nodes.indexOf(node));
}

/** Against the fraction of the chord: on the side to the left of the chord, then on that to its right. */
export function alongChord(solution: Solution, valueAt: (face: number) => number): [upper: Point[], lower: Point[]] {
  const { leadingEdge, trailingEdge } = solution.summary.rows[0].reference;
  const chord = minus(trailingEdge, leadingEdge);
  const loop = faceLoop(solution).slice(1);
  const offsets = loop.map((face) => minus(positionOf(solution, face), leadingEdge));
  const fractions = offsets.map((offset) => dot(offset, chord) / dot(chord, chord));
  const [nose, tail] = [Math.min, Math.max].map((pick) => fractions.indexOf(pick(...fractions)));
  const [upper, lower] = [1, loop.length - 1]
    .map((step) => {
      const side = [nose];
      while (side.at(-1) !== tail) side.push((side.at(-1)! + step) % loop.length);
      return { side, height: side.reduce((sum, k) => sum + cross(chord, offsets[k])[2], 0) / side.length };
    })
    .sort((a, b) => b.height - a.height)
    .map(({ side }) => side.map((k): Point => [fractions[k], valueAt(loop[k])]));
  return [upper, lower];
}

/** Against x, once round the blade. */
export function roundBlade(solution: Solution, values: Float64Array): Point[] {
  return faceLoop(solution).map((face) => [positionOf(solution, face)[0], values[face]]);
}

/** At the point of the wall that is nearest to `tap`. */
export function atTap(solution: Solution, values: Float64Array, tap: Point): number {
  const loop = faceLoop(solution);
  const sides = loop.slice(1).map((face, k) => {
    const [a, b] = [positionOf(solution, loop[k]), positionOf(solution, face)];
    const foot = nearestOnPath([a, b], tap);
    const share = norm(minus(foot, a)) / norm(minus(b, a));
    return { gap: norm(minus(foot, tap)), value: (1 - share) * values[loop[k]] + share * values[face] };
  });
  return sides.reduce((best, side) => (side.gap < best.gap ? side : best)).value;
}
