/** The central flux with each wave damped at its own speed (Swanson and Turkel 1992; Sayma et al. 2000). */
import { frozen } from '../kernel/operators.ts';
import type { Face } from './euler.ts';
import { fromConserved, fromPrimitive, toPrimitive, type Gas } from './gas.ts';
import { jstWeights, type JstCoefficients, type JstNode, type JstScales } from './jst.ts';
import { dampedFlux, type Dissipation } from './roe.ts';
import { combination, minus, scaled } from './vector.ts';

export interface MatrixCoefficients extends JstCoefficients {
  dissipation: Dissipation;
}

/** With less than this fraction of a first-order scheme's dissipation, the preconditioner's factors are unstable. */
const leastUpwinding = 0.7;
/** Makes the fastest wave as damped as in the scalar scheme on a round cell, with the same coefficients. */
const strength = 4;

/** Here the nodes' Laplacians are those of the primitive variables. */
export function matrixFlux(
  gas: Gas,
  k: MatrixCoefficients,
  a: JstNode,
  b: JstNode,
  face: Face,
  scales: JstScales,
  compact: boolean,
): number[] {
  const [left, right] = [a, b].map((node) => fromConserved(gas, node.conserved));
  const weights = jstWeights(gas, k, a, b, scales);
  // A weight of 1 on the first difference is the first-order upwind scheme.
  const [second, fourth] = [Math.min(1, strength * weights.second), strength * weights.fourth];
  const difference = minus(toPrimitive(right), toPrimitive(left));
  const jump = compact
    ? scaled(frozen(Math.max(second + 8 * fourth, leastUpwinding)), difference)
    : combination([second, -fourth], [difference, minus(b.laplacian, a.laplacian)]);
  return dampedFlux(gas, left, right, fromPrimitive(gas, jump), face, k.dissipation, compact);
}
