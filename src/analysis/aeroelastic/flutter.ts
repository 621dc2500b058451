/** Flutter screening: the work that the flow does on a vibrating blade, at each inter-blade phase angle. */
import type { Case } from '../../case/case.ts';
import { magnitude } from '../../physics/complex.ts';
import { norm } from '../../physics/vector.ts';
import type { Outcome } from '../../run/balance.ts';
import { referenceOf, vibrationFrequencies } from '../../run/reference.ts';
import { solveSteady } from '../../run/run.ts';
import { withPool, type SolverPool } from '../../run/solver-pool.ts';
import type { Solution } from '../../solution/solution.ts';
import type { Summary } from '../../solution/summary.ts';
import { bladeForces } from '../blade-forces.ts';
import { overruledKeys, unsteadinessLeftOut } from '../left-out.ts';
import { amplitudeLength, dampingOf } from '../loads.ts';
import { solveKeeping, startOf, type SolveOptions } from '../solve.ts';
import { verdictOf } from '../verdict.ts';
import { wallSpacingWarning } from '../warnings.ts';
import { coupling, type Structure } from './eigenvalues.ts';
import { planFlutter, type FlutterPlan } from './flutter-plan.ts';
import type { FlutterPoint, FlutterReport } from './flutter-report.ts';
import { aerodynamicDampingRatio, workUnitOf } from './modal-force.ts';
import { modeFitWarnings } from './mode-fit.ts';
import { bladeCount, nodalDiameterOf } from './nodal-diameters.ts';
import { resonanceDistance, resonanceWidth, resonantAngles } from './resonance.ts';
import { rowStability } from './row-stability.ts';
import { finiteWaves, linearWaves, type SolvedWave, type SolvedWaves } from './travelling-waves.ts';
import type { WaveStore } from './wave-store.ts';
import { workSurface, workByChord, workBySpan } from './work-distribution.ts';

export interface FlutterOptions extends SolveOptions {
  /** Inter-blade phase angles in degrees, reported in this order. All nodal diameters by default. */
  phases?: readonly number[];
}

/** Above this share of the blade's stiffness, the flow moves the frequency by about a tenth. */
const strongCoupling = 0.2;

function solveWaves(
  pool: SolverPool,
  loaded: Case,
  steady: Outcome,
  plan: FlutterPlan,
  store?: WaveStore<SolvedWave>,
): Promise<SolvedWaves> {
  const { row, phases } = plan;
  const { method } = loaded.settings.flutter;
  const frequency = vibrationFrequencies(loaded, steady)[row]!;
  const vibrating = { pool, loaded, steady, row, motion: loaded.rows[row].vibration!, frequency, store };
  return method === 'linear' ? linearWaves(vibrating, phases) : finiteWaves(vibrating, phases, method);
}

function pointWarnings(points: readonly FlutterPoint[], structure?: Structure): string[] {
  const failed = points
    .filter((point) => !point.converged)
    .map(
      ({ interBladePhase, residualDrop, nearResonance }) =>
        `${interBladePhase.toFixed(1)} degrees (residual ${residualDrop.toExponential(1)}${nearResonance ? ', near an acoustic resonance' : ''})`,
    );
  const share = Math.max(
    ...points.map((p) => (structure && p.converged ? magnitude(coupling(structure, p.modalForce)) : 0)),
  );
  return [
    ...(failed.length ? [`Not converged at ${failed.join(', ')}. Do not rely on the values there.`] : []),
    ...(share > strongCoupling
      ? [
          `The flow's force reaches ${Math.round(100 * share)}% of the blade's stiffness, so the eigenvalues, which take it at one frequency, are rough. Check that \`modalMass\` is that of the shape at its given amplitude.`,
        ]
      : []),
  ];
}

