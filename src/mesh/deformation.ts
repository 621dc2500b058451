/** How the nodes of a passage follow its blade and the neighbouring blades. */
import { minus, norm, scaled, type Vector } from '../physics/vector.ts';
import { facetsOf, type Blade } from './blade.ts';
import { distanceTo, type Facet } from './distance.ts';
import type { Dual } from './dual.ts';
import { nodeCount, nodePosition } from './mesh.ts';
import { mover, rotationMatrix, stationOf, transformed, type Periodicity } from './periodicity.ts';
import type { VectorField } from './radial-basis.ts';

/** Blade 0 moves by the sum of `shapes`, each times its factor at the angle omega t. */
export interface BladeMotion {
  shapes: VectorField[];
  factors(angle: number): number[];
  /** The first-order part of each factor, which goes with cos(omega t). */
  slopes: number[];
}

/** The displacement of the passage's nodes in each shape of one blade, while all other blades stand still. */
export interface BladeInfluence {
  blade: number;
  shapes: Float64Array[];
}

/** An isolated blade drags the mesh along for this many chords. A far field that moved would spoil convergence. */
const isolatedReach = 4;

/**
 * Each shape fades with the distance from its blade, to nothing at every other boundary and within one pitch.
 * Near the wall the fade is flat, so the cells there move with the blade.
 */
export function bladeInfluences(
  dual: Dual,
  blade: Blade,
  fixedBoundaries: readonly number[],
  shapes: readonly VectorField[],
  periodicity?: Periodicity,
): BladeInfluence[] {
  const { mesh } = dual;
  const { dimension } = mesh;
  const chord = norm(minus(...blade.ends));
  const pitchLength =
    periodicity && periodicity.pitch * Math.max(...blade.ends.map((end) => stationOf(periodicity, end).scale));
  const reach = Math.min(isolatedReach * chord, pitchLength ?? Infinity);
  const moveBy = (pitches: number): ((point: Vector) => Vector) =>
    periodicity ? mover(periodicity, pitches) : (point) => point;
  const copies = (facets: Facet[], shifts: number[]): Facet[] =>
    shifts.map(moveBy).flatMap((move) => facets.map((facet) => facet.map(move)));
  const around = (count: number): number[] =>
    periodicity ? Array.from({ length: 2 * count + 1 }, (_, j) => j - count) : [0];
  // A staggered blade reaches past several of its neighbours; in an annulus, no farther than half-way round.
  const halfTurn = periodicity?.kind === 'annular' ? Math.floor(Math.PI / periodicity.pitch - 0.25) : Infinity;
  const neighbours = around(Math.min(halfTurn, 2 + Math.ceil(chord / (pitchLength ?? Infinity))));

  const fixed = facetsOf(
    fixedBoundaries.flatMap((boundary) => dual.outwardFaces[boundary]),
    (node) => nodePosition(mesh, node),
  );
  const toBlade = distanceTo(blade.facets, dimension);
  const toOthers = distanceTo(
    [...copies(fixed, around(neighbours.length)), ...copies(blade.facets, neighbours.filter(Boolean))],
    dimension,
  );

  return neighbours
    .map((j) => {
      const [moveBack, turn] = [moveBy(-j), rotationMatrix(periodicity, dimension, j)];
      const fields = shapes.map(() => new Float64Array(mesh.coordinates.length));
      for (let node = 0; node < nodeCount(mesh); node++) {
        const point = moveBack(nodePosition(mesh, node));
        const own = blade.shifts.has(node) ? (blade.shifts.get(node) === j ? 0 : reach) : toBlade(point, reach);
        if (own >= reach) continue;
        const closeness = own === 0 ? 1 : 1 - own / (own + toOthers(point, reach - own));
        const fade = closeness * closeness * (3 - 2 * closeness);
        if (fade > 1e-20)
          shapes.forEach((shape, s) => fields[s].set(transformed(turn, scaled(fade, shape(point))), node * dimension));
      }
      return { blade: j, shapes: fields };
    })
    .filter((influence) => influence.shapes.some((field) => field.some(Boolean)));
}

export function superpose(
  influences: readonly BladeInfluence[],
  factorsOf: (blade: number) => number[],
  size: number,
): Float64Array {
  const displacement = new Float64Array(size);
  for (const { blade, shapes } of influences)
    factorsOf(blade).forEach((factor, s) => {
      for (let i = 0; factor !== 0 && i < size; i++) displacement[i] += factor * shapes[s][i];
    });
  return displacement;
}
