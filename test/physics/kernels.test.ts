/** Each pointwise function, compiled, against itself on plain numbers; and its derivatives against differences. */
import { describe, expect, it } from 'vitest';
import { jacobian, reverse } from '../../src/kernel/derivative.ts';
import { tangent, trace } from '../../src/kernel/kernel.ts';
import { compileKernel } from '../../src/kernel/loop.ts';
import { Machine } from '../../src/kernel/machine.ts';
import { changeSpace } from '../../src/kernel/program.ts';
import { chunks, dot } from '../../src/physics/vector.ts';
import { largest, largestGap, listOf, seeded } from '../support/numbers.ts';
import { argumentsFrom, exact, frozen, frozenAtEqualStates } from './pointwise.ts';

const samples = 48;
const step = 1e-6;
/** Of values and of derivatives, as fractions of the largest in a sample. Differences are good to about 1e-8. */
const tolerances = { f64: [1e-12, 1e-6], f32: [1e-4, 1e-3] };
const machine = new Machine();

function check(physics, dimension, type, lanes, withDerivatives) {
  const random = seeded(dimension + lanes);
  const apply = (values) => {
    const queue = [...values];
    return physics(argumentsFrom(dimension, () => queue.shift()));
  };
  const inputs = listOf(samples, () => {
    const drawn = [];
    physics(argumentsFrom(dimension, (low, high) => drawn[drawn.push(Math.fround(random(low, high))) - 1]));
    return drawn;
  });
  const [width, height] = [inputs[0].length, apply(inputs[0]).length];
  const items = samples / lanes;
  const at = (field, sample, c) => (Math.floor(sample / lanes) * field.components + c) * lanes + (sample % lanes);
  const newField = (components) => machine.field({ items, components, lanes, type });
  const fill = (field, rows) => rows.forEach((row, s) => row.forEach((x, c) => (field.values[at(field, s, c)] = x)));
  const expectRows = (what, field, rows, tolerance) =>
    rows.forEach((row, s) => {
      const found = listOf(field.components, (c) => field.values[at(field, s, c)]);
      expect(largestGap(found, row) / Math.max(1, largest(row)), `${what} of sample ${s}`).toBeLessThan(tolerance);
    });
  const run = (kernel) => compileKernel(machine, kernel)(0, items);
  const [valueTolerance, slopeTolerance] = tolerances[type];

  machine.release(0);
  const [input, output] = [width, height].map(newField);
  fill(input, inputs);
  const kernel = trace('value', (item) => item.write(output, apply(item.read(input))), type);
  run(kernel);
  expectRows('value', output, inputs.map(apply), valueTolerance);
  if (!withDerivatives) return;

  const columns = inputs.map((x) =>
    x.map((_, c) => {
      const [above, below] = [step, -step].map((shift) => apply(x.with(c, x[c] + shift)));
      return above.map((value, row) => (value - below[row]) / (2 * step));
    }),
  );
  const [directions, weights] = [width, height].map((size) => listOf(samples, () => listOf(size, () => random())));

  const changes = changeSpace(machine, () => ({ lanes, type }));
  fill(changes.for(input), directions);
  run(tangent(kernel, changes));
  const forward = columns.map((matrix, s) =>
    listOf(height, (row) => matrix.reduce((sum, column, c) => sum + column[row] * directions[s][c], 0)),
  );
  expectRows('forward derivative', changes.for(output), forward, slopeTolerance);

  const [weight, gradient, block] = [height, width, width * height].map(newField);
  fill(weight, weights);
  const derivatives = (item) => {
    const x = item.read(input);
    item.write(gradient, reverse(apply(x), item.read(weight), x));
    item.write(block, jacobian(apply(x), x));
  };
  run(trace('derivatives', derivatives, type));
  const backward = columns.map((matrix, s) => matrix.map((column) => dot(column, weights[s])));
  expectRows('reverse derivative', gradient, backward, slopeTolerance);
  expectRows('Jacobian', block, chunks(columns.flat(2), width * height), slopeTolerance);
}

describe.each(Object.entries({ ...exact, ...frozen, ...frozenAtEqualStates }))('compiled %s', (name, physics) => {
  // The solver takes a closure in double precision only: in single, the derivative of Spalart's fw underflows.
  const single = name.startsWith('nodeClosure') ? 'f64' : 'f32';
  // Every pair of dimension, precision and lanes comes once.
  const layouts = [
    [2, 'f64', 1],
    [2, single, 8],
    [3, 'f64', 8],
    // Waves are taken in double precision too: near resonance, their derivatives cancel.
    [3, name === 'admittingPart' ? 'f64' : single, 1],
  ];
  it.each(layouts)('in %iD, %s, %i lane(s)', (dimension, type, lanes) =>
    check(physics, dimension, type, lanes, !(name in frozen)),
  );
});
