/** Where on the blade the work is done. */
import { cross, dot, minus } from '../physics/vector.ts';
import type { Reference } from '../run/reference.ts';
import type { BladeForces } from './blade-forces.ts';

const sides = ['upper', 'lower'] as const;
const strips = 10;

/** The faces of blade 0 at rest. `upper` ones look to the left of the line from the leading to the trailing edge. */
export interface Surface {
  x: number[];
  y: number[];
  chordFraction: number[];
  side: (typeof sides)[number][];
}

/** In J/m, on each tenth of the chord from the leading edge. */
export type WorkByChord = Record<(typeof sides)[number], number[]>;

export function surfaceOf({ positions, normals }: BladeForces, reference: Reference): Surface {
  const chord = minus(reference.trailingEdge, reference.leadingEdge);
  return {
    x: positions.map(([x]) => x),
    y: positions.map(([, y]) => y),
    chordFraction: positions.map((position) => dot(minus(position, reference.leadingEdge), chord) / dot(chord, chord)),
    side: normals.map((inward) => (cross(chord, inward)[2] < 0 ? 'upper' : 'lower')),
  };
}

export function workByChord({ chordFraction, side }: Surface, faceWork: readonly number[]): WorkByChord {
  const [upper, lower] = sides.map(() => Array<number>(strips).fill(0));
  const work = { upper, lower };
  chordFraction.forEach((fraction, face) => {
    work[side[face]][Math.max(0, Math.min(strips - 1, Math.floor(strips * fraction)))] += faceWork[face];
  });
  return work;
}
