/** The upwind flux of Roe (1981), with the entropy fix of Harten (1983). */
import { frozen } from '../kernel/operators.ts';
import { eulerFlux, type Face } from './euler.ts';
import { totalEnthalpy, type Flow, type Gas } from './gas.ts';
import { combination, dot, midway, minus, norm, plus, scaled, type Vector } from './vector.ts';

/** Below these fractions of the speed of sound, a wave's speed is rounded away from zero. */
export interface WaveFloors {
  acoustic: number;
  convective: number;
}

const hartenFloors: WaveFloors = { acoustic: 0.15, convective: 0.04 };

interface RoeAverage {
  density: number;
  velocity: Vector;
  enthalpy: number;
  scalars: Vector;
}

function roeAverage(gas: Gas, left: Flow, right: Flow): RoeAverage {
  const ratio = Math.sqrt(right.density * (1 / left.density));
  const weights = [1 / (1 + ratio), ratio * (1 / (1 + ratio))];
  return {
    density: ratio * left.density,
    velocity: combination(weights, [left.velocity, right.velocity]),
    enthalpy: dot(weights, [totalEnthalpy(gas, left), totalEnthalpy(gas, right)]),
    scalars: combination(weights, [left.scalars, right.scalars]),
  };
}

function roundedSpeed(speed: number, floor: number, inverseFloor: number): number {
  return Math.abs(speed) < floor ? 0.5 * (speed * speed * inverseFloor + floor) : Math.abs(speed);
}

/** |A| times the jump in the conserved variables that goes with the primitive `jump`. */
function upwinding(gas: Gas, mean: RoeAverage, jump: Flow, face: Face, floors: WaveFloors): number[] {
  const area = norm(face.normal);
  const unit = scaled(1 / area, face.normal);
  const kinetic = 0.5 * dot(mean.velocity, mean.velocity);
  const sound = Math.sqrt((gas.gamma - 1) * (mean.enthalpy - kinetic));
  const slowness = 1 / sound;
  const normalVelocity = dot(mean.velocity, unit);
  const relative = normalVelocity - face.gridFlux * (1 / area);
  const speed = (wave: number, floor: number): number => area * roundedSpeed(wave, floor * sound, slowness / floor);
  const convective = speed(relative, floors.convective);
  const forward = speed(relative + sound, floors.acoustic);
  const backward = speed(relative - sound, floors.acoustic);

  // Every wave at the convective speed, plus what the two acoustic waves have beyond it.
  const excess = 0.5 * (forward + backward) - convective;
  const skew = 0.5 * (forward - backward) * slowness;
  const normalJump = mean.density * dot(jump.velocity, unit);
  const compression = excess * jump.pressure * slowness * slowness + skew * normalJump;
  const push = skew * jump.pressure + excess * normalJump;
  const mass = convective * jump.density + compression;
  const carried = convective * mean.density;
  const energyJump = jump.pressure / (gas.gamma - 1) + kinetic * jump.density;
  return [
    mass,
    ...combination([mass, carried, push], [mean.velocity, jump.velocity, unit]),
    convective * energyJump +
      carried * dot(mean.velocity, jump.velocity) +
      compression * mean.enthalpy +
      push * normalVelocity,
    ...plus(scaled(mass, mean.scalars), scaled(carried, jump.scalars)),
  ];
}

function upwindFlux(gas: Gas, left: Flow, right: Flow, mean: RoeAverage, face: Face, floors: WaveFloors): number[] {
  const jump = {
    density: right.density - left.density,
    velocity: minus(right.velocity, left.velocity),
    pressure: right.pressure - left.pressure,
    scalars: minus(right.scalars, left.scalars),
  };
  const central = midway(eulerFlux(gas, left, face), eulerFlux(gas, right, face));
  return minus(central, scaled(0.5, upwinding(gas, mean, jump, face, floors)));
}

export function roeFlux(gas: Gas, left: Flow, right: Flow, face: Face): number[] {
  return upwindFlux(gas, left, right, roeAverage(gas, left, right), face, hartenFloors);
}

/** For the preconditioner: derivatives leave the Roe matrix alone, and wider floors keep its factors stable. */
export function frozenRoeFlux(gas: Gas, left: Flow, right: Flow, face: Face): number[] {
  const { density, velocity, enthalpy, scalars } = roeAverage(gas, left, right);
  const mean = {
    density: frozen(density),
    velocity: velocity.map(frozen),
    enthalpy: frozen(enthalpy),
    scalars: scalars.map(frozen),
  };
  return upwindFlux(gas, left, right, mean, face, hartenFloors);
}
