/** Forced response: each mode as one damped oscillator, driven by the pressures on blades that are held still. */
import type { Case } from '../../case/case.ts';
import { meshMotion } from '../../case/motions.ts';
import { magnitude, sum } from '../../physics/complex.ts';
import { statesOf, type Outcome } from '../../run/balance.ts';
import { solveSteady } from '../../run/run.ts';
import { withPool, type SolverPool } from '../../run/solver-pool.ts';
import type { Solution } from '../../solution/solution.ts';
import type { ResultStatus } from '../../solution/summary.ts';
import { bladeForces } from '../blade-forces.ts';
import { runWithHarmonics } from '../enough-harmonics.ts';
import { peakDisplacement } from '../loads.ts';
import { solveKeeping, type SolveOptions } from '../solve.ts';
import { verdictOf } from '../verdict.ts';
import { campbellDiagram, ownRevolutions } from './campbell.ts';
import { coupling } from './eigenvalues.ts';
import { forcingWaves } from './excitations.ts';
import { aerodynamicDampingRatio, modalForce, workUnitOf } from './modal-force.ts';
import { modeFitWarnings } from './mode-fit.ts';
import { bladeCount } from './nodal-diameters.ts';
import { forcedAmplitude, naturalFrequency } from './oscillator.ts';
import { resonanceDistance, resonanceWidth, resonantAngles } from './resonance.ts';
import { planResponse } from './response-plan.ts';
import type { Forcing, ModeResponse, ResponseReport, RowResponse } from './response-report.ts';
import { linearWaves, type SolvedWave, type SolvedWaves } from './travelling-waves.ts';
import type { WaveStore } from './wave-store.ts';

/** A larger change of the natural frequency, as a fraction, moves a crossing by more than a usual margin. */
const notableShift = 0.05;

const crossingAssumption =
  'At a crossing, the modal force and the damping ratio are those solved at the running speed. Both change with speed: solve again at a crossing that matters.';

/** `steady` is what the damping is solved about; without it there are only forces. */
async function rowResponse(
  pool: SolverPool,
  loaded: Case,
  r: number,
  flows: { forced: Outcome; steady?: Outcome },
  signal?: AbortSignal,
  store?: WaveStore<SolvedWave>,
): Promise<{ response: RowResponse; statuses: ResultStatus[] }> {
  const { forced, steady } = flows;
  const row = loaded.rows[r];
  const waves = forcingWaves(loaded, forced.spectrum, r);
  const { positions, harmonics } = bladeForces(loaded, forced, r, forced.spectrum.harmonics[r]);
  const modes: ModeResponse[] = [];
  const statuses: ResultStatus[] = [];
  for (const [m, keys] of row.settings.modes!.entries()) {
    const { name, modalMass, structuralDamping } = keys;
    const shape = row.modes[m];
    const frequency = naturalFrequency(keys, ownRevolutions(loaded, r));
    const angular = 2 * Math.PI * frequency;
    const resonances = resonantAngles(loaded, steady ?? forced, r, angular);
    const solved: SolvedWaves =
      steady && !signal?.aborted
        ? await linearWaves(
            { pool, loaded, steady, row: r, motion: meshMotion(row, shape), frequency: angular, store },
            waves.map(({ phase }) => phase),
          )
        : new Map();
    statuses.push(...[...solved.values()].map(({ status }) => status));

    const forcing = waves.map(({ excitation, phase, harmonics: parts }): Forcing => {
      const force = sum(...parts.map((h) => modalForce(positions, harmonics[h], shape)));
      const own = solved.get(phase)?.status === 'converged' ? solved.get(phase)!.modalForce : null;
      const aerodynamicDamping = own && aerodynamicDampingRatio(own, modalMass, angular);
      const dampingRatio = own && aerodynamicDamping! + structuralDamping;
      const amplitudeAt = (driving: number): number | null =>
        forcedAmplitude(magnitude(force), driving, { modalMass, frequency, dampingRatio });
      return {
        ...excitation,
        modalForce: [...force],
        converged: own !== null,
        nearAcousticResonance: resonanceDistance(resonances, phase) < resonanceWidth,
        aerodynamicDamping,
        totalDamping: dampingRatio,
        frequencyShift: own && -coupling({ modalMass, frequency: angular }, own)[0] / 2,
        resonantAmplitude: amplitudeAt(frequency),
        amplitude: amplitudeAt(excitation.frequency),
      };
    });
    modes.push({
      name,
      frequency,
      modalMass,
      structuralDamping,
      peakDisplacement: Math.max(peakDisplacement(shape, positions), shape.wholeBladePeak ?? 0),
      modeFit: shape.fit,
      forcing,
    });
  }
  const campbell = campbellDiagram(loaded, r, waves, modes);
  return { response: { name: row.name, blades: bladeCount(row) ?? null, modes, campbell }, statuses };
}

