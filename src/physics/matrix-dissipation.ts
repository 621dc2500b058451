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
  const { second, fourth } = jstWeights(gas, k, a, b, scales);
  const difference = minus(toPrimitive(right), toPrimitive(left));
  const jump = compact
    ? scaled(frozen(2 * second + 16 * fourth), difference)
    : combination([2 * second, -2 * fourth], [difference, minus(b.laplacian, a.laplacian)]);
  return dampedFlux(gas, left, right, fromPrimitive(gas, jump), face, k.dissipation, compact);
}
