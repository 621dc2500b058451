/** One row vibrating in travelling waves, each solved from one steady flow. In SI units. */
import { degrees } from '../../angles.ts';
import type { Case, MeshMotion } from '../../case/case.ts';
import { harmonicCount } from '../../case/schema.ts';
import type { Complex } from '../../physics/complex.ts';
import { balance, statesOf, vibrationMultiples, type Outcome } from '../../run/balance.ts';
import { marchSector, planMarch, type MarchPlan } from '../../run/marching.ts';
import type { Start } from '../../run/run.ts';
import type { SolverPool } from '../../run/solver-pool.ts';
import { spectrumOf, type Spectrum } from '../../run/spectrum.ts';
import type { Loads, ResultStatus } from '../../solution/summary.ts';
import { order } from '../../spectral/harmonics.ts';
import { bladeForces } from '../blade-forces.ts';
import { withEnoughHarmonics } from '../enough-harmonics.ts';
import { fingerprint } from '../fingerprint.ts';
import { listLoads } from '../loads.ts';
import { cycleWork, rowLoads } from '../row-loads.ts';
import { verdictOf } from '../verdict.ts';
import { harmonicSearchWarning, truncationWarning } from '../warnings.ts';
import { motionForce } from './modal-force.ts';
import { resonanceDistance, resonantAngles } from './resonance.ts';
import { smallVibrations } from './small-vibration.ts';
import type { WaveStore } from './wave-store.ts';

export interface Vibrating {
  pool: SolverPool;
  loaded: Case;
  steady: Outcome;
  row: number;
  motion: MeshMotion;
  /** Angular. */
  frequency: number;
  store?: WaveStore<SolvedWave>;
}

export interface SolvedWave {
  status: ResultStatus;
  residualDrop: number;
  /** The mean, then each multiple of the frequency. */
  loads: Loads;
  work: number;
  faceWork: number[];
  modalForce: Complex;
  warnings: string[];
}

/** By phase angle in radians. Those that an interruption cut off are missing. */
export type SolvedWaves = Map<number, SolvedWave>;

/** The waves so far, beginning with those of `phases` that are stored. `add` also stores those that converged. */
function wavesSoFar(
  { loaded, row, motion, frequency, store }: Vibrating,
  phases: readonly number[],
): { solved: SolvedWaves; add: (waves: [number, SolvedWave][]) => void } {
  // A frequency that follows from the steady flow differs a little after a restart.
  const name = store ? fingerprint(loaded, row, motion.influences, frequency.toPrecision(5)) : '';
  const solved: SolvedWaves = new Map();
  for (const phase of phases) {
    const stored = store?.get(name, phase);
    if (stored) solved.set(phase, stored);
  }
  return {
    solved,
    add(waves) {
      for (const [phase, wave] of waves) solved.set(phase, wave);
      store?.add(
        name,
        waves.filter(([, wave]) => wave.status === 'converged'),
      );
    },
  };
}

export async function linearWaves(vibrating: Vibrating, phases: readonly number[]): Promise<SolvedWaves> {
  const { pool, loaded, steady, row, motion, frequency } = vibrating;
  const { solved, add } = wavesSoFar(vibrating, phases);
  const solveAll = async (angles: readonly number[]): Promise<boolean> => {
    const waves = angles.map((phase) => ({ frequency, phase }));
    let done = 0;
    for await (const { meanLoads, responses, ...faces } of smallVibrations(pool, loaded, steady, row, motion, waves))
      add(
        responses.map(({ status, residualDrop, forces, loads, work: faceWork }) => {
          const work = faceWork.reduce((a, b) => a + b);
          const modalForce = motionForce(faces, forces, motion, work);
          const listed = listLoads([meanLoads, loads]);
          return [angles[done++], { status, residualDrop, loads: listed, work, faceWork, modalForce, warnings: [] }];
        }),
      );
    return done === angles.length;
  };

  // A batch is as slow as its slowest angle, so those near resonance go together, and last.
  const resonances = resonantAngles(loaded, steady, row, frequency);
  const ordered = [...new Set(phases)].sort(
    (a, b) => resonanceDistance(resonances, b) - resonanceDistance(resonances, a) || a - b,
  );
  let going = await solveAll(ordered.filter((phase) => !solved.has(phase)));
  // A batch fails as one: alone, each angle shows whether it was the cause.
  for (const phase of ordered.length > 1 ? ordered : [])
    if (going && solved.get(phase)!.status !== 'converged') going = await solveAll([phase]);
  return solved;
}

/** The case with only this wave in it: other rows keep a steady flow, behind mixing planes. */
function isolated({ loaded, row, motion, frequency }: Vibrating, phase: number): [Case, Spectrum] {
  const alone = { ...loaded, rows: loaded.rows.with(row, { ...loaded.rows[row], vibration: { ...motion, phase } }) };
  const frequencies = loaded.rows.map((_, r) => (r === row ? frequency : undefined));
  const spectrum = spectrumOf({ ...alone, patterns: [] }, harmonicCount(loaded.settings), frequencies);
  const own = [...vibrationMultiples(spectrum, row).values()];
  const harmonics = spectrum.harmonics.map((all) => all.filter((h) => order(h.index) === 0 || own.includes(h)));
  return [alone, { ...spectrum, harmonics }];
}

export async function finiteWaves(
  vibrating: Vibrating,
  phases: readonly number[],
  method: 'harmonic-balance' | 'time-marching',
): Promise<SolvedWaves> {
  const { pool, steady, row, motion } = vibrating;
  const angles = [...new Set(phases)];
  const plan = (phase: number): MarchPlan => planMarch(...isolated(vibrating, phase), pool.threads);
  // An angle whose sector is too wide is refused before hours go into the others.
  if (method === 'time-marching') angles.slice(1).forEach(plan);

  const { solved, add } = wavesSoFar(vibrating, angles);
  for (const phase of angles.filter((angle) => !solved.has(angle))) {
    const [alone] = isolated(vibrating, phase);
    const name = `${degrees(phase).toFixed(1)} degrees`;
    const balanced = (loaded: Case, start?: Start): Promise<Outcome> =>
      balance(
        pool,
        `harmonic balance at ${name}`,
        ...isolated({ ...vibrating, loaded }, phase),
        start?.states ?? statesOf(steady),
      );
    const outcome =
      method === 'time-marching'
        ? await marchSector(pool, alone, plan(phase), statesOf(steady))
        : await (alone.settings.harmonics === 'auto' ? withEnoughHarmonics(alone, balanced) : balanced(alone));
    if (outcome.status === 'interrupted') break;
    const { status, warnings } = verdictOf(alone, outcome);
    const remarks = [
      ...(status === 'unphysical' ? warnings.slice(0, 1) : []),
      ...(status === 'converged' ? harmonicSearchWarning(outcome) : []),
    ];
    const forces = bladeForces(alone, outcome, row, outcome.spectrum.harmonics[row]);
    const { loads, vibration } = rowLoads(alone, outcome, row, forces);
    const wave: SolvedWave = {
      status,
      residualDrop: outcome.residualDrop,
      loads,
      work: vibration!.work,
      faceWork: cycleWork(alone, outcome, row, forces),
      modalForce: motionForce(forces, forces.harmonics[1], motion, vibration!.work),
      warnings: [...remarks, ...truncationWarning(alone, outcome, row, forces)].map(
        (warning) => `At ${name}: ${warning}`,
      ),
    };
    add([[phase, wave]]);
  }
  return solved;
}
