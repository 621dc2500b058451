/** Each pointwise function, compiled, against itself on plain numbers; and its derivatives against differences. */
import { describe, expect, it } from 'vitest';
import { jacobian, reverse } from '../../src/kernel/derivative.ts';
import { compileKernel, tangent, trace } from '../../src/kernel/kernel.ts';
import { Machine } from '../../src/kernel/machine.ts';
import { changeSpace } from '../../src/kernel/program.ts';
import { inletState, outletState } from '../../src/physics/boundary-states.ts';
import { eulerFlux, heldTangent, slipWallFlux, spectralRadius, turningAxes } from '../../src/physics/euler.ts';
import { fromConserved, isentropicSpeed, toConserved, toPrimitive, totals } from '../../src/physics/gas.ts';
import { compactJstFlux, jstFlux, jstVariables } from '../../src/physics/jst.ts';
import { gradientTerm, reconstruct } from '../../src/physics/reconstruction.ts';
import { frozenRoeFlux, roeFlux } from '../../src/physics/roe.ts';
import { stepFraction } from '../../src/physics/step-limit.ts';
import { chunks, dot } from '../../src/physics/vector.ts';
import { admittingPart, leavingIntensity, leavingPart, leavingPressure } from '../../src/physics/waves.ts';
import { largest, largestGap, listOf, seeded } from '../support/numbers.ts';

/** Arguments made of numbers from `next`, which gives one between two bounds. */
function argumentsFrom(dimension, next) {
  const gas = { gamma: 1.4, dimension };
  const list = (length, size = 1) => listOf(length, () => next(-size, size));
  const flow = (speed = 1.4) => ({
    density: next(0.6, 1.6),
    velocity: list(dimension, speed),
    pressure: next(0.6, 1.6),
    scalars: list(1),
  });
  const variables = dimension + 3;
  const conserved = () => toConserved(gas, flow());
  const complex = () => list(2);
  return {
    gas,
    next,
    list,
    flow,
    variables,
    conserved,
    face: () => ({ normal: [next(0.3, 1), ...list(dimension - 1)], gridFlux: next(-0.5, 0.5) }),
    jst: () => [
      { k2: 0.5, k4: 0.02 },
      ...listOf(2, () => ({ conserved: conserved(), laplacian: list(variables + 1, 0.5), neighbours: next(3, 7) })),
    ],
    scales: () => ({ valence: next(0.8, 1.6), stretching: next(1.5, 3) }),
    wave: () => [flow(0.6), { frequency: next(-3, 3), waveNumber: next(-3, 3) }, listOf(variables, complex)],
    gust: () => ({ entropy: complex(), vortical: complex(), acoustic: complex(), wake: complex() }),
  };
}

const exact = {
  conversions: (a) => toPrimitive(fromConserved(a.gas, a.conserved())),
  totals: (a) => Object.values(totals(a.gas, a.flow())),
  isentropicSpeed: (a) => [isentropicSpeed(a.gas, { pressure: a.next(1, 2), temperature: 1 }, a.next(0.4, 0.9))],
  eulerFlux: (a) => eulerFlux(a.gas, a.flow(), a.face()),
  slipWallFlux: (a) => slipWallFlux(a.flow(), a.face()),
  spectralRadius: (a) => [spectralRadius(a.gas, a.flow(), a.face())],
  turningAxes: (a) => turningAxes(a.gas, a.conserved(), a.list(3)),
  heldTangent: (a) => heldTangent(a.gas, a.list(a.variables), a.conserved(), a.face(), a.next(1, 2)),
  roeFlux: (a) => roeFlux(a.gas, a.flow(), a.flow(), a.face()),
  jstVariables: (a) => jstVariables(a.gas, a.conserved()),
  jstFlux: (a) => jstFlux(a.gas, ...a.jst(), a.face(), a.scales()),
  gradientTerm: (a) => gradientTerm(a.flow(), a.flow(), a.list(a.gas.dimension)),
  reconstruct: (a) =>
    toPrimitive(reconstruct(a.gas, a.flow(), a.flow(), a.list(a.variables * a.gas.dimension), a.list(a.gas.dimension))),
  inletState: (a) =>
    toPrimitive(
      inletState(a.gas, a.flow(0.7), {
        total: { pressure: a.next(1.2, 1.8), temperature: a.next(0.9, 1.1) },
        direction: [-0.8, 0.6, 0].slice(0, a.gas.dimension),
        scalars: a.list(1),
      }),
    ),
  outletState: (a) => toPrimitive(outletState(a.gas, a.flow(), a.next(0.6, 1.6))),
  stepFraction: (a) => [stepFraction(a.gas, a.conserved(), a.list(a.variables, 0.4))],
  leavingPart: (a) => leavingPart(a.gas, ...a.wave()).flat(),
  leavingPressure: (a) => leavingPressure(a.gas, ...a.wave()),
  leavingIntensity: (a) => [leavingIntensity(a.gas, ...a.wave())],
  admittingPart: (a) => admittingPart(a.gas, ...a.wave(), a.gust()).flat(),
};

/** The preconditioner's fluxes freeze their coefficients, so their derivatives are exact only between equal states. */
const frozen = {
  frozenRoeFlux: (a) => frozenRoeFlux(a.gas, a.flow(), a.flow(), a.face()),
  compactJstFlux: (a) => compactJstFlux(a.gas, ...a.jst(), a.face(), a.scales()),
};
const frozenAtEqualStates = {
  frozenRoeFluxWithoutJump(a) {
    const flow = a.flow();
    return frozenRoeFlux(a.gas, flow, flow, a.face());
  },
  compactJstFluxWithoutJump(a) {
    const [k, node] = a.jst();
    return compactJstFlux(a.gas, k, node, node, a.face(), a.scales());
  },
};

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

  const changes = changeSpace(machine, () => lanes);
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
  const layouts = [2, 3].flatMap((d) => ['f64', 'f32'].flatMap((type) => [1, 8].map((lanes) => [d, type, lanes])));
  it.each(layouts)('in %iD, %s, %i lane(s)', (dimension, type, lanes) =>
    check(physics, dimension, type, lanes, !(name in frozen)),
  );
});
