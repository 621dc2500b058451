import type { Mesh } from '../mesh/mesh.ts';
import type { Periodicity } from '../mesh/periodicity.ts';
import type { Summary } from './summary.ts';

/** The surface of blade 0. Complex arrays end in [re, im]. */
export interface BladeSurface {
  /** The mesh node of each face, and where that point lies on blade 0 at rest. */
  nodes: Int32Array;
  positions: Float64Array;
  /** [harmonic][face], complex. */
  pressure: Float64Array;
  /** [harmonic][face][component], complex. */
  force: Float64Array;
  /** Of the time-mean pressure, in the row's frame. */
  isentropicMach?: Float64Array;
  /** In viscous flow: as `force` and `pressure` are laid out. The heat flux is into the wall. */
  shear?: Float64Array;
  heatFlux?: Float64Array;
  /** Of the time mean: the shear over the row's dynamic pressure, negative where it points to the leading edge. */
  skinFriction?: Float64Array;
  yPlus?: Float64Array;
}

/** All in SI units. */
export interface RowSolution {
  name: string;
  mesh: Mesh;
  /** By boundary of the mesh. */
  boundaryKinds: string[];
  periodicity?: Periodicity;
  /** In rad/s, or m/s along y. */
  speed: number;
  /** By harmonic, the mean first: in Hz; in degrees; and the multiple of each source. */
  frequencies: number[];
  phaseAngles: number[];
  indices: number[][];
  /** Density, absolute momentum in the row's axes, total energy, and any turbulence: [harmonic][node][variable][re, im]. */
  state: Float64Array;
  /** Of a vibrating mesh: [harmonic][node][component][re, im]. */
  displacement?: Float64Array;
  blade?: BladeSurface;
  /** After a march: the sector's last two time levels, [level][node][variable], the later first. */
  march?: { timeStep: number; levels: Float64Array };
}

export interface History {
  residualDrop: number[];
  cfl: number[];
  linearIterations: number[];
}

export interface Solution {
  summary: Summary;
  /** The case file as it was read, and its keys with overrides and defaults filled in. */
  caseText: string;
  settings: Record<string, unknown>;
  /** The names of the sources of unsteadiness that `indices` count. */
  sources: string[];
  /** The components of each row's state. */
  variables: { name: string; units: string }[];
  rows: RowSolution[];
  history: History;
}
