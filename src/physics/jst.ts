/** The central flux of Jameson, Schmidt and Turkel (1981), scaled for unstructured meshes after Mavriplis (1990). */
import { frozen } from '../kernel/operators.ts';
import { spectralRadius, volumeFlux, type Face } from './euler.ts';
import { fromConserved, type Gas } from './gas.ts';
import { midway, minus, plus, scaled, type Vector } from './vector.ts';

export interface JstCoefficients {
  k2: number;
  k4: number;
}

export interface JstNode {
  conserved: Vector;
  /** The undivided Laplacian of `jstVariables`. */
  laplacian: Vector;
  /** The number of neighbours in that Laplacian. */
  neighbours: number;
}

/** What the mesh alone decides about an edge's dissipation. */
export interface JstScales {
  /** Makes up for the number of neighbours at the two ends. */
  valence: number;
  /** Grows with the ratio of the cells' surface to this face. */
  stretching: number;
}

export function jstScales(neighbours: Vector, surfaces: Vector, area: number): JstScales {
  const [a, b] = surfaces.map((surface) => (surface / (4 * area)) ** 0.3);
  return { valence: 3 / neighbours[0] + 3 / neighbours[1], stretching: (4 * a * b) / (a + b) };
}

/** The conserved variables with enthalpy for energy, so that constant total enthalpy is kept; then the pressure. */
export function jstVariables(gas: Gas, conserved: Vector): number[] {
  const { pressure } = fromConserved(gas, conserved);
  return [...conserved.map((value, v) => (v === gas.dimension + 1 ? value + pressure : value)), pressure];
}

function shockSensor(gas: Gas, node: JstNode): number {
  const curvature = node.laplacian[node.laplacian.length - 1];
  return Math.abs(curvature) / (2 * node.neighbours * fromConserved(gas, node.conserved).pressure + curvature);
}

/** Of the second and the fourth difference. The pressure's is the last of a node's Laplacians. */
export function jstWeights(
  gas: Gas,
  k: JstCoefficients,
  a: JstNode,
  b: JstNode,
  { valence }: JstScales,
): { second: number; fourth: number } {
  const second = 0.5 * k.k2 * valence * (shockSensor(gas, a) + shockSensor(gas, b));
  return { second, fourth: Math.max(0, k.k4 - second) * (0.25 * valence ** 2) };
}

interface JstParts {
  central: number[];
  jump: number[];
  second: number;
  fourth: number;
}

function jstParts(gas: Gas, k: JstCoefficients, a: JstNode, b: JstNode, face: Face, scales: JstScales): JstParts {
  const [left, right] = [a, b].map((node) => fromConserved(gas, node.conserved));
  const variables = [a, b].map((node) => jstVariables(gas, node.conserved).slice(0, -1));
  const pressure = 0.5 * (left.pressure + right.pressure);
  const crossing = 0.5 * (volumeFlux(left, face) + volumeFlux(right, face));
  const central = plus(scaled(crossing, midway(variables[0], variables[1])), [
    0,
    ...scaled(pressure, face.normal),
    pressure * face.gridFlux,
  ]);
  const radius = 0.5 * scales.stretching * (spectralRadius(gas, left, face) + spectralRadius(gas, right, face));
  const { second, fourth } = jstWeights(gas, k, a, b, scales);
  return { central, jump: minus(variables[1], variables[0]), second: radius * second, fourth: radius * fourth };
}

export function jstFlux(gas: Gas, k: JstCoefficients, a: JstNode, b: JstNode, face: Face, scales: JstScales): number[] {
  const { central, jump, second, fourth } = jstParts(gas, k, a, b, face, scales);
  return central.map((flux, v) => flux - second * jump[v] + fourth * (b.laplacian[v] - a.laplacian[v]));
}

/** For the preconditioner: a second difference between the two nodes stands for the fourth. */
export function compactJstFlux(
  gas: Gas,
  k: JstCoefficients,
  a: JstNode,
  b: JstNode,
  face: Face,
  scales: JstScales,
): number[] {
  const { central, jump, second, fourth } = jstParts(gas, k, a, b, face, scales);
  return minus(central, scaled(frozen(second + 8 * fourth), jump));
}
