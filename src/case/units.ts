import type { Settings } from './schema.ts';

/** The SI value of one solver unit. Lengths stay in metres, so the unit of time is a metre over `velocity`. */
export interface Units {
  density: number;
  velocity: number;
  pressure: number;
  temperature: number;
}

export const standardPressure = 101325;

export function unitsOf({ freestream, inlet, gas }: Settings): Units {
  const { pressure = standardPressure, temperature } = freestream ?? {
    pressure: inlet!.totalPressure,
    temperature: inlet!.totalTemperature,
  };
  const velocity = Math.sqrt(gas.gasConstant * temperature);
  return { density: pressure / velocity ** 2, velocity, pressure, temperature };
}
