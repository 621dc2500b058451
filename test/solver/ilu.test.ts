import { describe, expect, it } from 'vitest';
import { Machine } from '../../src/kernel/machine.ts';
import { graphOf } from '../../src/mesh/graph.ts';
import { entryOf, iluPattern, windowPlace } from '../../src/solver/ilu-pattern.ts';
import { Ilu } from '../../src/solver/ilu.ts';
import { largestGap, listOf, seeded } from '../support/numbers.ts';

const rows = 64;
const chain = listOf(rows - 1, (i) => [i, i + 1]);
const grid = [...chain.filter(([i]) => i % 4 < 3), ...listOf(rows - 4, (i) => [i, i + 4])];

/** The error left by one solve with the factors of a random, diagonally dominant matrix. */
function solveError(
  edges: number[][],
  fill: number,
  shape: { size: number; parts: number; lanes: number },
  halved = true,
) {
  const { size, parts, lanes } = shape;
  const [machine, random] = [new Machine(), seeded(2)];
  const pattern = iluPattern(graphOf(rows, Int32Array.from(edges.flat())), fill);
  const ilu = new Ilu(machine, pattern, { ...shape, halved });
  const vector = machine.field({ items: rows, components: size * parts, lanes, type: 'f32' });
  const solution = listOf(vector.values.length, () => random());
  const at = (column: number, row: number, part: number, lane: number) =>
    ((column * size + row) * parts + part) * lanes + lane;
  const entries: [row: number, place: number, value: number][] = [];
  for (const [i, j] of [...edges, ...edges.map(([a, b]) => [b, a]), ...listOf(rows, (k) => [k, k])])
    for (let n = 0; n < size * size * lanes; n++) {
      const [row, column, lane] = [n % size, Math.floor(n / size) % size, Math.floor(n / size ** 2)];
      const entry = [random() + (i === j && row === column ? 2 * size : 0), parts > 1 ? random() : 0];
      const x = [0, 1].map((part) => (part < parts ? solution[at(j, column, part, lane)] : 0));
      const product = [entry[0] * x[0] - entry[1] * x[1], entry[0] * x[1] + entry[1] * x[0]];
      for (let part = 0; part < parts; part++) {
        entries.push([
          i,
          at(windowPlace(pattern, i, entryOf(pattern, i, j)) * size + column, row, part, lane),
          entry[part],
        ]);
        vector.values[at(i, row, part, lane)] += product[part];
      }
    }
  ilu.factor((begin, end) => {
    for (const [row, place, value] of entries) if (row >= begin && row < end) ilu.window.values[place] = value;
  });
  ilu.solve(vector);
  return largestGap(vector.values, solution);
}

describe.each([
  { size: 4, parts: 1, lanes: 1 },
  { size: 5, parts: 1, lanes: 1 },
  { size: 4, parts: 1, lanes: 8 },
  { size: 4, parts: 2, lanes: 4 },
  { size: 5, parts: 2, lanes: 8 },
])('blocks of size $size with $parts part(s) and $lanes lane(s)', (shape) => {
  it('are solved to the 8 bits of the factors where there is no fill to drop', () => {
    expect(solveError(chain, 0, shape)).toBeLessThan(2 ** -9);
    expect(solveError(grid, rows, shape)).toBeLessThan(2 ** -9);
    expect(solveError(grid, 0, shape)).toBeGreaterThan(2 ** -8);
  });

  it('are solved to single precision by factors of 32 bits', () => {
    expect(solveError(grid, rows, shape, false)).toBeLessThan(2 ** -20);
  });

  it('are solved better with a level of fill', () => {
    const [none, one] = [0, 1].map((fill) => solveError(grid, fill, shape));
    expect(one).toBeLessThan(none / 2);
  });
});

it('adds two diagonals to a five-point matrix at the first level of fill (Saad 2003)', () => {
  const entries = (fill: number) => iluPattern(graphOf(rows, Int32Array.from(grid.flat())), fill).columns.length;
  const [edges, cells] = [3 * 16 + 4 * 15, 3 * 15];
  expect([entries(0), entries(1)]).toEqual([rows + 2 * edges, rows + 2 * edges + 2 * cells]);
});
