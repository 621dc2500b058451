/** What `gradient` and `optimize` give. */
import type { ResultStatus, Summary } from '../solution/summary.ts';
import type { Side } from './bumps.ts';

export interface Parameter {
  row: string;
  side: Side;
  /** Where the bump is highest, as a fraction of the chord. */
  peak: number;
  /** And as a fraction of the span, where it varies along that. */
  span?: number;
}

/** In metres. In 2D the points run clockwise from the leading edge. */
export interface Surface {
  row: string;
  nodes: number[];
  points: number[][];
  chordFractions: number[];
  /** In 2D: which point that is. */
  trailingEdge?: number;
  /** In 3D, for each point. */
  spanFractions?: number[];
  sides?: Side[];
  /** In 3D: the points of each face. */
  faces?: number[][];
}

/** For each point: by its coordinates; and by an outward move, per length or area of surface. */
export interface SurfaceGradient {
  position: number[][];
  normal: number[];
}

export interface QuantityGradient {
  name: string;
  value: number;
  adjoint: { status: ResultStatus; residualDrop: number; evaluations: number };
  /** For each of `parameters`, per chord of its height. */
  byParameters: number[];
  /** Per unit of each key. */
  byBoundaryValues: Record<string, number>;
  /** For each of `surfaces`. */
  bySurfaces: SurfaceGradient[];
}

export interface GradientReport {
  title: string | null;
  /** Of the flow, and of every adjoint. */
  converged: boolean;
  status: ResultStatus;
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
  outcome: 'accepted' | 'no better' | 'tangled' | 'not converged' | 'unphysical';
  /** For each of `parameters`, in chords. */
  heights: number[];
  /** For each of `quantities`; null without a converged flow. */
  values: number[] | null;
  meetsConstraints: boolean;
}

export interface OptimizeReport {
  title: string | null;
  converged: boolean;
  status: ResultStatus;
  /** Of this run, which may have taken up an earlier one. */
  seconds: number;
  goal: 'minimize' | 'maximize';
  /** The objective, then the constraints with their limits as plain values. */
  quantities: { name: string; min: number | null; max: number | null }[];
  parameters: Parameter[];
  designs: Design[];
  /** A place in `designs`; null if the first flow did not converge. */
  best: number | null;
  /** In 3D they are laid flat, at the hub, at mid-span and at the tip. */
  sections: { row: string; span?: number; before: number[][]; after: number[][] }[];
  warnings: string[];
}

export interface ShapeFile {
  row: string;
  /** Of a 2D section, of a 3D geometry, or of a mesh. */
  extension: 'dat' | 'yaml' | 'su2';
  text: string;
}
