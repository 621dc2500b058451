import { describe, expect, it } from 'vitest';
import { highestMode, pitchwiseTransform } from '../../src/spectral/pitchwise.ts';
import { largestGap, listOf, seeded } from '../support/numbers.ts';

describe.each([0, 0.3])('on nodes moved by up to %f of their spacing', (jitter) => {
  const [count, period, random] = [24, 0.7, seeded(5)];
  const positions = Float64Array.from(listOf(count, (i) => 3.1 + (period * (i + jitter * random())) / count));
  const weights = positions.map(
    (_, i) => ((positions[i + 1] ?? positions[0] + period) - (positions[i - 1] ?? positions.at(-1)! - period)) / 2,
  );
  const [step, highest] = [(2 * Math.PI) / period, highestMode(positions, period)];
  const { analysis, synthesis } = pitchwiseTransform({ positions, weights, step, highest });
  const modes = 2 * highest + 1;
  const analysed = (values: Float64Array) =>
    listOf(modes, (k) => values.reduce((sum, value, i) => sum + value * analysis[modes * i + k], 0));

  it('keeps to modes that the nodes resolve', () => {
    expect(highest).toBeGreaterThanOrEqual(6);
    expect(highest).toBeLessThan(count / 2);
  });

  it('finds the amplitude and phase of each wave, and gives the wave back', () => {
    for (let m = 1; m <= highest; m++) {
      const wave = positions.map((y) => 2 * Math.cos(m * step * y + 0.4));
      const found = analysed(wave);
      const expected = listOf(modes, () => 0).toSpliced(2 * m - 1, 2, 2 * Math.cos(0.4), -2 * Math.sin(0.4));
      expect(largestGap(found.slice(1), expected.slice(1))).toBeLessThan(1e-12);
      const back = wave.map((_, i) => found.reduce((sum, x, k) => sum + x * synthesis[modes * i + k], 0));
      expect(largestGap(back, wave)).toBeLessThan(1e-12);
    }
  });

  it('has the integral of any values as their mean, which is what conserves fluxes', () => {
    const values = positions.map(() => random());
    const integral = values.reduce((sum, value, i) => sum + value * weights[i], 0);
    expect(analysed(values)[0]).toBeCloseTo(integral / period, 13);
  });
});
