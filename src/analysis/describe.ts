/** From what the solver threads return to a solution in SI units, with its summary. */
import { degrees } from '../angles.ts';
import type { Case } from '../case/case.ts';
import { nodeCount } from '../mesh/mesh.ts';
import { mapSlices, type Sliced } from '../parallel/slices.ts';
import { norm } from '../physics/vector.ts';
import { vibrationMultiples, type Outcome } from '../run/balance.ts';
import { referenceOf } from '../run/reference.ts';
import { transposed } from '../run/restart.ts';
import { stateVariables } from '../run/conditions.ts';
import { hertz, unitsOf } from '../case/units.ts';
import type { BladeSurface, RowSolution, Solution } from '../solution/solution.ts';
import type { RowSummary } from '../solution/summary.ts';
import { highestOrder } from '../spectral/harmonics.ts';
import { bladeForces, type BladeForces } from './blade-forces.ts';
import { cascadeSummary, surfaceDistributions } from './cascade.ts';
import { leftOutOf } from './left-out.ts';
import { driftDisplacement, meshDisplacement } from './mesh-displacement.ts';
import { massFlows, planeBalances, stagePerformance } from './performance.ts';
import { spanwiseProfiles } from './profiles.ts';
import { rowLoads } from './row-loads.ts';
import { tonesOf } from './tones.ts';
import { verdictOf } from './verdict.ts';
import { harmonicSearchWarning, truncationWarning, wallSpacingWarning, wanderOf } from './warnings.ts';

function interleaved([re, im]: [number[], number[]]): number[] {
  return re.flatMap((value, d) => [value, im[d]]);
}

/** The mean is by area, or the many small faces beside an end wall would outweigh the rest. */
function yPlusOf({ normals, harmonics: [{ friction = [] }] }: BladeForces): Pick<RowSummary, 'yPlus'> {
  const faces = friction
    .map(({ yPlus }, f) => ({ yPlus, area: norm(normals[f]) }))
    .filter(({ yPlus }) => yPlus > 1e-12);
  if (faces.length === 0) return {};
  const mean =
    faces.reduce((sum, { yPlus, area }) => sum + yPlus * area, 0) / faces.reduce((sum, { area }) => sum + area, 0);
  return { yPlus: { mean, max: faces.reduce((most, { yPlus }) => Math.max(most, yPlus), 0) } };
}

function storedSurface({ nodes, positions, harmonics }: BladeForces): BladeSurface {
  const friction = harmonics.flatMap((harmonic) => harmonic.friction ?? []);
  return {
    ...(friction.length && {
      shear: Float64Array.from(friction.flatMap(({ shear }) => interleaved(shear))),
      heatFlux: Float64Array.from(friction.flatMap(({ heatFlux }) => heatFlux)),
      yPlus: Float64Array.from(harmonics[0].friction!, ({ yPlus }) => yPlus),
    }),
    nodes: Int32Array.from(nodes),
    positions: Float64Array.from(positions.flat()),
    pressure: Float64Array.from(harmonics.flatMap(({ pressure }) => pressure.flat())),
    force: Float64Array.from(harmonics.flatMap(({ force }) => force.flatMap(interleaved))),
  };
}

function rowSolution(loaded: Case, outcome: Outcome, r: number, forces: BladeForces): RowSolution<Sliced> {
  const { name, passage, kinds, kinematics, blade, drift } = loaded.rows[r];
  const { mesh } = passage.dual;
  const harmonics = outcome.spectrum.harmonics[r];
  const units = stateVariables(loaded).map(({ scale }) => scale);
  const row: RowSolution<Sliced> = {
    name,
    mesh,
    boundaryKinds: kinds,
    speed: kinematics.speed,
    frequencies: harmonics.map(({ frequency }) => hertz(loaded, frequency)),
    phaseAngles: harmonics.map(({ phase }) => degrees(phase)),
    indices: harmonics.map(({ index }) => index.map((n) => n + 0)),
    // A march has the nodes of its other passages after these.
    state: mapSlices({ ...outcome.states[r], nodes: nodeCount(mesh) }, (slice) =>
      transposed(slice, slice.length / (2 * harmonics.length), (value) => units[value % units.length]),
    ),
  };
  if (passage.periodicity) row.periodicity = passage.periodicity;
  if (blade)
    row.blade = {
      ...storedSurface(forces),
      ...surfaceDistributions(loaded, outcome, r, forces, referenceOf(loaded, r, outcome)),
    };
  if (drift) row.displacement = driftDisplacement(loaded.rows[r], outcome, r);
  else if (vibrationMultiples(outcome.spectrum, r).size) row.displacement = meshDisplacement(loaded, outcome, r);
  if (outcome.levels)
    row.march = {
      timeStep: outcome.timeStep! / unitsOf(loaded.settings).velocity,
      levels: mapSlices(outcome.levels[r], (slice) => slice.map((value, i) => value * units[i % units.length])),
    };
  return row;
}

/** The values at the nodes stay where they are until they are read. */
export function describeOutcome(loaded: Case, outcome: Outcome, seconds: number): Solution<Sliced> {
  const { residualDrop, evaluations, history, spectrum, problem } = outcome;
  const { status, warnings } = verdictOf(loaded, outcome);
  const forces = loaded.rows.map((_, r) => bladeForces(loaded, outcome, r, spectrum.harmonics[r]));
  const rows = loaded.rows.map(({ name }, r): RowSummary => {
    const cascade = cascadeSummary(loaded, outcome, r);
    return {
      name,
      ...massFlows(loaded, outcome, r),
      ...rowLoads(loaded, outcome, r, forces[r]),
      ...wanderOf(outcome, r),
      ...(cascade && { cascade }),
      ...yPlusOf(forces[r]),
      ...spanwiseProfiles(loaded, outcome, r),
    };
  });
  return {
    summary: {
      title: loaded.settings.title ?? null,
      method: loaded.settings.method,
      converged: status === 'converged',
      status,
      residualDrop,
      loadError: outcome.loadError ?? (outcome.timeStep ? residualDrop : null),
      iterations: history.length,
      evaluations,
      seconds,
      backEnd: outcome.backEnd,
      threads: problem.ranks,
      harmonics: Math.max(...spectrum.harmonics.map(highestOrder)),
      ...(outcome.harmonicError !== undefined && { harmonicError: outcome.harmonicError }),
      rows,
      performance: stagePerformance(loaded, outcome),
      planes: planeBalances(loaded, outcome),
      tones: tonesOf(loaded, outcome),
      warnings: [
        ...warnings,
        ...leftOutOf(loaded, problem),
        ...(status === 'converged' ? harmonicSearchWarning(outcome) : []),
        ...rows.flatMap((row) => wallSpacingWarning(loaded, row)),
        ...forces.flatMap((row, r) => truncationWarning(loaded, outcome, r, row)),
      ],
    },
    caseText: loaded.text,
    settings: structuredClone(loaded.settings),
    variables: stateVariables(loaded).map(({ name, units }) => ({ name, units })),
    sources: spectrum.sources.map((source) => source.name),
    rows: forces.map((row, r) => rowSolution(loaded, outcome, r, row)),
    history: {
      residualDrop: history.map((step) => step.residualDrop),
      cfl: history.map((step) => step.cfl),
      linearIterations: history.map((step) => step.linearIterations),
    },
  };
}
