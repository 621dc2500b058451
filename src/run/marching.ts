/** Time marching of the smallest sector that is periodic without a phase lag. */
import type { Case, CaseRow } from '../case/case.ts';
import { harmonicCount } from '../case/schema.ts';
import { buildGrid } from '../flow/grid.ts';
import type { Passage } from '../flow/passage.ts';
import type { Problem } from '../flow/problem.ts';
import { buildDual } from '../mesh/dual.ts';
import { rotationMatrix, transformed } from '../mesh/periodicity.ts';
import { copyPassage } from '../mesh/sector.ts';
import { mapSlices, type Sliced } from '../parallel/slices.ts';
import { product } from '../physics/complex.ts';
import { bdf2Rate } from '../solver/bdf2.ts';
import { phasor } from '../spectral/basis.ts';
import { order, type Harmonic } from '../spectral/harmonics.ts';
import { displacementAt, movingMetrics, vibrationMultiples, type Outcome } from './balance.ts';
import type { Workers } from './crew.ts';
import type { PosedJob, Step } from './jobs.ts';
import { pose } from './pose.ts';
import type { SolverPool } from './solver-pool.ts';
import type { Spectrum } from './spectrum.ts';
import { inHarmonics, type RowState } from './states.ts';

const mostPassages = 360;
const mostCycles = 128;

interface RowSector {
  passage: Passage;
  original: Int32Array;
  copy: Int32Array;
}

export interface MarchPlan {
  problem: Problem;
  spectrum: Spectrum;
  sectors: RowSector[];
  copies: number[];
  period: number;
  steps: number;
}

/** What a march reports of each period. */
export interface MarchPeriod extends Step {
  unconvergedSteps: number;
}

/** The last two time levels of a march, by row, and the step between them. */
export interface MarchLevels {
  timeStep: number;
  levels: Sliced[];
}

/** The least n up to `limit` that makes every ratio whole. */
function commonDenominator(ratios: readonly number[], limit: number): number | undefined {
  for (let n = 1; n <= limit; n++)
    if (ratios.every((ratio) => Math.abs(n * ratio - Math.round(n * ratio)) < 2e-5 * n)) return n;
  return undefined;
}

function sectorOf({ passage }: CaseRow, copies: number): RowSector {
  const { dual, periodicity, master, roles } = passage;
  if (!periodicity || copies === 1)
    return { passage, original: master.map((_, node) => node), copy: master.map(() => 0) };
  const periodic = [...roles.keys()].filter((boundary) => roles[boundary] === 'periodic');
  const { mesh, original, copy, ...pairs } = copyPassage(dual.mesh, { periodicity, master }, periodic, copies);
  const repeated = <T>(list: T[]): T[] => Array.from({ length: copies }, () => list).flat() as T[];
  return {
    passage: { ...passage, ...pairs, dual: buildDual(mesh), roles: repeated(roles), walls: repeated(passage.walls) },
    original,
    copy,
  };
}

/** One harmonic for each frequency and phase angle: a march cannot tell more apart. */
function distinct(harmonics: readonly Harmonic[]): Harmonic[] {
  const alike = (a: Harmonic, b: Harmonic): boolean =>
    Math.abs(a.frequency - b.frequency) <= 1e-6 * a.frequency &&
    (a.frequency === 0 || Math.abs(a.phase - b.phase) < 1e-6);
  return harmonics.filter((harmonic, h) => harmonics.findIndex((other) => alike(other, harmonic)) === h);
}

function sectorDisplacement(row: CaseRow, { original, copy }: RowSector, copies: number, angle: number): Float64Array {
  const { dimension } = row.passage.dual.mesh;
  const passages = Array.from({ length: copies }, (_, c) => ({
    displacement: displacementAt(row, angle + c * row.vibration!.phase),
    turn: rotationMatrix(row.passage.periodicity, dimension, c),
  }));
  const result = new Float64Array(original.length * dimension);
  original.forEach((from, node) => {
    const { displacement, turn } = passages[copy[node]];
    result.set(
      transformed(turn, [...displacement.subarray(from * dimension, (from + 1) * dimension)]),
      node * dimension,
    );
  });
  return result;
}

