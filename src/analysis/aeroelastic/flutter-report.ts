/** The document that `flutter` gives. Angles are in degrees, and energies in its `workUnit`. */
import type { ModeFit } from '../../case/mode-shape.ts';
import type { Amplitude, Loads, ResultStatus, RowSummary } from '../../solution/summary.ts';
import type { Eigenvalue } from './eigenvalues.ts';
import type { WorkUnit } from './modal-force.ts';
import type { MistuningStudy } from './random-mistuning.ts';
import type { Resonances } from './resonance.ts';
import type { Surface, WorkByChord } from './work-distribution.ts';

export interface FlutterPoint {
  interBladePhase: number;
  /** Null where the number of blades is not known, or the wave does not close round the row. */
  nodalDiameter: number | null;
  converged: boolean;
  residualDrop: number;
  /** Done by the flow on one blade in a cycle. Positive is unstable. */
  work: number;
  /** -work / (pi x dynamic pressure x amplitude^2), in 3D over the blade's height too. Positive is stable. */
  damping: number;
  /** The flow's share alone. Null without a modal mass. */
  logDecrement: number | null;
  nearResonance: boolean;
  /** One entry for each of the report's `frequencies`, at the case's amplitude. */
  loads: Loads;
  modalForce: Amplitude;
  workByChord: WorkByChord;
  /** On each tenth of the span from the hub. Null in 2D and on a stream surface. */
  workBySpan: number[] | null;
  /** On each face of the report's `surface`. */
  faceWork: number[];
}

/** The loads on blade 0 when only `blade` moves. */
export interface InfluenceCoefficient {
  blade: number;
  modalForce: Amplitude;
  cl: Amplitude;
  cm: Amplitude;
}

export interface RowStability {
  influenceCoefficients: InfluenceCoefficient[] | null;
  eigenvalues: {
    /** One for each point. */
    tuned: (Eigenvalue & Pick<FlutterPoint, 'interBladePhase' | 'nodalDiameter'>)[];
    /** With the pattern of mistuning, the least stable first. */
    mistuned: Eigenvalue[] | null;
    random: MistuningStudy | null;
  } | null;
  /** What is null above, and why. */
  omitted: string[];
}

export interface FlutterReport extends RowStability {
  title: string | null;
  row: string;
  method: string;
  converged: boolean;
  status: ResultStatus;
  /** Of the tuned row at the angles solved, with structural damping if there is a modal mass. Null unless converged. */
  stable: boolean | null;
  /** Among the points that converged. */
  leastStable: Pick<
    FlutterPoint,
    'interBladePhase' | 'nodalDiameter' | 'work' | 'damping' | 'logDecrement' | 'nearResonance'
  > | null;
  seconds: number;
  blades: number | null;
  /** In Hz: the mean, the vibration's, and at a finite amplitude its multiples. */
  frequencies: number[];
  reducedFrequency: number;
  /** The length in `damping`, in metres. */
  amplitude: number;
  workUnit: WorkUnit;
  /** Of the `modeShape`, if there is one. */
  modeFit: ModeFit | null;
  reference: RowSummary['reference'];
  resonances: Resonances;
  points: FlutterPoint[];
  surface: Surface;
  warnings: string[];
}
