/** Times whole commands, and prints a Markdown table of the medians beside their targets. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InvalidArgumentError, program } from 'commander';
import { cases } from './cases.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const measures = {
  seconds: { heading: 'Wall time, s', digits: 2 },
  megabytes: { heading: 'Peak memory, MB', digits: 0 },
  evaluations: { heading: 'Residual evaluations', digits: 0 },
};

function count(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(text);
}

/** npm runs scripts from the root, and keeps the folder that the user was in. */
function folder(text) {
  const path = resolve(process.env.INIT_CWD ?? '.', text);
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new InvalidArgumentError('It is not a folder.');
  return path;
}

function findFile(name, within) {
  const found = readdirSync(within, { recursive: true }).filter((path) => basename(path) === name);
  return found.length ? join(within, found.sort()[0]) : undefined;
}

function runOnce({ name, args, set = {} }, file, threads) {
  const out = mkdtempSync(join(tmpdir(), 'phaselag-bench-'));
  const solves = !args[0].startsWith('-');
  const flags = [
    ...Object.entries(set).flatMap(([key, value]) => [
      '--set',
      `${key}=${JSON.stringify(value === 'FILE' ? file : value)}`,
    ]),
    ...(solves ? ['--json', '--out', out, '--threads', String(threads)] : []),
  ];
  const probe = new URL('peak-memory.js', import.meta.url).href;
  const began = performance.now();
  const { status, output } = spawnSync(process.execPath, ['--import', probe, 'bin/phaselag.js', ...args, ...flags], {
    cwd: root,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - began) / 1000;
  rmSync(out, { recursive: true });
  const [, stdout, stderr, kibibytes] = output;
  process.stderr.write(
    `${name}: ${status === 0 ? `${seconds.toFixed(2)} s` : stderr.trim().split('\n').slice(-12).join('\n')}\n`,
  );
  if (status !== 0) return { failure: `failed with exit code ${status}` };
  return {
    seconds,
    megabytes: (1024 * kibibytes) / 1e6,
    evaluations: solves ? JSON.parse(stdout).evaluations : undefined,
  };
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The cells of the case's line, and whether it failed or missed a target. */
function measure(benchmark, { files, runs, threads }) {
  const { needs, targets } = benchmark;
  const file = needs && files && findFile(needs, files);
  if (needs && !file) return { cells: [`skipped: needs ${needs} under \`--files\``], bad: false };
  const results = [];
  while (results.length < runs) {
    results.push(runOnce(benchmark, file, threads));
    if (results.at(-1).failure) return { cells: [results.at(-1).failure], bad: true };
  }
  let bad = false;
  const cells = Object.entries(measures).map(([key, { digits }]) => {
    const value = median(results.map((result) => result[key]));
    const figure = Number.isNaN(value) ? '' : value.toFixed(digits);
    if (!(key in targets)) return figure;
    const met = value <= targets[key];
    bad ||= !met;
    return `${figure} (target ${targets[key]}${met ? '' : ', missed'})`;
  });
  return { cells, bad };
}

const known = cases.map(({ name }) => name);
program
  .name('npm run bench --')
  .argument('[names...]', `the cases to run, of: ${known.join(', ')} (default: all but the long ones in 3D)`)
  .option('--files <dir>', 'a folder to search for meshes that are not part of the project', folder)
  .option('--runs <n>', 'runs of each case', count, 3)
  .option('--threads <n>', 'threads of each solve', count, availableParallelism())
  .parse();
const unknown = program.args.find((name) => !known.includes(name));
if (unknown) program.error(`error: there is no benchmark "${unknown}". Choose from: ${known.join(', ')}.`);

const options = program.opts();
const headings = ['Case', ...Object.values(measures).map(({ heading }) => heading)];
const lines = [headings, headings.map(() => '---')];
for (const benchmark of cases.filter(({ name, long }) =>
  program.args.length === 0 ? !long : program.args.includes(name),
)) {
  const { cells, bad } = measure(benchmark, options);
  lines.push([benchmark.title, ...cells]);
  if (bad) process.exitCode = 1;
}
for (const line of lines) console.log(`| ${headings.map((_, c) => line[c] ?? '').join(' | ')} |`);
console.log(
  `\nMedians of ${options.runs} run(s) on ${options.threads} thread(s) of ${cpus()[0]?.model.trim()}, Node ${process.versions.node}.`,
);
