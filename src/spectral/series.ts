import { isMean, type Basis } from './basis.ts';
import { indexKey, type Harmonic } from './harmonics.ts';

export interface Term {
  harmonic: Harmonic;
  re: Float64Array;
  im: Float64Array;
}

/** An array that is periodic in time, with few harmonics. */
export interface Series {
  mean: Float64Array;
  terms: Term[];
}

export function mapSeries(series: Series, map: (values: Float64Array) => Float64Array): Series {
  return {
    mean: map(series.mean),
    terms: series.terms.map(({ harmonic, re, im }) => ({ harmonic, re: map(re), im: map(im) })),
  };
}

/** The arrays of `series`, each with its weight in each lane of `basis`. Harmonics that the basis lacks are left out. */
export function laneWeights(series: Series, basis: Basis): { values: Float64Array; weights: Float64Array }[] {
  const weights = (amplitude: number): Float64Array =>
    basis.synthesis.subarray(amplitude * basis.lanes, (amplitude + 1) * basis.lanes);
  return basis.harmonics.flatMap((harmonic, h) => {
    if (isMean(harmonic)) return [{ values: series.mean, weights: weights(2 * h) }];
    const term = series.terms.find((candidate) => indexKey(candidate.harmonic.index) === indexKey(harmonic.index));
    return term ? [term.re, term.im].map((values, part) => ({ values, weights: weights(2 * h + part) })) : [];
  });
}
