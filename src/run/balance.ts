/** Steady and harmonic-balance solves, on one passage of each row. */
import type { Case, CaseRow } from '../case/case.ts';
import { buildGrid, type MovingMetrics } from '../flow/grid.ts';
import type { Passage } from '../flow/passage.ts';
import type { Problem } from '../flow/problem.ts';
import { movedInfluences, superpose } from '../mesh/deformation.ts';
import { exactRate } from '../spectral/basis.ts';
import type { Harmonic } from '../spectral/harmonics.ts';
import { coldStart } from './cold-start.ts';
import type { Workers } from './crew.ts';
import { gaugesOf } from './gauges.ts';
import type { PosedJob } from './jobs.ts';
import { finiteMetrics } from './moving-metrics.ts';
import { pose } from './pose.ts';
import { onWallsAtRest } from './sliding-walls.ts';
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

/** Nothing for a mesh whose motion has no `multiples`. */
export function movingMetrics(
  passage: Passage,
  displacement: (angle: number) => Float64Array,
  multiples: ReadonlyMap<number, Harmonic>,
): MovingMetrics | undefined {
  return multiples.size ? finiteMetrics(passage, displacement, multiples) : undefined;
}

/** The harmonics of a row's moving nodes, by their multiple of the angle that `meshDisplacementAt` takes. */
export function motionMultiples({ drift }: CaseRow, spectrum: Spectrum, r: number): Map<number, Harmonic> {
  if (!drift) return vibrationMultiples(spectrum, r);
  return multiplesOf(
    spectrum.harmonics[r],
    spectrum.sources.findIndex(({ name }) => name === drift.source),
  );
}

/** With any drift. The vibration then moves each node from where it has drifted to. */
export function meshDisplacementAt(row: CaseRow, angle: number): Float64Array {
  const { drift, vibration, passage } = row;
  if (!drift) return displacementAt(row, angle);
  const drifted = drift.at(angle);
  if (!vibration) return drifted;
  const { dual } = passage;
  const mesh = { ...dual.mesh, coordinates: dual.mesh.coordinates.map((x, i) => x + drifted[i]) };
  const influences = movedInfluences({ ...passage, dual: { ...dual, mesh } }, vibration.influences, vibration.shapes);
  return displacementAt({ ...row, vibration: { ...vibration, influences } }, angle).map((x, i) => x + drifted[i]);
}

export function poseBalance(loaded: Case, spectrum: Spectrum, threads: Workers): Problem {
  const grids = loaded.rows.map((row, r) => {
    const metrics = movingMetrics(
      row.passage,
      (angle) => meshDisplacementAt(row, angle),
      motionMultiples(row, spectrum, r),
    );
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
  const posed = start?.map((state, r) => inHarmonics(state, spectrum.harmonics[r], spectrum.sources));
  const { tolerance, loadTolerance, maxIterations } = loaded.settings.numerics;
  const cold = coldStart(loaded, problem).map((means) => steadyState(means).amplitudes);
  const job: PosedJob = {
    kind: 'balance',
    problem,
    cold,
    start: posed,
    tolerance,
    loadTolerance,
    gauges: gaugesOf(loaded, problem),
    maxIterations,
  };
  const reading = { spectrum, copies: loaded.rows.map(() => 1) };
  const result = await pool.run(phase, job, reading);
  const fields = result.fields.map((row, r) => {
    const { drift } = loaded.rows[r];
    const first = [...motionMultiples(loaded.rows[r], spectrum, r)].find(([n]) => Math.abs(n) === 1);
    return drift && first ? { ...row, walls: onWallsAtRest(row.walls, problem.rows[r], drift.walls, first) } : row;
  });
  return { ...result, fields, ...reading };
}
