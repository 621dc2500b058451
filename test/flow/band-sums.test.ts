import { expect, it } from 'vitest';
import { bandRoutes } from '../../src/flow/band-sums.ts';
import { listOf } from '../support/numbers.ts';

/** Two rows with four bands of two faces on their plane. The first band is split between ranks 0 and 1. */
const owners = [
  [0, 1, 2, 2, 3, 3, 4, 4],
  [5, 5, 6, 6, 7, 7, 8, 8],
];
const rows = owners.map((owner) => ({ owner, grid: { open: { nodes: [...owner.keys()] } } }));
const bands = listOf(8, (b) => ({
  row: b >> 2,
  role: b < 4 ? 'downstream' : 'upstream',
  faces: Int32Array.of(2 * (b % 4), 2 * (b % 4) + 1),
  area: 1,
  first: 3 * b,
  mean: 3 * b + 1,
  modes: { length: 3 },
}));
const listed = (routes) => Object.fromEntries(routes.map(({ rank, nodes }) => [rank, [...nodes]]));

it('modes other than the mean go to the ranks on their band and on the one opposite, and to no others', () => {
  const [split, opposite] = [0, 5].map((rank) => bandRoutes(rows, bands, rank));
  expect(listed(split.sent)).toEqual({ 1: [0, 2], 5: [0, 2] });
  expect(listed(split.received)).toEqual({ 1: [0, 2], 5: [12, 14] });
  expect(listed(opposite.sent)).toEqual({ 0: [12, 14], 1: [12, 14] });
  expect(listed(opposite.received)).toEqual({ 0: [0, 2], 1: [0, 2] });
});
