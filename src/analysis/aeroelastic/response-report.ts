/** The document that `response` gives. Frequencies are in Hz, angles in degrees, and modal forces in `workUnit`. */
import type { ModeFit } from '../../case/mode-shape.ts';
import type { Amplitude, ResultStatus } from '../../solution/summary.ts';
import type { WorkUnit } from './modal-force.ts';

/** One travelling wave of pressure on a row. */
export interface Excitation {
  /** The multiple of each source, such as "2 x vane". */
  source: string;
  /** Cycles in a revolution. Null where the wave does not keep step with the shaft, or the row has no `blades`. */
  engineOrder: number | null;
  frequency: number;
  interBladePhase: number;
  /** The one that the wave drives. Null where the row has no `blades`. */
  nodalDiameter: number | null;
}

/** Amplitudes are multiples of the mode's shape as given, and null where the damping is not positive or not known. */
export interface Forcing extends Excitation {
  modalForce: Amplitude;
  /** Whether the solve for the damping converged. */
  converged: boolean;
  nearAcousticResonance: boolean;
  /** As fractions of critical damping: the flow's share, and that with the structure's. */
  aerodynamicDamping: number | null;
  totalDamping: number | null;
  /** What the flow adds to the natural frequency, as a fraction. Amplitudes and crossings leave it out. */
  frequencyShift: number | null;
  /** If this force met the natural frequency. */
  resonantAmplitude: number | null;
  /** At the running speed. */
  amplitude: number | null;
}

export interface ModeResponse {
  name: string;
  /** At the running speed. */
  frequency: number;
  modalMass: number;
  structuralDamping: number;
  /** Of the shape as given, in metres. An amplitude times this is the blade's largest displacement, also off a stream surface. */
  peakDisplacement: number;
  /** Of the `modeShape`, if there is one. */
  modeFit: ModeFit | null;
  forcing: Forcing[];
}

export interface Crossing extends Omit<Excitation, 'frequency'> {
  mode: string;
  speed: number;
  frequency: number;
  /** The crossing's speed over the running speed, less 1. */
  margin: number;
  resonantAmplitude: number | null;
  /** In metres. */
  resonantDisplacement: number | null;
}

export interface Campbell {
  speedUnit: 'rpm' | 'm/s';
  runningSpeed: number;
  /** The lines give a frequency at each of these. */
  speeds: number[];
  modes: { name: string; frequencies: number[] }[];
  excitations: (Pick<Excitation, 'source' | 'engineOrder'> & { frequencies: number[] })[];
  /** By speed. */
  crossings: Crossing[];
}

export interface RowResponse {
  name: string;
  blades: number | null;
  modes: ModeResponse[];
  /** Null where nothing in the case turns or slides. */
  campbell: Campbell | null;
}

export interface ResponseReport {
  title: string | null;
  converged: boolean;
  status: ResultStatus;
  seconds: number;
  workUnit: WorkUnit;
  /** Those that have `modes`. */
  rows: RowResponse[];
  assumptions: string[];
  warnings: string[];
}