export function planMarch(loaded: Case, given: Spectrum, threads: Workers): MarchPlan {
  const fail = (message: string): never => loaded.document.fail(['method'], message);
  const fundamentals = given.harmonics.flat().filter(({ index, frequency }) => order(index) === 1 && frequency > 0);
  if (fundamentals.length === 0)
    fail(
      'nothing in this case varies in time, or `harmonics` is 0, so there is no period to march over. Use `method: steady`.',
    );
  const frequencies = fundamentals.map(({ frequency }) => frequency);
  const slowest = Math.min(...frequencies);
  const cycles =
    commonDenominator(
      frequencies.map((frequency) => frequency / slowest),
      mostCycles,
    ) ??
    fail(
      `the frequencies of this case do not repeat together within ${mostCycles} cycles. Round them to a simple ratio, or use harmonic balance.`,
    );
  const [{ pitch }] = given.kinematics;
  const width =
    commonDenominator(
      given.sources.map((source) => (source.waveNumber * pitch) / (2 * Math.PI)),
      mostPassages,
    ) ??
    fail(
      `no sector of up to ${mostPassages} passages is periodic. Give pitches and phase angles in a simple ratio, or use harmonic balance.`,
    );
  const copies = given.kinematics.map((row) => (pitch ? Math.round((width * pitch) / row.pitch) : 1));

  const period = (2 * Math.PI * cycles) / slowest;
  const counts = frequencies.map((frequency) => Math.round((frequency * period) / (2 * Math.PI)));
  // Whole steps in every row's own period, where that costs little.
  const wanted = loaded.settings.timeMarching.stepsPerPeriod * Math.max(...counts);
  const unit =
    commonDenominator(
      counts.map((count) => 1 / count),
      wanted / 4,
    ) ?? 1;
  const steps = unit * Math.ceil(wanted / unit);
  const harmonics = harmonicCount(loaded.settings);
  if (2 * harmonics >= loaded.settings.timeMarching.stepsPerPeriod)
    loaded.document.fail(
      ['timeMarching', 'stepsPerPeriod'],
      `${harmonics} harmonics need more than ${2 * harmonics} steps a period. Raise this.`,
    );

  const spectrum = { ...given, harmonics: given.harmonics.map(distinct) };
  const sectors = loaded.rows.map((row, r) => sectorOf(row, copies[r]));
  const grids = sectors.map((sector, r) =>
    buildGrid(sector.passage, {
      speed: given.kinematics[r].speed,
      metrics: movingMetrics(
        sector.passage,
        (angle) => sectorDisplacement(loaded.rows[r], sector, copies[r], angle),
        vibrationMultiples(spectrum, r),
      ),
      rate: ({ frequency }) => bdf2Rate(frequency, period / steps),
      lagged: false,
    }),
  );
  return { problem: pose(loaded, spectrum, grids, threads), spectrum, sectors, copies, period, steps };
}

/** The passage's values at the originals of a range of the sector's nodes. Within a copy, those rise. */
function atOriginals({ original, copy }: RowSector, passage: Sliced, begin: number, end: number): Float64Array {
  let result: Float64Array | undefined;
  for (let [first, last] = [begin, begin]; first < end; first = ++last) {
    while (last + 1 < end && copy[last + 1] === copy[first]) last++;
    const values = passage.read(original[first], original[last] + 1);
    const stride = values.length / (original[last] + 1 - original[first]);
    result ??= new Float64Array((end - begin) * stride);
    for (let node = first; node <= last; node++) {
      const from = (original[node] - original[first]) * stride;
      result.set(values.subarray(from, from + stride), (node - begin) * stride);
    }
  }
  return result!;
}

/** The passage's amplitudes, turned and lagged into each copy. */
function overSector(row: CaseRow, sector: RowSector, harmonics: readonly Harmonic[], amplitudes: Sliced): Sliced {
  const { dimension } = row.passage.dual.mesh;
  const { copy } = sector;
  const size = 2 * harmonics.length;
  const turns = Array.from({ length: copy.at(-1)! + 1 }, (_, c) =>
    rotationMatrix(row.passage.periodicity, dimension, c),
  );
  const read = (begin: number, end: number): Float64Array => {
    const result = atOriginals(sector, amplitudes, begin, end);
    const stride = result.length / (end - begin);
    copy.subarray(begin, end).forEach((c, node) => {
      const values = result.subarray(node * stride, (node + 1) * stride);
      for (let a = 0; a < size; a++) {
        const momentum = Array.from({ length: dimension }, (_, d) => values[(d + 1) * size + a]);
        transformed(turns[c], momentum).forEach((value, d) => (values[(d + 1) * size + a] = value));
      }
      for (let i = 0; i < stride; i += 2)
        values.set(product([values[i], values[i + 1]], phasor(c * harmonics[(i % size) / 2].phase)), i);
    });
    return result;
  };
  return { nodes: copy.length, read };
}

function levelOf(both: Sliced, level: number): Sliced {
  return mapSlices(both, (values) => values.slice((level * values.length) / 2, ((level + 1) * values.length) / 2));
}

export async function marchSector(
  pool: SolverPool,
  loaded: Case,
  plan: MarchPlan,
  states: readonly RowState[],
  earlier?: MarchLevels,
): Promise<Outcome> {
  const { problem, spectrum, sectors, copies, period, steps } = plan;
  pool.crew.checkSize(loaded, problem, 'time-marching');
  const start = states.map((state, r) =>
    overSector(
      loaded.rows[r],
      sectors[r],
      spectrum.harmonics[r],
      inHarmonics(state, spectrum.harmonics[r], spectrum.sources),
    ),
  );
  const timeStep = period / steps;
  const continues =
    earlier &&
    Math.abs(earlier.timeStep / timeStep - 1) < 1e-6 &&
    earlier.levels.every((levels, r) => levels.nodes === start[r].nodes);
  const { maxPeriods, tolerance } = loaded.settings.timeMarching;
  const levels = continues ? [0, 1].map((level) => earlier.levels.map((both) => levelOf(both, level))) : undefined;
  const job: PosedJob = { kind: 'march', problem, start, levels, period, steps, maxPeriods, tolerance };
  const reading = { spectrum, copies, timeStep };
  return { ...(await pool.run('time marching', job, reading)), ...reading };
}

/** In the last period of a march; 0 for any other solve. */
export function unconvergedSteps({ history }: Pick<Outcome, 'history'>): number {
  return (history.at(-1) as MarchPeriod | undefined)?.unconvergedSteps ?? 0;
}
