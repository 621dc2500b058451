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

/** A point in the coordinates of a plane row. */
export interface Station {
  /** x, or the radius. */
  meridional: number;
  /** y, or the angle. */
  pitchwise: number;
  /** The length of one unit of `pitchwise`: 1, or the radius. */
  scale: number;
  /** Unit vectors along the two coordinates. */
  across: number[];
  along: number[];
}

export function stationOf(periodicity: Periodicity | undefined, point: Vector): Station {
  if (periodicity?.kind !== 'annular')
    return { meridional: point[0], pitchwise: point[1], scale: 1, across: [1, 0], along: [0, 1] };
  const arm = minus(point, periodicity.centre);
  const radius = norm(arm);
  const across = scaled(1 / radius, arm);
  return {
    meridional: radius,
    pitchwise: Math.atan2(arm[1], arm[0]),
    scale: radius,
    across,
    along: [-across[1], across[0]],
  };
}
