/** What the model of a cluster rests on, measured in one thread on a coarse mesh of the 3D stage. */
import { statSync } from 'node:fs';
import { loadCase } from '../src/case/load.ts';
import { bandRoutes } from '../src/flow/band-sums.ts';
import { Domain } from '../src/flow/domain.ts';
import { sideModes } from '../src/flow/modes.ts';
import { assignOwners } from '../src/flow/owners.ts';
import { partitionOf } from '../src/flow/partition.ts';
import { variableCount, type Problem } from '../src/flow/problem.ts';
import { Residual } from '../src/flow/residual.ts';
import { Machine } from '../src/kernel/machine.ts';
import { compileProgram } from '../src/kernel/program.ts';
import type { Communicator } from '../src/parallel/communicator.ts';
import { slicedOf, whole } from '../src/parallel/slices.ts';
import { BackEnds } from '../src/run/back-ends.ts';
import { solveBalance } from '../src/run/balance-job.ts';
import { poseBalance } from '../src/run/balance.ts';
import { coldStart } from '../src/run/cold-start.ts';
import { problemBytes } from '../src/run/rank-crew.ts';
import { spectrumOf } from '../src/run/spectrum.ts';
import { inHarmonics, steadyState } from '../src/run/states.ts';
import { GroupWriter, loadHdf5 } from '../src/solution/hdf5.ts';
import { exactRate, latticeBases } from '../src/spectral/basis.ts';

