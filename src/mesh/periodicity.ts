/** The move that takes one passage to the next, and the coordinates that go with it. */
import { chunks, cross, dot, minus, norm, plus, scaled, type Vector } from '../physics/vector.ts';

export interface Periodicity {
  kind: 'linear' | 'annular';
  /** Metres along +y, or radians about `axis`. */
  pitch: number;
  /** A unit vector with three components. */
  axis: number[];
  /** A point on the axis. */
  centre: number[];
}

/** The matrix, row by row, that turns a vector on by a number of pitches. */
export function rotationMatrix(periodicity: Periodicity | undefined, dimension: number, pitches: number): number[] {
  const angle = periodicity?.kind === 'annular' ? pitches * periodicity.pitch : 0;
  const axis = periodicity?.axis ?? [0, 0, 1];
  return Array.from({ length: dimension * dimension }, (_, n) => {
    const [i, j] = [Math.floor(n / dimension), n % dimension];
    const unit = [0, 1, 2].map((d) => Number(d === j));
    return (
      Math.cos(angle) * unit[i] + Math.sin(angle) * cross(axis, unit)[i] + (1 - Math.cos(angle)) * axis[i] * axis[j]
    );
  });
}

export function transformed(matrix: Vector, vector: Vector): number[] {
  return chunks(matrix, vector.length).map((row) => dot(row, vector));
}

/** The function that moves a point on by a number of pitches. */
export function mover(periodicity: Periodicity, pitches: number): (point: Vector) => number[] {
  const { kind, pitch, centre } = periodicity;
  if (kind === 'linear') return (point) => point.map((x, d) => (d === 1 ? x + pitches * pitch : x));
  const matrix = rotationMatrix(periodicity, centre.length, pitches);
  return (point) => plus(centre, transformed(matrix, minus(point, centre)));
}

/** A point in the coordinates of a row. */
export interface Station {
  /** Along the axis and away from it; in a linear cascade, x and z. One that a plane row lacks is 0. */
  meridian: number[];
  /** y, or the angle. */
  pitchwise: number;
  /** The length of one unit of `pitchwise`: 1, or the radius. */
  scale: number;
  /** Unit vectors along those three coordinates. */
  meridianAxes: number[][];
  along: number[];
}

export function stationOf(periodicity: Periodicity | undefined, point: Vector): Station {
  const unit = (axis: number): number[] => point.map((_, d) => Number(d === axis));
  if (periodicity?.kind !== 'annular')
    return {
      meridian: [point[0], point[2] ?? 0],
      pitchwise: point[1],
      scale: 1,
      meridianAxes: [unit(0), unit(2)],
      along: unit(1),
    };
  const axis = periodicity.axis.slice(0, point.length);
  const arm = minus(point, periodicity.centre);
  const axial = dot(arm, axis);
  const spoke = minus(arm, scaled(axial, axis));
  const radius = norm(spoke);
  const outward = scaled(1 / radius, spoke);
  const along = cross(periodicity.axis, outward).slice(0, point.length);
  // Angles count from x about z, from y about x, and from z about y.
  const largest = periodicity.axis
    .map(Math.abs)
    .reduce((best, size, d, sizes) => (size > sizes[best] + 1e-3 ? d : best), 0);
  const zero = (largest + 1) % 3;
  return {
    meridian: [axial, radius],
    pitchwise: Math.atan2(0 - along[zero], outward[zero]),
    scale: radius,
    meridianAxes: [axis, outward],
    along,
  };
}
