/** The Euler equations on a moving control volume, for the absolute velocity (Sayma et al. 2000; Ghosh 1996). */
import { soundSpeed, toConserved, type Flow, type Gas } from './gas.ts';
import { cross, dot, norm, plus, scaled, type Vector } from './vector.ts';

export interface Face {
  /** Its length is the face's area. */
  normal: Vector;
  /** The volume that the face sweeps in unit time, by rotation and vibration alike. */
  gridFlux: number;
}

/** The volume that crosses the face in unit time. */
export function volumeFlux(flow: Flow, face: Face): number {
  return dot(flow.velocity, face.normal) - face.gridFlux;
}

function pressureFlux(flow: Flow, normal: Vector, displacement: number): number[] {
  return [0, ...scaled(flow.pressure, normal), flow.pressure * displacement, ...flow.scalars.map(() => 0)];
}

export function eulerFlux(gas: Gas, flow: Flow, face: Face): number[] {
  const carried = scaled(volumeFlux(flow, face), toConserved(gas, flow));
  return plus(carried, pressureFlux(flow, face.normal, dot(flow.velocity, face.normal)));
}

/** Nothing crosses a slip wall; its pressure pushes, and does work if the wall moves. */
export function slipWallFlux(flow: Flow, face: Face): number[] {
  return pressureFlux(flow, face.normal, face.gridFlux);
}

/**
 * What a weak slip wall adds to a node's pressure: that of the sound wave which stops the flow into it. Without it nothing
 * damps that flow, and a transonic rotor diverges.
 */
export function cushionPressure(gas: Gas, flow: Flow, face: Face, referenceMach: number): number {
  const impedance = referenceMach * flow.density * soundSpeed(gas, flow);
  return (impedance * volumeFlux(flow, face)) / Math.sqrt(dot(face.normal, face.normal) + 1e-60);
}

/** The fastest wave through the face, times its area. */
export function spectralRadius(gas: Gas, flow: Flow, face: Face): number {
  return Math.abs(volumeFlux(flow, face)) + soundSpeed(gas, flow) * norm(face.normal);
}

/** What axes that turn at `spin` add to the time derivative of the conserved variables. */
export function turningAxes(gas: Gas, conserved: Vector, spin: Vector): number[] {
  const turning = cross(spin, conserved.slice(1, gas.dimension + 1)).slice(0, gas.dimension);
  return [0, ...turning, ...conserved.slice(gas.dimension + 1).map(() => 0)];
}

/** Scalars go with the mass, from the node upwind: first order, which keeps them bounded. */
export function carriedScalars(massFlux: number, left: Vector, right: Vector): number[] {
  return plus(scaled(Math.max(massFlux, 0), left), scaled(Math.min(massFlux, 0), right));
}
