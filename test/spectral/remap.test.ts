import { expect, it } from 'vitest';
import { remapWeights } from '../../src/spectral/remap.ts';
import { largestGap, listOf, seeded } from '../support/numbers.ts';

const total = (values) => values.reduce((a, b) => a + b, 0);
const middles = (sizes) => sizes.map((size, i) => (total(sizes.slice(0, i)) + size / 2) / total(sizes));
const mean = (sizes, values) => total(sizes.map((size, i) => size * values[i])) / total(sizes);

it.each(listOf(8, (seed) => seed + 1))('the remap conserves, and is exact for a straight line: seed %i', (seed) => {
  const random = seeded(seed);
  const [from, to] = [1 + seed, 1 + ((5 * seed) % 8)].map((count) => listOf(count, () => random(0.01, 1)));
  const remap = (values) =>
    remapWeights(from, to).map((row) => total([...row].map(([i, weight]) => weight * values[i])));
  const rough = from.map(() => random());
  expect(mean(to, remap(rough))).toBeCloseTo(mean(from, rough), 12);
  const line = (x) => 2 - 3 * x;
  expect(largestGap(remap(middles(from).map(line)), middles(to).map(line))).toBeLessThan(1e-12);
});

it('equal divisions pass their values straight across', () =>
  expect(remapWeights([1, 2, 1], [2, 4, 2]).map((row) => [...row])).toEqual([[[0, 1]], [[1, 1]], [[2, 1]]]));
