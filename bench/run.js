/** Times whole commands, and prints the medians beside their targets as Markdown. */
import { readdirSync, statSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { InvalidArgumentError, Option, program } from 'commander';
import { cases } from './cases.js';
import { Failure, inScratchFolder, runPhaselag, timed } from './process.js';
import { machinePeaks } from './roofline.js';
import { commandTable, kernelTable, ratioTable, su2Table } from './tables.js';

function count(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(text);
}

/** npm runs scripts from the root, and keeps the folder that the user was in. */
function existing(kind) {
  return (text) => {
    const path = resolve(process.env.INIT_CWD ?? '.', text);
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!(kind === 'folder' ? stats?.isDirectory() : stats?.isFile()))
      throw new InvalidArgumentError(`It is not a ${kind}.`);
    return path;
  };
}

function findFile(name, within) {
  const found = readdirSync(within, { recursive: true }).filter((path) => basename(path) === name);
  return found.length ? join(within, found.sort()[0]) : undefined;
}

function runSu2({ name, su2: { route } }, file, { su2, threads }) {
  const launcher = threads > 1 ? ['mpirun', '-n', String(threads)] : [];
  return inScratchFolder((folder) =>
    route.run((settings) => timed(`${name}, SU2`, [...launcher, su2, settings], { cwd: folder }).seconds, folder, file),
  );
}

/** One result for each back end. They and SU2 take turns, so that a drift of the machine's speed falls on all alike. */
function measure(benchmark, backEnds, options) {
  const { needs, threads = options.threads, set } = benchmark;
  const file = needs && options.files && findFile(needs, options.files);
  const su2Runs = [];
  const warmUp = { ...benchmark, set: { ...set, ...benchmark.warmUp } };
  const results = backEnds.map((backEnd) => ({ benchmark, backEnd, runs: [], su2Runs }));
  const absent = (absence) => results.map((result) => ({ ...result, absence }));
  if (needs && !file) return absent(`skipped: needs ${needs} under \`--files\``);
  try {
    for (let run = 0; run < options.runs; run++) {
      for (const { backEnd, runs } of results) {
        // The first run of a model builds its kernels, which happens once for a user and is not counted.
        if (run === 0 && backEnd === 'native') runPhaselag(warmUp, { file, threads, backEnd });
        runs.push(runPhaselag(benchmark, { file, threads, backEnd }));
      }
      if (options.su2 && benchmark.su2 && run < (options.su2Runs ?? options.runs))
        su2Runs.push(runSu2(benchmark, file, options));
    }
    return results;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    process.exitCode = 1;
    return absent(error.message);
  }
}

const known = cases.map(({ name }) => name);
program
  .name('npm run bench --')
  .argument('[names...]', `the cases to run, of: ${known.join(', ')} (default: all but the long ones)`)
  .option('--files <dir>', 'a folder to search for meshes that are not part of the project', existing('folder'))
  .option('--su2 <path>', 'an SU2_CFD, built with MPI, to run in turn', existing('file'))
  .option('--runs <n>', 'runs of each case', count, 3)
  .option('--su2-runs <n>', 'fewer runs of SU2', count)
  .option('--threads <n>', 'threads of each solve, and ranks of SU2', count, availableParallelism())
  .addOption(new Option('--kernels <kind>', 'only this back end').choices(['native', 'wasm']))
  .parse();
const unknown = program.args.find((name) => !known.includes(name));
if (unknown) program.error(`error: there is no benchmark "${unknown}". Choose from: ${known.join(', ')}.`);

const options = program.opts();
const peaks = await machinePeaks(options.threads);
const available = peaks.vectors.startsWith('WebAssembly') ? ['wasm'] : ['native', 'wasm'];
const backEnds = available.filter((backEnd) => backEnd === (options.kernels ?? backEnd));
if (backEnds.length === 0) program.error('error: native kernels need a C compiler, and none was found.');
const results = cases
  .filter(({ name, long }) => (program.args.length === 0 ? !long : program.args.includes(name)))
  .flatMap((benchmark) =>
    measure(benchmark, benchmark.args[0] === '--help' ? backEnds.slice(0, 1) : backEnds, options),
  );

const giga = (rate) => (rate / 1e9).toFixed(0);
const lines = [
  ...commandTable(results),
  ...su2Table(results),
  ...ratioTable(results),
  ...kernelTable(results, peaks),
  `Medians of ${options.runs} run(s) on ${options.threads} thread(s) of ${cpus()[0]?.model.trim()}, Node ${process.versions.node}.`,
  `With all those busy, each core reads ${giga(peaks.bandwidth)} GB/s, and does ${giga(peaks.arithmetic)} Gflop/s in double precision with ${peaks.vectors}.`,
];
console.log(lines.join('\n'));
