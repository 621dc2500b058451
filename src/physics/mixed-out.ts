import { heatCapacity, type Flow, type Gas } from './gas.ts';

/** Per unit area, along the normal and the pitch. */
export interface MeanFluxes {
  mass: number;
  normalMomentum: number;
  tangentialMomentum: number;
  energy: number;
}

/** The uniform flow, subsonic along the normal, that has these fluxes: what far downstream mixing leaves. */
export function mixedOut(gas: Gas, { mass, normalMomentum, tangentialMomentum, energy }: MeanFluxes): Flow {
  const [impulse, tangential, cp] = [normalMomentum / mass, tangentialMomentum / mass, heatCapacity(gas)];
  const enthalpy = energy / mass - 0.5 * tangential ** 2;
  const discriminant = (cp * impulse) ** 2 - 4 * (cp - 0.5) * enthalpy;
  const normal = (2 * enthalpy) / (cp * impulse + Math.sqrt(Math.max(discriminant, 0)));
  return {
    density: mass / normal,
    velocity: [normal, tangential],
    pressure: normalMomentum - mass * normal,
    scalars: [],
  };
}
