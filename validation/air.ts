/** The uniform flow that the cases from theory stand on. Worked out here, apart from the solver's own gas. */
import { polar } from './measures.ts';
import type { Overrides } from './trial.ts';

export interface UniformFlow {
  mach: number;
  pressure: number;
  density: number;
  sound: number;
  speed: number;
  velocity: readonly [number, number];
  /** The keys that give this flow in a cascade. */
  keys: Overrides;
}

/** Air that has come from rest at sea level. `angle` is in degrees. */
export function uniformFlow(mach: number, angle: number): UniformFlow {
  const [totalPressure, totalTemperature] = [101325, 288.15];
  const cooling = 1 / (1 + 0.2 * mach ** 2);
  const pressure = totalPressure * cooling ** 3.5;
  const density = pressure / (287.058 * totalTemperature * cooling);
  const sound = Math.sqrt((1.4 * pressure) / density);
  const keys = { inlet: { totalPressure, totalTemperature, flowAngle: angle }, outlet: { staticPressure: pressure } };
  return { mach, pressure, density, sound, speed: mach * sound, velocity: polar(mach * sound, angle), keys };
}
