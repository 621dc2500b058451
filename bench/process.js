/** Running and timing commands. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export class Failure extends Error {}

export function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'phaselag-bench-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Gives the wall time, and what the command wrote to standard output and to descriptor 3. */
export function timed(label, [command, ...args], { cwd = root, env = {} } = {}) {
  const began = performance.now();
  const { status, output, error } = spawnSync(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - began) / 1000;
  if (error) throw new Failure(`${command} did not start (${error.code})`);
  const [, stdout, stderr, extra] = output;
  const complaint = (stderr.trim() || stdout.trim()).split('\n').slice(-12).join('\n');
  process.stderr.write(`${label}: ${status === 0 ? `${seconds.toFixed(2)} s` : complaint}\n`);
  if (status !== 0) throw new Failure(`failed with exit code ${status}`);
  return { seconds, stdout, extra };
}

/** The readings of all ranks and solves, summed by kernel; and the seconds that the ranks spent in all. */
function readProfile(path) {
  const [kernels, lines] = [
    {},
    readFileSync(path, 'utf8')
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  ];
  for (const [name, reading] of lines.flatMap((line) => Object.entries(line.kernels))) {
    kernels[name] ??= { seconds: 0, operations: 0, bytes: 0 };
    for (const key of Object.keys(kernels[name])) kernels[name][key] += reading[key];
  }
  return { kernels, rankSeconds: lines.reduce((sum, line) => sum + line.seconds, 0) };
}

/** One whole `phaselag` command of a case in cases.js. */
export function runPhaselag({ name, args, set = {} }, { file, threads, backEnd }) {
  return inScratchFolder((folder) => {
    const solves = !args[0].startsWith('-');
    const overrides = Object.entries(set).map(
      ([key, value]) => `${key}=${JSON.stringify(value === 'FILE' ? file : value)}`,
    );
    const flags = [
      ...overrides.flatMap((override) => ['--set', override]),
      ...(solves ? ['--json', '--out', join(folder, 'out'), '--threads', String(threads)] : []),
    ];
    const probe = new URL('peak-memory.js', import.meta.url).href;
    const env = { PHASELAG_BACKEND: backEnd === 'wasm' ? 'wasm' : 'auto', PHASELAG_PROFILE: join(folder, 'profile') };
    writeFileSync(env.PHASELAG_PROFILE, '');
    const command = [process.execPath, '--import', probe, 'bin/phaselag.js', ...args, ...flags];
    const { seconds, stdout, extra } = timed(`${name}, ${backEnd}`, command, { env });
    const summary = solves ? JSON.parse(stdout) : {};
    return {
      seconds,
      megabytes: (1024 * extra) / 1e6,
      evaluations: summary.evaluations,
      summary,
      ...readProfile(env.PHASELAG_PROFILE),
    };
  });
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