async function describeFlutter(
  loaded: Case,
  plan: FlutterPlan,
  steady: Outcome,
  { rows: steadyRows }: Summary,
  solved: SolvedWaves,
  signal?: AbortSignal,
): Promise<Omit<FlutterReport, 'seconds'>> {
  const row = loaded.rows[plan.row];
  const keys = row.settings.vibration!;
  const frequency = vibrationFrequencies(loaded, steady)[plan.row]!;
  const reference = referenceOf(loaded, plan.row, steady);
  const forces = bladeForces(loaded, steady, plan.row, steady.spectrum.harmonics[plan.row]);
  const amplitude = amplitudeLength(keys, row.vibration!, forces.positions, reference.chord);
  const surface = workSurface(forces, row.blade!, reference);
  const resonances = resonantAngles(loaded, steady, plan.row, frequency);
  const { modalMass, structuralDamping } = keys;
  const structure = modalMass ? { frequency, modalMass, structuralDamping } : undefined;

  const points = plan.phases.flatMap((phase, p): FlutterPoint[] => {
    if (!solved.has(phase)) return [];
    const { status, residualDrop, work, loads, modalForce, faceWork } = solved.get(phase)!;
    return [
      {
        interBladePhase: plan.angles[p],
        nodalDiameter: nodalDiameterOf(plan.angles[p], bladeCount(row)),
        converged: status === 'converged',
        residualDrop,
        work,
        damping: dampingOf(work, amplitude, reference),
        logDecrement: modalMass ? 2 * Math.PI * aerodynamicDampingRatio(modalForce, modalMass, frequency) : null,
        nearResonance: resonanceDistance(resonances, phase) < resonanceWidth,
        loads,
        modalForce: [...modalForce],
        workByChord: workByChord(surface, faceWork),
        workBySpan: workBySpan(surface, faceWork),
        faceWork,
      },
    ];
  });
  const { method, mistuning } = loaded.settings.flutter;
  const stability = await rowStability(points, plan.blades, structure, mistuning, signal);
  const waves = [...solved.values()];
  const verdict = verdictOf(loaded, steady);
  const status = signal?.aborted
    ? 'interrupted'
    : ([verdict, ...waves].find((solve) => solve.status !== 'converged')?.status ?? 'converged');
  const [least] = points.filter((point) => point.converged).sort((a, b) => a.damping - b.damping);
  const hertz = Number((frequency / (2 * Math.PI)).toPrecision(14));
  return {
    title: loaded.settings.title ?? null,
    row: row.name,
    method,
    converged: status === 'converged',
    status,
    stable:
      status !== 'converged'
        ? null
        : least.logDecrement === null
          ? least.damping >= 0
          : least.logDecrement + 2 * Math.PI * structuralDamping >= 0,
    leastStable: least
      ? {
          interBladePhase: least.interBladePhase,
          nodalDiameter: least.nodalDiameter,
          work: least.work,
          damping: least.damping,
          logDecrement: least.logDecrement,
          nearResonance: least.nearResonance,
        }
      : null,
    blades: bladeCount(row) ?? null,
    frequencies: Array.from({ length: waves[0]?.loads.cl.length ?? 2 }, (_, n) => n * hertz),
    reducedFrequency: (frequency * reference.chord) / (2 * norm(reference.velocity)),
    amplitude,
    workUnit: workUnitOf(loaded),
    modeFit: row.vibration!.fit,
    reference,
    resonances,
    points,
    ...stability,
    surface,
    warnings: [
      ...verdict.warnings.map((warning, w) =>
        w === 0 && verdict.status !== 'converged'
          ? `No angle was solved, for want of a steady flow. ${warning}`
          : warning,
      ),
      ...unsteadinessLeftOut(loaded, `as \`flutter\` vibrates row "${row.name}" alone, in a steady flow.`, plan.row),
      ...overruledKeys(loaded),
      ...steadyRows.flatMap((one) => wallSpacingWarning(loaded, one)),
      ...pointWarnings(points, structure),
      ...modeFitWarnings(row.vibration!.fit, points),
      ...waves.flatMap((wave) => wave.warnings),
    ],
  };
}

/** The report, and the steady flow that it rests on. */
export interface Screening {
  report: FlutterReport;
  steady: Solution;
}

export function stillCase(loaded: Case): Case {
  return { ...loaded, settings: { ...loaded.settings, method: 'steady' } };
}

async function screenWith(
  loaded: Case,
  options: FlutterOptions,
  wavesOf: (pool: SolverPool, steady: Outcome, plan: FlutterPlan) => Promise<SolvedWaves>,
): Promise<Screening> {
  const began = performance.now();
  const seconds = (): number => (performance.now() - began) / 1000;
  const plan = planFlutter(loaded, options.phases);
  return withPool(options, async (pool) => {
    const { outcome: steady, solution } = await solveKeeping(pool, stillCase(loaded), options, (start) =>
      solveSteady(pool, loaded, 'steady flow', start),
    );
    const { summary } = solution;
    if (summary.converged) await options.onCheckpoint?.(solution);
    const solved = summary.converged ? await wavesOf(pool, steady, plan) : new Map();
    const report = await describeFlutter(loaded, plan, steady, summary, solved, options.signal);
    return { report: { ...report, seconds: seconds() }, steady: solution };
  });
}

export function screenFlutter(
  loaded: Case,
  options: FlutterOptions,
  store?: WaveStore<SolvedWave>,
): Promise<Screening> {
  return screenWith(loaded, options, (pool, steady, plan) => solveWaves(pool, loaded, steady, plan, store));
}

/** Only the waves at `options.phases`, for `screenSolvedWaves` to put together with others. */
export function solveSomeWaves(loaded: Case, options: FlutterOptions): Promise<SolvedWaves> {
  // A pattern of mistuning need not fit the row that a few angles seem to stand for.
  const tuned = {
    ...loaded,
    settings: { ...loaded.settings, flutter: { ...loaded.settings.flutter, mistuning: undefined } },
  };
  const plan = planFlutter(tuned, options.phases);
  return withPool(options, async (pool) => {
    const steady = await solveSteady(pool, loaded, 'steady flow', await startOf(loaded, options));
    return verdictOf(loaded, steady).status === 'converged' ? solveWaves(pool, loaded, steady, plan) : new Map();
  });
}

/** `options.restart` is the steady flow that the waves were solved about. */
export async function screenSolvedWaves(
  loaded: Case,
  options: FlutterOptions,
  waves: SolvedWaves,
): Promise<FlutterReport> {
  return (await screenWith(loaded, options, async () => waves)).report;
}

/** Screens the case's vibrating row for flutter. Angles that do not converge still resolve; the report says so. */
export async function flutter(loaded: Case, options: FlutterOptions = {}): Promise<FlutterReport> {
  return (await screenFlutter(loaded, options)).report;
}
