import { expect, it } from 'vitest';
import { input } from '../../src/kernel/graph.ts';
import { places, trace } from '../../src/kernel/kernel.ts';
import { compileKernel } from '../../src/kernel/loop.ts';
import { Machine } from '../../src/kernel/machine.ts';
import { decided, less, math } from '../../src/kernel/operators.ts';
import { minus, scaled } from '../../src/physics/vector.ts';
import { largest, listOf } from '../support/numbers.ts';

it.each([1, 4])('gathers and scatters through a table, with %i lane(s) beside a constant', (lanes) => {
  const machine = new Machine();
  const layout = { items: 3, components: 1, lanes, type: 'f64' } as const;
  const inLanes = (values: number[]) => values.flatMap((value) => listOf(lanes, (lane) => value * (lane + 1)));
  const [values, sums] = [machine.field(layout, inLanes([1, 10, 100])), machine.field(layout)];
  const weights = machine.constants(1, [2, 3, 5]);
  const [a, b] = places(machine.table(2, [0, 1, 1, 2, 2, 0]));
  const kernel = trace('edges', (edge) => {
    const flux = scaled(edge.read(weights)[0], minus(edge.read(values, b), edge.read(values, a)));
    edge.add(sums, flux, a);
    edge.add(sums, scaled(-1, flux), b);
  });
  compileKernel(machine, kernel)(0, 3);
  expect([...sums.values]).toEqual(inLanes([18 + 495, 270 - 18, -495 - 270]));
});

it.each([
  // exp magnifies one rounding of its argument by the size of that argument.
  ['exp', 'f64', 600 * Number.EPSILON, (t: number) => 600 * t],
  ['log', 'f64', 1e-14, (t: number) => 10 ** (250 * t)],
  ['exp', 'f32', 70 * 2 ** -23, (t: number) => 70 * t],
  ['log', 'f32', 1e-6, (t: number) => 10 ** (30 * t)],
] as const)('takes %s in %s over its whole range', (name, type, tolerance, argumentAt) => {
  const machine = new Machine();
  const layout = { items: 100, components: 1, lanes: 4, type };
  const x = machine.field(
    layout,
    listOf(400, (i) => argumentAt((i - 199.5) / 200)),
  );
  const y = machine.field(layout);
  compileKernel(
    machine,
    trace(name, (item) => item.write(y, item.read(x).map(math[name])), type),
  )(0, 100);
  expect(largest(Array.from(x.values, (value, i) => y.values[i] / Math[name](value) - 1))).toBeLessThan(tolerance);
});

it('refuses what it cannot trace, rather than compile something else', () => {
  expect(() => decided(less(input(true), 0))).toThrow(/only with/);
  expect(() => Math.sin(input(true))).toThrow(/cannot be traced/);
});
