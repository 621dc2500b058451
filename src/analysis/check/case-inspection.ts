/** What `check` finds out about a case, without solving it. */
import { degrees } from '../../angles.ts';
import type { Case } from '../../case/case.ts';
import type { ModeFit } from '../../case/mode-shape.ts';
import { harmonicCount } from '../../case/schema.ts';
import { hertz } from '../../case/units.ts';
import { poseBalance } from '../../run/balance.ts';
import { planMarch } from '../../run/marching.ts';
import { meanLineOf } from '../../run/mean-line.ts';
import { checkMemory, totalBytes } from '../../run/memory.ts';
import { needsInflow, vibrationFrequencies } from '../../run/reference.ts';
import { spectrumOf } from '../../run/spectrum.ts';
import { labelOf } from '../../run/states.ts';
import { instantCount } from '../../spectral/basis.ts';
import { outletDoubt, senseDoubts, unitDoubts } from '../doubts.ts';
import { leftOutOf } from '../left-out.ts';
import { expectedFlow, type RowFlow } from '../triangles.ts';
import { pitchOf, zoneReport, type PitchReport, type ZoneReport } from './mesh-inspection.ts';

export interface ModeReport {
  /** The multiple of each source, by name. */
  sources: Record<string, number>;
  /** Null while it waits for the inflow that a reduced frequency is based on. */
  frequency: number | null;
  interBladePhase: number;
}

export interface RowReport extends PitchReport {
  name: string;
  kinds: Record<string, string>;
  /** In the grid that is solved. */
  passages: number;
  modes: ModeReport[];
  /** Of each `modeShape`: the vibration's, then those of the natural modes. */
  modeFits: ModeFit[];
  /** Of the free stream, or estimated on the mean line. */
  flow: RowFlow | null;
}

export interface CaseReport {
  zones: ZoneReport[];
  rows: RowReport[];
  instants: number;
  memoryBytes: number;
  /** In kg/s, counted as `outlet.massFlow` is. Null in a free stream. */
  meanLine: { massFlow: number; chokingFlow: number } | null;
  warnings: string[];
}

/** Before any solve. A frequency that follows from the inflow is given a stand-in. */
export function plannedSpectrum(loaded: Case): ReturnType<typeof spectrumOf> {
  const { settings, rows } = loaded;
  const frequencies = needsInflow(loaded) ? rows.map(({ vibration }) => vibration && 1) : vibrationFrequencies(loaded);
  return spectrumOf(loaded, settings.method === 'steady' ? 0 : harmonicCount(settings), frequencies);
}

export function inspectCase(loaded: Case, threads: number): CaseReport {
  const { method } = loaded.settings;
  const pending = needsInflow(loaded);
  const spectrum = plannedSpectrum(loaded);
  const plan =
    method === 'time-marching' && !(pending && loaded.rows.length > 1)
      ? planMarch(loaded, spectrum, threads)
      : undefined;
  const problem = plan?.problem ?? poseBalance(loaded, spectrum, threads);
  const kind = plan ? 'time-marching' : 'harmonic-balance';
  checkMemory(loaded, problem, kind);
  const [line, units] = [meanLineOf(loaded), unitDoubts(loaded)];
  // Wrong units spoil the mean line too.
  const doubts = line && !units.length ? [...senseDoubts(loaded, line), ...outletDoubt(loaded, line)] : units;
  return {
    zones: loaded.rows.map(({ passage }) => zoneReport(passage.dual.mesh)),
    rows: loaded.rows.map(({ name, kinds, passage: { dual, periodicity } }, r) => ({
      name,
      kinds: Object.fromEntries(dual.mesh.boundaries.map((boundary, b) => [boundary.name, kinds[b]])),
      ...pitchOf(periodicity),
      passages: plan?.copies[r] ?? 1,
      modeFits: [loaded.rows[r].vibration, ...loaded.rows[r].modes].flatMap((motion) => motion?.fit ?? []),
      flow: expectedFlow(loaded, r, line),
      modes: problem.rows[r].harmonics.map((harmonic) => ({
        sources: labelOf(harmonic, spectrum.sources),
        frequency:
          pending && spectrum.sources.some((source, s) => source.kind === 'vibration' && harmonic.index[s])
            ? null
            : hertz(loaded, harmonic.frequency),
        interBladePhase: degrees(harmonic.phase),
      })),
    })),
    instants: plan?.steps ?? instantCount(spectrum.harmonics),
    memoryBytes: Math.round(totalBytes(problem, kind)),
    meanLine: line
      ? { massFlow: line.massFlow * line.massFlowUnit, chokingFlow: line.chokingFlow * line.massFlowUnit }
      : null,
    warnings: [...doubts, ...leftOutOf(loaded, problem)],
  };
}
