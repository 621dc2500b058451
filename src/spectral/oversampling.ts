/** Instants that are close enough together to take the harmonics of a nonlinear function. */
import { indexKey, negatedIndex } from './harmonics.ts';
import { latticePoint } from './lattice.ts';

type Index = readonly number[];

const fewestSamples = 16;
/** With one source, the first term to alias onto a kept harmonic is then of seventh order in the last one. */
const samplesPerHarmonic = 8;

function distinct(indices: readonly Index[]): Index[] {
  return [...new Map(indices.map((index) => [indexKey(index), index])).values()];
}

/** Korobov's generator: 1, a, a^2 and so on, for the sources that are in use. */
function generatorOf(active: readonly boolean[], a: number, size: number): number[] {
  let power = 1;
  return active.map((isActive) => {
    if (!isActive) return 0;
    const present = power;
    power = (power * a) % size;
    return present;
  });
}

/**
 * The angle of each harmonic at each point of a rank-1 lattice, [sample][harmonic], on which no product of two
 * harmonics aliases onto a third.
 */
export function oversampledAngles(indices: readonly Index[]): number[][] {
  if (indices.length === 1) return [[0]];
  const kept = distinct([...indices, ...indices.map(negatedIndex)]);
  const products = distinct([...kept, ...kept.flatMap((a) => kept.map((b) => a.map((n, s) => n + b[s])))]);
  const active = indices[0].map((_, s) => indices.some((index) => index[s]));
  for (let size = Math.max(fewestSamples, samplesPerHarmonic * (indices.length - 1)); ; size = Math.ceil(1.1 * size))
    for (let a = 1; a < size; a++) {
      const generator = generatorOf(active, a, size);
      const pointOf = (index: Index): number => latticePoint(index, generator, size);
      const taken = new Set(kept.map(pointOf));
      const isClean = (index: Index, i: number): boolean => i < kept.length || !taken.has(pointOf(index));
      if (taken.size < kept.length || !products.every(isClean)) continue;
      const points = indices.map(pointOf);
      return Array.from({ length: size }, (_, sample) => points.map((point) => (2 * Math.PI * sample * point) / size));
    }
}