/** The processor's time, which other programs disturb less than the clock's. */
function now(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function timed<T>(work: () => T): [result: T, seconds: number] {
  const began = now();
  return [work(), now() - began];
}

/** Those of GMRES are no longer than its basis. */
const longestPlainSum = 100;

/** Passes for one of two ranks, so that every message is asked for, and counts them. Two ranks sum all modes. */
function countingCommunicator(): Communicator & { counts: Record<string, number> } {
  const counts = { sums: 0, modeSums: 0, modeBytes: 0, exchanges: 0, bytesPerHaloNode: 0 };
  return {
    rank: 0,
    size: 2,
    counts,
    sum(values) {
      counts.sums++;
      if (values.length <= longestPlainSum) return;
      counts.modeSums++;
      counts.modeBytes += 8 * values.length;
    },
    exchange({ stride, Type }) {
      counts.exchanges++;
      counts.bytesPerHaloNode += new Type(new ArrayBuffer(8 * stride), 0, stride).byteLength;
    },
  };
}

/** For each evaluation, after the first iteration, which compiles. It includes the preconditioner and GMRES. */
function solveCosts(machine: Machine, problem: Problem, cold: Float64Array[], maxIterations: number): object {
  const communicator = countingCommunicator();
  const marks: Record<string, number>[] = [];
  let evaluations = 0;
  const { bytes, fields } = solveBalance({ kind: 'balance', problem, cold, tolerance: 1e-8, maxIterations }, machine, {
    communicator,
    report: ({ linearIterations }) =>
      marks.push({ ...communicator.counts, seconds: now(), evaluations: (evaluations += linearIterations + 1) }),
    // Each of these takes a sum.
    shouldStop: () => Boolean(communicator.sum(new Float64Array(1))),
    offerSnapshot: () => Boolean(communicator.sum(new Float64Array(1))),
  });
  const gain = (name: string): number => marks.at(-1)![name] - marks[0][name];
  const each = Object.keys(marks[0]).map((name) => [name, gain(name) / gain('evaluations')]);
  const stateBytes = fields.reduce((sum, { state }) => sum + state.amplitudes.byteLength, 0);
  return { evaluation: Object.fromEntries(each), solverBytes: bytes, stateBytes };
}

/** What every rank does however few its nodes: measured on one that has none. */
function repeatedCosts(machine: Machine, problem: Problem): object {
  const communicator = { ...countingCommunicator(), rank: 1 };
  const bases = latticeBases(problem.rows.map((row) => row.harmonics));
  const [{ domain, residual }, rankSetUp] = timed(() => {
    const empty = new Domain(machine, communicator, problem, { bases, rate: exactRate, time: 0 });
    return { domain: empty, residual: new Residual(empty) };
  });
  const product = compileProgram(machine, residual.steps, domain.changes(bases, 'f32'));
  const repeat = (): void => Array.from({ length: 50 }).forEach(product);
  repeat();
  return { rankSetUp, modeSeconds: timed(repeat)[1] / 50 };
}

/** Of the worst rank: the others that it trades modes with, and the modes that it gets over all that there are. */
function modeTraffic({ rows, sides }: Problem, ranks: number): object {
  let count = 0;
  const bands = sides.map((side) => {
    const modes = sideModes(side, rows[side.row].harmonics, rows[side.row].kinematics);
    const first = (count += modes.length) - modes.length;
    return { ...side, modes, first, mean: first + side.line.highest };
  });
  const routes = Array.from({ length: ranks }, (_, rank) => bandRoutes(rows, bands, rank).received);
  return {
    modePartners: Math.max(...routes.map(({ length }) => length)),
    modeShare: Math.max(...routes.map((own) => own.reduce((sum, { nodes }) => sum + nodes.length, 0))) / count,
  };
}

/** Of the worst of `ranks` parts. */
function partitionCosts(problem: Problem, ranks: number): object {
  const grids = problem.rows.map(({ grid }) => grid);
  const [owners, partitioning] = timed(() => assignOwners(grids, problem.gas.dimension, ranks));
  const rows = problem.rows.map((row, r) => ({ ...row, owner: owners[r] }));
  const parts = Array.from({ length: ranks }, (_, rank) => partitionOf(rows, rank));
  const mean = parts.reduce((sum, { owned }) => sum + owned, 0) / ranks;
  return {
    partitioning,
    ...modeTraffic({ ...problem, rows }, ranks),
    imbalance: Math.max(...parts.map(({ owned }) => owned)) / mean,
    neighbours: Math.max(...parts.map(({ halo }) => halo.received.length)),
    haloNodes: Math.max(...parts.map(({ nodes, owned }) => nodes.items.length - owned)),
  };
}

/** In bytes a second, with the checksum. */
async function writingRate(path: string): Promise<number> {
  const hdf5 = await loadHdf5();
  const shape = [4, 131_072, 6];
  const state = slicedOf(new Float64Array(2 * shape[0] * shape[1] * shape[2]), shape[1], shape[0]);
  const file = new hdf5.library.File(path, 'w');
  const [, seconds] = timed(() => new GroupWriter(hdf5, file).atNodes('state', 'complex', state, shape, {}));
  file.close();
  return statSync(path).size / seconds;
}

async function measure([path, scratchFile, ...numbers]: string[]): Promise<object> {
  const [resolution, iterations, ranks] = numbers.map(Number);
  const bytesBefore = process.memoryUsage().rss;
  const [{ problem, cold }, leadSetUp] = timed(() => {
    const loaded = loadCase(path, { set: { 'rows.0.resolution': resolution, 'rows.1.resolution': resolution } });
    const spectrum = spectrumOf(loaded, Number(loaded.settings.harmonics));
    const posed = poseBalance(loaded, spectrum, 1);
    const means = coldStart(loaded, posed).map(steadyState);
    return {
      problem: posed,
      cold: means.map((state, r) => whole(inHarmonics(state, spectrum.harmonics[r], spectrum.sources))),
    };
  });
  const leadBytes = process.memoryUsage().rss - bytesBefore;
  const machine = new Machine();
  const backEnd = new BackEnds(machine).choose({ ...countingCommunicator(), size: 1 });
  return {
    backEnd,
    nodes: problem.rows.reduce((sum, { owner }) => sum + owner.length, 0),
    variables: variableCount(problem),
    harmonics: problem.rows[0].harmonics.length - 1,
    gridBytes: problemBytes(problem),
    leadSetUp,
    leadBytes,
    ...solveCosts(machine, problem, cold, iterations),
    ...repeatedCosts(machine, problem),
    ...partitionCosts(problem, ranks),
    writingRate: await writingRate(scratchFile),
  };
}

console.log(JSON.stringify(await measure(process.argv.slice(2))));
