import { loadCase, solve } from '../../src/index.ts';
import { inlet, writeCase, type CaseKeys } from '../support/cases.ts';

export const one = { threads: 1 };
const coarse = { resolution: 0.25 };

/** A turbine stage whose rotor suits a speed of 100 m/s. */
export function turbine(keys: object = {}, rotor: object = {}, vane: object = {}): CaseKeys {
  const section = (inletAngle: number, exitAngle: number) => ({ camber: { inletAngle, exitAngle }, thickness: 0.15 });
  return {
    method: 'steady',
    inlet,
    outlet: { staticPressure: 85000 },
    rows: [
      { name: 'vane', blades: 24, section: section(0, 60), chord: 0.06, stagger: 40, pitch: 0.045, ...coarse, ...vane },
      {
        name: 'rotor',
        blades: 36,
        speed: 100,
        section: section(25, -55),
        chord: 0.04,
        stagger: -25,
        pitch: 0.03,
        gap: 0.008,
        ...coarse,
        ...rotor,
      },
    ],
    numerics: { flux: 'jst', tolerance: 1e-6 },
    ...keys,
  };
}

/** A compressor cascade of 8 blades, whose inflow is at 55 degrees. */
export function compressor(keys: object = {}, row: object = {}): CaseKeys {
  const section = { camber: { turning: 22.842 }, thickness: 0.06 };
  return {
    method: 'steady',
    inlet: { ...inlet, flowAngle: 55 },
    outlet: { staticPressure: 88450 },
    rows: [{ name: 'blade', blades: 8, section, chord: 0.1, stagger: 45, pitch: 0.1, ...coarse, ...row }],
    numerics: { flux: 'jst', tolerance: 1e-6 },
    ...keys,
  };
}

/** In kg/s for each square metre: the greatest mass flux of air from `inlet`, by one-dimensional theory. */
export const sonicFlux = (101325 / Math.sqrt((287.058 * 288.15) / 1.4)) * (2 / 2.4) ** 3;

export const pitching = { amplitude: 0.5, axis: [0.03182, 0.03889] };

export function load(keys: CaseKeys, files?: Record<string, string>) {
  return loadCase(writeCase(keys, files));
}

export async function summaryOf(keys: CaseKeys, files?: Record<string, string>) {
  return (await solve(load(keys, files), one)).summary;
}
