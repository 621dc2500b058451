import { expect, it } from 'vitest';
import { compileLaneMap } from '../../src/kernel/lane-map.ts';
import { Machine } from '../../src/kernel/machine.ts';
import { largestGap, listOf, seeded } from '../support/numbers.ts';

it.each([
  ['f64', 1, 1, 4, false],
  ['f64', 8, 8, 5, true],
  ['f64', 12, 1, 7, false],
  ['f32', 8, 16, 16, false],
  ['f32', 1, 4, 3, true],
  ['f32', 16, 1, 32, true],
] as const)('multiplies %s lanes by a %i x %i matrix, with %i components', (type, rows, columns, components, adds) => {
  const [machine, random] = [new Machine(), seeded(1)];
  const filled = (items: number, components: number, lanes: number) =>
    machine.field(
      { items, components, lanes, type },
      listOf(items * components * lanes, () => random()),
    );
  const [from, to, matrix] = [
    filled(5, components, rows),
    filled(5, components, columns),
    filled(rows * columns, 1, 1),
  ];
  const expected = Array.from(to.values, (before, k) => {
    const line = Math.floor(k / columns);
    if (line < components || line >= 4 * components) return before;
    const terms = listOf(rows, (i) => from.values[line * rows + i] * matrix.values[i * columns + (k % columns)]);
    return terms.reduce((a, b) => a + b, adds ? before : 0);
  });
  compileLaneMap(machine, from, to, matrix, adds)(1, 4);
  expect(largestGap(to.values, expected)).toBeLessThan(type === 'f64' ? 1e-14 : 2e-6);
});
