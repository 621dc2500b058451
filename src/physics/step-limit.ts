import { fromConserved, type Gas } from './gas.ts';
import { plus, scaled, type Vector } from './vector.ts';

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
