import { describe, expect, it } from 'vitest';
import {
  analyse,
  exactRate,
  instantCount,
  latticeBases,
  phasor,
  spectralOperator,
  synthesise,
} from '../../src/spectral/basis.ts';
import { bladeSource, rowHarmonics } from '../../src/spectral/harmonics.ts';
import { largestGap, listOf, relativeGap, seeded } from '../support/numbers.ts';

/** Rows are [blades, rpm]. */
function harmonicsOf(rows: number[][], highest: number) {
  const kinematics = rows.map(([blades, rpm]) => ({ pitch: (2 * Math.PI) / blades, speed: (rpm * Math.PI) / 30 }));
  const sources = kinematics.map((row, r) => bladeSource(`row ${r}`, r, row));
  return kinematics.map((row, r) => rowHarmonics(sources, r, row, highest));
}

it('gives each row the blade-passing frequency and phase angle of the other', () => {
  const rows = harmonicsOf(
    [
      [12, 0],
      [16, 7000],
    ],
    2,
  );
  const hertz = rows.flat().map(({ frequency }) => frequency / (2 * Math.PI));
  const degrees = rows.flat().map(({ phase }) => (phase * 180) / Math.PI);
  expect(
    largestGap(
      hertz,
      [0, 16, 32, 0, 12, 24].map((n) => (n * 7000) / 60),
    ),
  ).toBeLessThan(1e-9);
  expect(largestGap(degrees, [0, -120, 120, 0, -90, 180])).toBeLessThan(1e-9);
});

it.each([
  [0, 1],
  [1, 4],
  [3, 8],
  [4, 12],
  [7, 16],
])('samples %i harmonics of one source at %i instants', (highest, lanes) => {
  expect(
    latticeBases(
      harmonicsOf(
        [
          [12, 0],
          [16, 7000],
        ],
        highest,
      ),
    )[0].lanes,
  ).toBe(lanes);
});

// No lattice has fewer points than there are integer vectors of four sources within the order: 129, 681 and 2241.
it.each([
  [3, 129],
  [5, 681],
  [7, 2241],
])('needs under twice the least instants for order %i in five rows', (highest, least) => {
  const rows = [7, 11, 13, 17, 19].map((blades, r) => [blades, r % 2 ? 900 : 0]);
  const instants = instantCount(harmonicsOf(rows, highest));
  expect(instants).toBeGreaterThanOrEqual(least);
  expect(instants).toBeLessThan(2 * least);
});

describe.each([
  [
    'two rows',
    [
      [12, 0],
      [16, 7000],
    ],
    5,
  ],
  [
    'two stators at rest in one frame',
    [
      [12, 0],
      [16, 7000],
      [12, 0],
    ],
    3,
  ],
  [
    'speeds in an irrational ratio',
    [
      [7, 1000],
      [11, -1000 * Math.SQRT2],
      [13, 0],
    ],
    2,
  ],
  [
    'five rows',
    [
      [7, 0],
      [11, 900],
      [13, 0],
      [17, 900],
      [19, 0],
    ],
    2,
  ],
  ['eight rows', [30, 24, 40, 32, 48, 25, 60, 50].map((blades, r) => [blades, r % 2 ? 900 : 0]), 3],
])('the lattice of %s', (_, rows, highest) => {
  const random = seeded(4);
  const trials = latticeBases(harmonicsOf(rows, highest)).map((basis) => ({
    basis,
    amplitudes: Float64Array.from(listOf(2 * basis.harmonics.length, (a) => (a === 1 ? 0 : random()))),
  }));

  it('gives back the amplitudes that it samples', () => {
    for (const { basis, amplitudes } of trials) {
      const found = analyse(basis, synthesise(basis, amplitudes), new Float64Array(amplitudes.length));
      expect(largestGap(found, amplitudes)).toBeLessThan(1e-12);
    }
  });

  it.each([
    ['the time derivative', exactRate],
    ['the phase lag', ({ phase }) => phasor(phase)],
  ])('makes %s exact', (_, factor) => {
    for (const { basis, amplitudes } of trials) {
      const [values, matrix] = [synthesise(basis, amplitudes), spectralOperator(basis, factor)];
      const found = values.map((_, to) =>
        values.reduce((sum, x, from) => sum + x * matrix[from * basis.lanes + to], 0),
      );
      const multiplied = basis.harmonics.flatMap((harmonic, h) => {
        const [[a, b], [re, im]] = [factor(harmonic), amplitudes.subarray(2 * h)];
        return [a * re - b * im, a * im + b * re];
      });
      expect(relativeGap(found, synthesise(basis, Float64Array.from(multiplied)))).toBeLessThan(1e-12);
    }
  });
});