function modeWarnings(row: RowResponse, { name, forcing, modeFit }: ModeResponse): string[] {
  const warn = (applies: (entry: Forcing) => boolean, text: string): string[] => {
    const angles = new Set(forcing.filter(applies).map(({ interBladePhase }) => interBladePhase.toFixed(1)));
    return angles.size ? [`Mode "${name}" of "${row.name}" at ${[...angles].join(', ')} degrees: ${text}`] : [];
  };
  return [
    ...modeFitWarnings(modeFit, forcing),
    ...warn(({ converged }) => !converged, 'the damping did not converge, so there is no amplitude.'),
    ...warn(
      ({ totalDamping }) => totalDamping !== null && totalDamping <= 0,
      'the damping is not positive, so the blade flutters and has no steady amplitude.',
    ),
    ...warn((entry) => entry.nearAcousticResonance, 'the damping lies near an acoustic resonance, and is sensitive.'),
    ...warn(
      ({ frequencyShift }) => Math.abs(frequencyShift ?? 0) > notableShift,
      `the flow moves the frequency by over ${100 * notableShift}%, which is left out. Check that \`modalMass\` is that of the shape as given.`,
    ),
  ];
}

/** The report, and the flow that forces the blades. */
export async function solveResponse(
  given: Case,
  options: SolveOptions,
  store?: WaveStore<SolvedWave>,
): Promise<{ report: ResponseReport; solution: Solution }> {
  const began = performance.now();
  const seconds = (): number => (performance.now() - began) / 1000;
  const { loaded, rows: responding } = planResponse(given);
  return withPool(options, async (pool) => {
    const { outcome: forced, solution } = await solveKeeping(pool, loaded, options, (start) =>
      runWithHarmonics(pool, loaded, start),
    );
    const forcedStatus = solution.summary.status;
    const usable = !['diverged', 'interrupted', 'unphysical'].includes(forcedStatus);
    if (usable) await options.onCheckpoint?.(solution);
    // A march holds a whole sector, which cannot start one passage.
    const start = forced.timeStep ? undefined : { states: statesOf(forced) };
    const steady = usable ? await solveSteady(pool, loaded, 'steady flow', start) : undefined;
    const ofSteady = steady && verdictOf(loaded, steady);
    const flows = { forced, steady: ofSteady?.status === 'converged' ? steady : undefined };

    const statuses = [forcedStatus, ofSteady?.status ?? forcedStatus];
    const rows: RowResponse[] = [];
    for (const r of usable ? responding : []) {
      const solved = await rowResponse(pool, loaded, r, flows, options.signal, store);
      rows.push(solved.response);
      statuses.push(...solved.statuses);
    }
    const status = options.signal?.aborted
      ? 'interrupted'
      : (statuses.find((one) => one !== 'converged') ?? 'converged');
    const report: ResponseReport = {
      title: loaded.settings.title ?? null,
      converged: status === 'converged',
      status,
      seconds: seconds(),
      workUnit: workUnitOf(loaded),
      rows,
      assumptions: [
        rows.some((row) => row.campbell)
          ? crossingAssumption
          : 'Nothing turns or slides, so there is no Campbell diagram.',
        'The blades are tuned. Mistuning can raise the amplitude of single blades.',
        ...(given.rows.some((row) => row.vibration)
          ? ['`vibration` is left out: the forces are those on still blades.']
          : []),
      ],
      warnings: [
        ...solution.summary.warnings,
        ...(ofSteady && !flows.steady ? ofSteady.warnings : [])
          .filter((text) => !solution.summary.warnings.includes(text))
          .map((text) => `The steady flow for the damping: ${text}`),
        ...(flows.steady && status !== 'interrupted' ? rows : []).flatMap((row) =>
          row.modes.flatMap((mode) => modeWarnings(row, mode)),
        ),
      ],
    };
    return { report: rows.length ? report : { ...report, assumptions: [] }, solution };
  });
}

/** The response of the rows' `modes` to the case's unsteady flow. What does not converge still resolves, and says so. */
export async function forcedResponse(loaded: Case, options: SolveOptions = {}): Promise<ResponseReport> {
  return (await solveResponse(loaded, options)).report;
}
