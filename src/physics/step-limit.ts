import { fromConserved, type Gas } from './gas.ts';
import type { TurbulenceModel } from './turbulence/model.ts';
import { minus, plus, scaled, type Vector } from './vector.ts';

const largestChange = 0.2;

function allowed(change: number, value: number): number {
  return 1 / Math.max(1, Math.abs(change) / (largestChange * value));
}

/** The fraction of `step` that changes density and pressure by a fifth at most. Any less keeps both positive too. */
export function stepFraction(gas: Gas, conserved: Vector, step: Vector): number {
  const byDensity = allowed(step[0], conserved[0]);
  const before = fromConserved(gas, conserved).pressure;
  const after = fromConserved(gas, plus(conserved, scaled(byDensity, step))).pressure;
  return byDensity * allowed(after - before, before);
}

/** `conserved` plus `fraction` of `step`. The scalars go only as far as their model allows. */
export function stepped(
  gas: Gas,
  conserved: Vector,
  step: Vector,
  fraction: number,
  model?: TurbulenceModel,
): number[] {
  const count = gas.dimension + 2;
  const next = plus(conserved, scaled(fraction, step)).slice(0, count);
  if (!model) return next;
  const { density, scalars } = fromConserved(gas, conserved);
  const change = scaled(fraction / density, minus(step.slice(count), scaled(step[0], scalars)));
  return [...next, ...scaled(next[0], plus(scalars, model.limitedStep(scalars, change)))];
}
