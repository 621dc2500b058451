/**
 * One run in a folder at a time. A run puts down a file of its own and then looks for those of others, so that two can
 * never both go on, and the file of a dead run can be removed without a race.
 */
import { readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../errors.ts';
import { writeText } from './atomic.ts';

interface Holder {
  host: string;
  pid: number;
  /** Tells the process from a later one with its number. */
  started?: string;
}

const lockName = /^\.phaselag-.*\.lock$/;
const temporaryName = /^\..+\.(\d+)\.tmp$/;
/** In ms. A process on another machine cannot be asked, so it counts as dead when it has been silent this long. */
const [heartbeat, longestSilence] = [10_000, 300_000];
const attempts = 4;

/** What Linux knows of a process; see proc(5). */
function processState(pid: number): { state: string; started: string } | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'latin1').split(') ').at(-1)!.split(' ');
    return { state: fields[0], started: fields[19] };
  } catch {
    return undefined;
  }
}

function isRunning(pid: number, started?: string): boolean {
  const known = processState(pid);
  if (known) return known.state !== 'Z' && known.started === (started ?? known.started);
  try {
    // Signal 0 only asks whether the process is there.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function liveHolder(path: string): Holder | undefined {
  try {
    const holder = JSON.parse(readFileSync(path, 'utf8')) as Holder;
    const isLive =
      holder.host === hostname()
        ? isRunning(holder.pid, holder.started)
        : Date.now() - statSync(path).mtimeMs < longestSilence;
    return isLive ? holder : undefined;
  } catch {
    return undefined;
  }
}

/** Removes the locks of dead runs on its way. */
function rival(folder: string, own: string): (Holder & { path: string }) | undefined {
  for (const name of readdirSync(folder)) {
    const path = join(folder, name);
    if (!lockName.test(name) || path === own) continue;
    const holder = liveHolder(path);
    if (holder) return { ...holder, path };
    rmSync(path, { force: true });
  }
  return undefined;
}

/** Those that a killed run was writing. */
function removeTemporaryFiles(folder: string): void {
  for (const name of readdirSync(folder)) {
    const pid = temporaryName.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) rmSync(join(folder, name), { force: true });
  }
}

function touch(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // The folder has gone, which the next write will report.
  }
}

/** Throws `InputError` if another run is writing to `folder`. Gives the function that unlocks it. */
export function lockFolder(folder: string): () => void {
  const { pid } = process;
  const holder: Holder = { host: hostname(), pid, started: processState(pid)?.started };
  const own = join(folder, `.phaselag-${holder.host.replace(/[^\w.-]/g, '_')}-${pid}.lock`);
  for (let attempt = 1; ; attempt++) {
    writeText(own, JSON.stringify(holder));
    const other = rival(folder, own);
    if (!other) break;
    rmSync(own, { force: true });
    if (attempt === attempts)
      throw new InputError(
        `${folder}: another run (process ${other.pid} on ${other.host}) is writing to this folder. Wait for it, or choose another folder with --out. If that run is dead, remove ${other.path}.`,
      );
    // Two that start together both step back, and then one of them comes first.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20 + 80 * Math.random());
  }
  removeTemporaryFiles(folder);
  const timer = setInterval(() => touch(own), heartbeat).unref();
  return () => {
    clearInterval(timer);
    rmSync(own, { force: true });
  };
}
