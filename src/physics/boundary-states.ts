/**
 * The state outside an inlet or outlet, from what is prescribed there and the wave that leaves.
 * Velocities are in the boundary's axes: along the outward normal, then along the pitch.
 */
import { expanded, heatCapacity, soundSpeed, temperature, type Flow, type Gas, type Totals } from './gas.ts';
import { scaled, type Vector } from './vector.ts';

export interface Inflow {
  total: Totals;
  /** A unit vector that points into the domain. */
  direction: Vector;
  /** Takes the place of the direction. A supersonic inflow then finds its own angle (Chima 1984). */
  tangentialVelocity?: number;
  scalars: Vector;
}

/** Keeps the acoustic characteristic that leaves, p + rho c u, on the isentrope through the total conditions. */
export function inletState(gas: Gas, inside: Flow, inflow: Inflow): Flow {
  const { total, direction, scalars, tangentialVelocity } = inflow;
  if (tangentialVelocity !== undefined) {
    const sliding = expanded(gas, total, [tangentialVelocity], scalars);
    const normal = direction.map((_, d) => (d === 0 ? -1 : 0));
    const state = inletState(gas, inside, {
      total: { pressure: sliding.pressure, temperature: temperature(sliding) },
      direction: normal,
      scalars,
    });
    return { ...state, velocity: state.velocity.with(1, tangentialVelocity) };
  }
  const half = 0.5 * (gas.gamma - 1);
  const totalSoundSquared = gas.gamma * total.temperature;
  // The Riemann invariant is taken with the inflow's entropy, so that an entropy difference drives no flow.
  const sound = Math.sqrt(totalSoundSquared) * (inside.pressure / total.pressure) ** (0.5 / heatCapacity(gas));
  const invariant = sound + half * inside.velocity[0];
  const slope = half * direction[0];
  const leading = slope * slope + half;
  const discriminant = leading * totalSoundSquared - half * invariant * invariant;
  const speed = (invariant * slope + Math.sqrt(Math.max(discriminant, 1e-12))) / leading;
  const sonicSpeed = Math.sqrt(totalSoundSquared / (direction[0] * direction[0] + half));
  return expanded(gas, total, scaled(Math.min(Math.max(speed, 0), sonicSpeed), direction), scalars);
}

/** Sends in the one acoustic wave that brings the pressure to `pressure`. */
export function outletState(gas: Gas, inside: Flow, pressure: number): Flow {
  const sound = soundSpeed(gas, inside);
  const density = inside.density * (pressure / inside.pressure) ** (1 / gas.gamma);
  const outside = { ...inside, density, pressure };
  const speedUp = (2 / (gas.gamma - 1)) * (sound - soundSpeed(gas, outside));
  return { ...outside, velocity: [inside.velocity[0] + speedUp, ...inside.velocity.slice(1)] };
}

/**
 * The outlet's pressure that makes the flux through it the `wanted` mass flow, from the time means over it of area,
 * pressure times area, and mass flow. `impedance` is the pressure that holds back a unit of mass flux.
 */
export function throttledPressure([area, force, massFlow]: Vector, wanted: number, impedance: number): number {
  const pressure = force / area;
  return pressure * (1 + Math.max(-0.5, Math.min(0.5, (impedance * (massFlow - wanted)) / force)));
}

/** The rise of pressure with radius that holds a swirling flow on its circle. */
export function centripetalGradient(density: number, swirl: number, radius: number): number {
  return (density * swirl * swirl) / radius;
}
