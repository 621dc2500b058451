/** What the readers of structural modes have in common. */
import { InputError } from '../errors.ts';

/** The motion is the real part of (re + i im) exp(i omega t). */
export interface ModeData {
  points: number[][];
  /** At each point: the real components, and after them the imaginary ones of a complex mode. */
  displacements: number[][];
  /** Whether the file named its units. If so, lengths are now in metres. */
  hasUnits?: boolean;
  /** In Hz. */
  frequency?: number;
  /** Of a cyclically symmetric model. */
  nodalDiameter?: number;
}

export function chooseMode<Mode extends { number: number } & Pick<ModeData, 'frequency' | 'nodalDiameter'>>(
  path: string,
  modes: readonly Mode[],
  wanted?: number,
): Mode {
  const mode = wanted === undefined && modes.length === 1 ? modes[0] : modes.find(({ number }) => number === wanted);
  if (mode) return mode;
  const listed = modes.map(({ number, frequency, nodalDiameter }) => {
    const diameter = nodalDiameter === undefined ? '' : `, nodal diameter ${nodalDiameter}`;
    return frequency ? `${number} (${Number(frequency.toPrecision(5))} Hz${diameter})` : number;
  });
  throw new InputError(
    `${path}: the file has ${wanted === undefined ? `${modes.length} modes` : `no mode ${wanted}`}. Set \`modeNumber\` to one of: ${listed.join(', ')}.`,
  );
}
