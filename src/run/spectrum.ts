/** The sources of unsteadiness in a case, and the harmonics that they give each row. In solver units. */
import type { Case } from '../case/case.ts';
import type { Problem } from '../flow/problem.ts';
import { times } from '../physics/complex.ts';
import {
  bladeSource,
  reach,
  rowHarmonics,
  type Harmonic,
  type RowKinematics,
  type Source,
} from '../spectral/harmonics.ts';
import { unitsOf } from '../case/units.ts';

export interface Spectrum {
  /** The rows' blades come first, in the order of the rows. */
  sources: Source[];
  kinematics: RowKinematics[];
  harmonics: Harmonic[][];
  gusts: Problem['gusts'];
}

/** The whole number n for which `wave` is n times `source`, if there is one. */
function multipleOf(source: Source, wave: Pick<Source, 'waveNumber' | 'frequency'>): number | undefined {
  const n = Math.round(source.waveNumber ? wave.waveNumber / source.waveNumber : wave.frequency / source.frequency);
  const agrees = (key: 'waveNumber' | 'frequency'): boolean =>
    Math.abs(wave[key] - n * source[key]) <= 1e-7 * Math.abs(wave[key]);
  return n && agrees('waveNumber') && agrees('frequency') ? n : undefined;
}

export function vibrationSource(
  name: string,
  row: number,
  kinematics: RowKinematics,
  frequency: number,
  phase: number,
): Source {
  const waveNumber = kinematics.pitch && phase / kinematics.pitch;
  return { name, kind: 'vibration', row, waveNumber, frequency: frequency - waveNumber * kinematics.speed };
}

const mostHarmonics = 2000;

/** Half of the integer vectors of that many sources and at most that order: a Delannoy number. */
function combinationCount(sources: number, highestOrder: number): number {
  let [term, total] = [1, 1];
  for (let k = 1; k <= Math.min(sources, highestOrder); k++) {
    term *= (2 * (sources - k + 1) * (highestOrder - k + 1)) / k ** 2;
    total += term;
  }
  return Math.round((total + 1) / 2);
}

/** Even listing the harmonics of many sources would take hours. */
function checkCount(loaded: Case, r: number, sources: readonly Source[], highestOrder: number): void {
  const felt = sources.filter(({ row, kind }) => Math.abs(row - r) <= reach && !(kind === 'blades' && row === r));
  const count = combinationCount(felt.length, highestOrder);
  if (count > mostHarmonics)
    loaded.document.fail(
      ['harmonics'],
      `with its ${felt.length} sources of unsteadiness, row "${loaded.rows[r].name}" would have ${count.toLocaleString('en')} harmonics, and the limit is ${mostHarmonics}. Lower this, or give fewer gusts or rows.`,
    );
}

/** `vibrations` has each vibrating row's angular frequency, in SI units. */
export function spectrumOf(
  loaded: Case,
  highestOrder: number,
  vibrations: readonly (number | undefined)[] = [],
): Spectrum {
  const { velocity, pressure } = unitsOf(loaded.settings);
  const kinematics = loaded.rows.map(({ kinematics: { pitch, speed } }) => ({ pitch, speed: speed / velocity }));
  const sources = loaded.rows.map(({ name }, r) => bladeSource(name, r, kinematics[r]));
  loaded.rows.forEach(({ name, vibration }, r) => {
    const frequency = vibrations[r];
    if (vibration && frequency)
      sources.push(vibrationSource(`${name} vibration`, r, kinematics[r], frequency / velocity, vibration.phase));
  });

  // A pattern that repeats with the first row, or with an earlier pattern, needs no angle of its own.
  const waves = loaded.patterns.flatMap((pattern) => {
    const own: Source = { ...pattern, kind: 'gust', row: 0, frequency: pattern.frequency / velocity };
    let source = sources.findIndex((other) => {
      const multiple = other.row === 0 && other.kind !== 'vibration' && multipleOf(other, own);
      // Multiples of the row's own blades are modes along the inlet; those of a pattern must be among the harmonics.
      return multiple && (other.kind === 'blades' || Math.abs(multiple) <= Math.max(1, highestOrder));
    });
    if (source < 0)
      source =
        sources.push({ name: own.name, kind: own.kind, row: 0, waveNumber: own.waveNumber, frequency: own.frequency }) -
        1;
    return pattern.waves.map(({ multiple, gust }) => ({
      source,
      multiple: multiple * multipleOf(sources[source], own)!,
      gust,
    }));
  });
  const mixingPlanesBefore = (r: number): number =>
    loaded.rows.slice(0, r + 1).filter((row) => row.settings.plane === 'mixing').length;
  return {
    sources,
    kinematics,
    harmonics: kinematics.map((row, r) => {
      const sees = (other: number): boolean => mixingPlanesBefore(other) === mixingPlanesBefore(r);
      checkCount(
        loaded,
        r,
        sources.filter((source) => sees(source.row)),
        highestOrder,
      );
      return rowHarmonics(sources, r, row, highestOrder, sees);
    }),
    gusts: waves.map(({ source, multiple, gust }) => ({
      index: sources.map((_, s) => (s === source ? multiple : 0)),
      gust: { ...gust, vortical: times(1 / velocity, gust.vortical), acoustic: times(1 / pressure, gust.acoustic) },
    })),
  };
}

/** The harmonics of a row that are whole multiples of one source, by that multiple. */
export function multiplesOf(harmonics: readonly Harmonic[], source: number): Map<number, Harmonic> {
  const pure = harmonics.filter(({ index }) => index[source] && index.every((n, s) => s === source || n === 0));
  return new Map(pure.map((harmonic) => [harmonic.index[source], harmonic]));
}
