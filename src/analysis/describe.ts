/** From what the solver threads return to a solution in SI units, with its summary. */
import type { Case } from '../case/case.ts';
import { superpose } from '../mesh/deformation.ts';
import { nodeCount } from '../mesh/mesh.ts';
import { scaled } from '../physics/vector.ts';
import { vibrationMultiples, type Outcome } from '../run/balance.ts';
import { transposed } from '../run/restart.ts';
import { stateVariables } from '../run/conditions.ts';
import { unitsOf } from '../case/units.ts';
import type { BladeSurface, RowSolution, Solution } from '../solution/solution.ts';
import { phasor } from '../spectral/basis.ts';
import { bladeForces, type BladeForces } from './blade-forces.ts';
import { massFlows, planeBalances, stagePerformance } from './performance.ts';
import { cosineFactors, degrees, hertz, rowLoads } from './row-loads.ts';
import { tonesOf } from './tones.ts';
import { convergenceWarning, truncationWarning } from './warnings.ts';

function bladeSurface({ nodes, positions, harmonics }: BladeForces): BladeSurface {
  return {
    nodes: Int32Array.from(nodes),
    positions: Float64Array.from(positions.flat()),
    pressure: Float64Array.from(harmonics.flatMap(({ pressure }) => pressure.flat())),
    force: Float64Array.from(
      harmonics.flatMap(({ force }) => force.flatMap(([re, im]) => re.flatMap((value, d) => [value, im[d]]))),
    ),
  };
}

function meshDisplacement(loaded: Case, outcome: Outcome, r: number): Float64Array {
  const { vibration, passage } = loaded.rows[r];
  const harmonics = outcome.spectrum.harmonics[r];
  const multiples = vibrationMultiples(outcome.spectrum, r);
  const size = passage.dual.mesh.coordinates.length;
  const result = new Float64Array(2 * harmonics.length * size);
  cosineFactors(vibration!, multiples).forEach((factors, n) => {
    const h = n && harmonics.indexOf(multiples.get(n)!);
    for (let part = 0; h >= 0 && part < 2; part++)
      superpose(
        vibration!.influences,
        (blade) => scaled(phasor(n * blade * vibration!.phase)[part], factors),
        size,
      ).forEach((value, i) => (result[2 * (h * size + i) + part] = value));
  });
  return result;
}

function rowSolution(loaded: Case, outcome: Outcome, r: number, forces: BladeForces): RowSolution {
  const { name, passage, kinds, kinematics, blade } = loaded.rows[r];
  const { mesh } = passage.dual;
  const harmonics = outcome.spectrum.harmonics[r];
  const units = stateVariables(loaded).map(({ scale }) => scale);
  const values = nodeCount(mesh) * units.length;
  const row: RowSolution = {
    name,
    mesh,
    boundaryKinds: kinds,
    speed: kinematics.speed,
    frequencies: harmonics.map(({ frequency }) => hertz(loaded, frequency)),
    phaseAngles: harmonics.map(({ phase }) => degrees(phase)),
    indices: harmonics.map(({ index }) => index.map((n) => n + 0)),
    state: transposed(
      outcome.fields[r].state.subarray(0, 2 * values * harmonics.length),
      values,
      (value) => units[value % units.length],
    ),
  };
  if (passage.periodicity) row.periodicity = passage.periodicity;
  if (blade) row.blade = bladeSurface(forces);
  if (vibrationMultiples(outcome.spectrum, r).size) row.displacement = meshDisplacement(loaded, outcome, r);
  if (outcome.levels)
    row.march = {
      timeStep: outcome.timeStep! / unitsOf(loaded.settings).velocity,
      levels: outcome.levels[r].map((value, i) => value * units[i % units.length]),
    };
  return row;
}

export function describeOutcome(loaded: Case, outcome: Outcome, seconds: number): Solution {
  const { status, residualDrop, evaluations, history, spectrum, problem } = outcome;
  const forces = loaded.rows.map((_, r) => bladeForces(loaded, outcome, r, spectrum.harmonics[r]));
  return {
    summary: {
      title: loaded.settings.title ?? null,
      method: loaded.settings.method,
      converged: status === 'converged',
      status,
      residualDrop,
      iterations: history.length,
      evaluations,
      seconds,
      threads: problem.ranks,
      rows: loaded.rows.map(({ name }, r) => ({
        name,
        ...massFlows(loaded, outcome, r),
        ...rowLoads(loaded, outcome, r, forces[r]),
      })),
      performance: stagePerformance(loaded, outcome),
      planes: planeBalances(loaded, outcome),
      tones: tonesOf(loaded, outcome),
      warnings: [
        ...convergenceWarning(loaded, outcome),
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
