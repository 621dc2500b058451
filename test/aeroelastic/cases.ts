import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadCase } from '../../src/index.ts';
import { newFolder } from '../support/cases.ts';

export const folder = newFolder();
export const one = { threads: 1 };
export const middle = [Math.SQRT1_2 / 2, Math.SQRT1_2 / 2];
export const pitching = { amplitude: 0.18 / Math.PI, axis: middle };
/** 1 mm along the plate's normal. */
export const plunging = [-Math.SQRT1_2 / 1000, Math.SQRT1_2 / 1000];

/** Unloaded flat plates at Mach 0.7, staggered at 45 degrees, one chord apart. */
export function plates(row: object = {}, keys: object = {}) {
  return {
    harmonics: 1,
    inlet: { totalPressure: 101325, totalTemperature: 288.15, flowAngle: 45 },
    outlet: { staticPressure: 73048 },
    reference: { momentCenter: middle },
    rows: [{ name: 'plate', section: 'flat-plate', stagger: 45, pitch: 1, resolution: 0.25, ...row }],
    ...keys,
  };
}

export function vibrating(vibration: object = {}, row: object = {}, keys: object = {}) {
  return plates({ vibration: { reducedFrequency: 0.5, pitching, ...vibration }, ...row }, keys);
}

export function write(name: string, content: object | string): string {
  const path = join(folder, name);
  writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content));
  return path;
}

export function load(settings: object) {
  return loadCase(write('case.json', settings));
}

export function relativeError(value: number | null, expected: number): number {
  return Math.abs(value! / expected - 1);
}
