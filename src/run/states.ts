/** States as harmonic amplitudes, and how one set of harmonics is read in another. */
import { mapSlices, type Sliced } from '../parallel/slices.ts';
import { isMean } from '../spectral/basis.ts';
import type { Harmonic, Source } from '../spectral/harmonics.ts';
import type { Spectrum } from './spectrum.ts';

/** In solver units. */
export interface RowState {
  /** For each harmonic, the multiple of each source by name. */
  labels: Record<string, number>[];
  /** [node][variable][harmonic][re, im] */
  amplitudes: Sliced;
}

export function labelOf(
  { index }: Pick<Harmonic, 'index'>,
  sources: readonly Pick<Source, 'name'>[],
): Record<string, number> {
  return Object.fromEntries(
    sources.map(({ name }, s): [string, number] => [name, index[s]]).filter(([, n]) => n !== 0),
  );
}

export function steadyState(means: Sliced): RowState {
  const amplitudes = mapSlices(means, (values) => {
    const pairs = new Float64Array(2 * values.length);
    values.forEach((value, i) => (pairs[2 * i] = value));
    return pairs;
  });
  return { labels: [{}], amplitudes };
}

function sameLabel(a: Record<string, number>, b: Record<string, number>, sense: number): boolean {
  return (
    Object.keys(a).length === Object.keys(b).length && Object.entries(a).every(([name, n]) => b[name] === sense * n)
  );
}

/** The amplitudes of `state` in other harmonics. Those that it lacks are zero. */
export function inHarmonics(
  { labels, amplitudes }: RowState,
  harmonics: readonly Harmonic[],
  sources: Spectrum['sources'],
): Sliced {
  return mapSlices(amplitudes, (given) => {
    const values = given.length / (2 * labels.length);
    const result = new Float64Array(2 * values * harmonics.length);
    harmonics.forEach((harmonic, h) => {
      for (const sense of isMean(harmonic) ? [1] : [1, -1]) {
        const from = labels.findIndex((label) => sameLabel(label, labelOf(harmonic, sources), sense));
        for (let i = 0; from >= 0 && i < values; i++) {
          result[2 * (i * harmonics.length + h)] = given[2 * (i * labels.length + from)];
          result[2 * (i * harmonics.length + h) + 1] = sense * given[2 * (i * labels.length + from) + 1];
        }
      }
    });
    return result;
  });
}
