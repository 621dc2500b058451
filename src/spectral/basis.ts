/** How the lanes of a field stand for harmonics, and operators that are diagonal in those harmonics. */
import type { Complex } from '../physics/complex.ts';
import { order, type Harmonic } from './harmonics.ts';
import { findLattices, latticePoint, type Lattices } from './lattice.ts';

/** Amplitudes follow q(t) = sum of Re(q_h exp(i omega_h t)), and are listed as re, im for each harmonic. */
export interface Basis {
  harmonics: Harmonic[];
  lanes: number;
  /** [amplitude][lane] */
  synthesis: Float64Array;
  /** [lane][amplitude] */
  analysis: Float64Array;
}

/** Lanes come in fours, which is what a vector of single-precision numbers holds. */
export function paddedLanes(count: number): number {
  return count === 1 ? 1 : 4 * Math.ceil(count / 4);
}

export function isMean(harmonic: Harmonic): boolean {
  return order(harmonic.index) === 0;
}

/** Lanes that are instants, at which harmonic h has the angle `angle(h, lane)`. `samples` of them fill a period. */
export function sampledBasis(
  harmonics: Harmonic[],
  lanes: number,
  angle: (harmonic: Harmonic, lane: number) => number,
  samples = lanes,
): Basis {
  const size = 2 * harmonics.length;
  const [synthesis, analysis] = [new Float64Array(size * lanes), new Float64Array(size * lanes)];
  harmonics.forEach((harmonic, h) => {
    const weight = isMean(harmonic) ? 1 : 2;
    for (let lane = 0; lane < lanes; lane++)
      for (let part = 0; part < 2; part++) {
        const wave = part ? -Math.sin(angle(harmonic, lane)) : Math.cos(angle(harmonic, lane));
        synthesis[(2 * h + part) * lanes + lane] = wave;
        analysis[lane * size + 2 * h + part] = (weight * wave) / samples;
      }
  });
  return { harmonics, lanes, synthesis, analysis };
}

/** One lane, at `time`. Its analysis is that instant's share of the amplitudes over a period of `samples`. */
export function instantBasis(harmonics: Harmonic[], time: number, samples = 1): Basis {
  return sampledBasis(harmonics, 1, (harmonic) => harmonic.frequency * time, samples);
}

/** Lanes that hold the real and imaginary parts of independent small disturbances. */
export function amplitudeBasis(harmonics: Harmonic[], lanes: number): Basis {
  const size = 2 * harmonics.length;
  const [synthesis, analysis] = [new Float64Array(size * lanes), new Float64Array(size * lanes)];
  for (let i = 0; i < size; i++) synthesis[i * lanes + i] = analysis[i * size + i] = 1;
  return { harmonics, lanes, synthesis, analysis };
}

/** The basis whose `synthesise` is the transpose of this one's `analyse`, and the other way round. */
export function transposedBasis(basis: Basis): Basis {
  const { lanes, analysis, synthesis } = basis;
  const size = 2 * basis.harmonics.length;
  return {
    ...basis,
    synthesis: synthesis.map((_, i) => analysis[(i % lanes) * size + Math.floor(i / lanes)]),
    analysis: analysis.map((_, i) => synthesis[(i % size) * lanes + Math.floor(i / size)]),
  };
}

function latticesOf(rows: readonly Harmonic[][]): Lattices {
  return findLattices(
    rows.map((row) => row.map(({ index }) => index)),
    paddedLanes(2 * Math.max(...rows.map((row) => row.length)) - 1),
  );
}

/** The lanes of `latticeBases`, without the work of their matrices. */
export function instantCount(rows: readonly Harmonic[][]): number {
  return latticesOf(rows).size;
}

/**
 * Instants for each row's harmonics, the same number for all rows. Each source's phase is its own angle, so the
 * transform is exact for any ratio of frequencies. The lanes that padding adds are instants too, and cut aliasing.
 */
export function latticeBases(rows: readonly Harmonic[][]): Basis[] {
  const { size, generators } = latticesOf(rows);
  return rows.map((row, r) => {
    const points = new Map(row.map((harmonic) => [harmonic, latticePoint(harmonic.index, generators[r], size)]));
    return sampledBasis(row, size, (harmonic, lane) => (2 * Math.PI * lane * points.get(harmonic)!) / size);
  });
}

/** The matrix [from lane][to lane] that multiplies each harmonic by `factor`, and removes all else. */
export function spectralOperator(basis: Basis, factor: (harmonic: Harmonic) => Complex): Float64Array {
  const { harmonics, lanes, analysis, synthesis } = basis;
  const matrix = new Float64Array(lanes * lanes);
  harmonics.forEach((harmonic, h) => {
    const [a, b] = factor(harmonic);
    for (let from = 0; from < lanes; from++) {
      const re = analysis[2 * (from * harmonics.length + h)];
      const im = analysis[2 * (from * harmonics.length + h) + 1];
      for (let to = 0; to < lanes; to++)
        matrix[from * lanes + to] +=
          (a * re - b * im) * synthesis[2 * h * lanes + to] + (a * im + b * re) * synthesis[(2 * h + 1) * lanes + to];
    }
  });
  return matrix;
}

export function phasor(angle: number): Complex {
  return [Math.cos(angle), Math.sin(angle)];
}

/** Adds to `amplitudes`, [value][harmonic][re, im], those of `values`, [value][lane]. */
export function analyse(basis: Basis, values: ArrayLike<number>, amplitudes: Float64Array): Float64Array {
  const { lanes, analysis } = basis;
  const size = 2 * basis.harmonics.length;
  for (let i = 0; i < values.length / lanes; i++)
    for (let lane = 0; lane < lanes; lane++) {
      const value = values[i * lanes + lane];
      for (let a = 0; a < size; a++) amplitudes[i * size + a] += value * analysis[lane * size + a];
    }
  return amplitudes;
}

/** The inverse of `analyse`. */
export function synthesise(basis: Basis, amplitudes: Float64Array): Float64Array {
  const { lanes, synthesis } = basis;
  const size = 2 * basis.harmonics.length;
  const values = new Float64Array((amplitudes.length / size) * lanes);
  for (let i = 0; i < amplitudes.length / size; i++)
    for (let a = 0; a < size; a++) {
      const amplitude = amplitudes[i * size + a];
      for (let lane = 0; lane < lanes; lane++) values[i * lanes + lane] += amplitude * synthesis[a * lanes + lane];
    }
  return values;
}

/** What the time derivative multiplies a harmonic by. */
export function exactRate(harmonic: Harmonic): Complex {
  return [0, harmonic.frequency];
}
