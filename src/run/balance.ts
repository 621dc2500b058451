/** Steady and harmonic-balance solves, on one passage of each row. */
import type { Case, CaseRow } from '../case/case.ts';
import { buildGrid, type MovingMetrics } from '../flow/grid.ts';
import type { Passage } from '../flow/passage.ts';
import type { Problem } from '../flow/problem.ts';
import { superpose } from '../mesh/deformation.ts';
import type { Sliced } from '../parallel/slices.ts';
import { exactRate } from '../spectral/basis.ts';
import type { Harmonic } from '../spectral/harmonics.ts';
import { coldStart } from './cold-start.ts';
import type { Workers } from './crew.ts';
import type { PosedJob } from './jobs.ts';
import { finiteMetrics } from './moving-metrics.ts';
import { pose } from './pose.ts';
import type { JobResult, Reading, SolverPool } from './solver-pool.ts';
import { multiplesOf, type Spectrum } from './spectrum.ts';
import { inHarmonics, labelOf, steadyState, type RowState } from './states.ts';

/** A solve in solver units, with what is needed to read it. */
export interface Outcome extends JobResult, Reading {
  /** Where the number of harmonics was found by adding more. */
  harmonicError?: number;
  enoughHarmonics?: boolean;
}

export function vibrationMultiples({ sources, harmonics }: Spectrum, r: number): Map<number, Harmonic> {
  return multiplesOf(
    harmonics[r],
    sources.findIndex((source) => source.kind === 'vibration' && source.row === r),
  );
}

/** The displacement of the passage's nodes when blade 0 is at `angle` in its cycle. */
export function displacementAt({ vibration, passage }: CaseRow, angle: number, sum = superpose): Float64Array {
  const { influences, factors, phase } = vibration!;
  return sum(influences, (blade) => factors(angle + blade * phase), passage.dual.mesh.coordinates.length);
}

export function vibratingMetrics(
  spectrum: Spectrum,
  r: number,
  passage: Passage,
  displacement: (angle: number) => Float64Array,
): MovingMetrics | undefined {
  const multiples = vibrationMultiples(spectrum, r);
  return multiples.size ? finiteMetrics(passage, displacement, multiples) : undefined;
}

export function poseBalance(loaded: Case, spectrum: Spectrum, threads: Workers): Problem {
  const grids = loaded.rows.map((row, r) => {
    const metrics = vibratingMetrics(spectrum, r, row.passage, (angle) => displacementAt(row, angle));
    return buildGrid(row.passage, { speed: spectrum.kinematics[r].speed, metrics, rate: exactRate });
  });
  return pose(loaded, spectrum, grids, threads);
}

export function statesOf({ states, spectrum }: Outcome): RowState[] {
  return states.map((state, r) => ({
    labels: spectrum.harmonics[r].map((harmonic) => labelOf(harmonic, spectrum.sources)),
    amplitudes: state,
  }));
}

export async function balance(
  pool: SolverPool,
  phase: string,
  loaded: Case,
  spectrum: Spectrum,
  start?: readonly RowState[],
): Promise<Outcome> {
  const problem = poseBalance(loaded, spectrum, pool.threads);
  pool.crew.checkSize(loaded, problem, 'harmonic-balance');
  const posed = (states: readonly RowState[]): Sliced[] =>
    states.map((state, r) => inHarmonics(state, spectrum.harmonics[r], spectrum.sources));
  const { tolerance, maxIterations } = loaded.settings.numerics;
  const cold = posed(coldStart(loaded, problem).map(steadyState));
  const job: PosedJob = { kind: 'balance', problem, cold, start: start && posed(start), tolerance, maxIterations };
  const reading = { spectrum, copies: loaded.rows.map(() => 1) };
  return { ...(await pool.run(phase, job, reading)), ...reading };
}
