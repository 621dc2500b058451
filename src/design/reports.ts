/** What `gradient` and `optimize` give. */
import type { Summary } from '../solution/summary.ts';
import type { Status } from '../solver/newton.ts';
import type { Side } from './outline.ts';

export interface Parameter {
  row: string;
  side: Side;
  /** Where the bump is highest, as a fraction of the chord. */
  peak: number;
}

/** Clockwise from the leading edge, in metres. */
export interface Surface {
  row: string;
  nodes: number[];
  points: number[][];
  /** Of the points: as a fraction of the chord, and which is the trailing edge. */
  chordFractions: number[];
  trailingEdge: number;
}

export interface QuantityGradient {
  name: string;
  value: number;
  adjoint: { status: Status; residualDrop: number; evaluations: number };
  /** For each of `parameters`, per chord of its height. */
  byParameters: number[];
  /** Per unit of each key. */
  byBoundaryValues: Record<string, number>;
  /** For each of `surfaces` and each point: by its x and y; and by an outward move, per length of surface. */
  bySurfaces: { position: number[][]; normal: number[] }[];
}

export interface GradientReport {
  title: string | null;
  /** Of the flow, and of every adjoint. */
  converged: boolean;
  status: Status;
  seconds: { flow: number; gradient: number };
  parameters: Parameter[];
  surfaces: Surface[];
  /** The objective, then the constraints. Empty if the flow did not converge. */
  gradients: QuantityGradient[];
  summary: Summary;
  warnings: string[];
}

/** One shape that was tried. */
export interface Design {
  /** 0 for the first design. Shortened tries share the number of their step. */
  step: number;
  outcome: 'accepted' | 'no better' | 'tangled' | 'not converged';
  /** For each of `parameters`, in chords. */
  heights: number[];
  /** For each of `quantities`; null without a converged flow. */
  values: number[] | null;
  meetsConstraints: boolean;
}

export interface OptimizeReport {
  title: string | null;
  converged: boolean;
  status: Status;
  /** Of this run, which may have taken up an earlier one. */
  seconds: number;
  goal: 'minimize' | 'maximize';
  /** The objective, then the constraints with their limits as plain values. */
  quantities: { name: string; min: number | null; max: number | null }[];
  parameters: Parameter[];
  designs: Design[];
  /** A place in `designs`; null if the first flow did not converge. */
  best: number | null;
  sections: { row: string; before: number[][]; after: number[][] }[];
  warnings: string[];
}
