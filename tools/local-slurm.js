/**
 * Runs a command beside a Slurm of one node, which lives in a scratch folder and listens on loopback only:
 *
 *     node tools/local-slurm.js phaselag sweep case.yaml --slurm
 *
 * It needs Debian's slurm-wlm and munge. It touches none of their files, and ends only the daemons that it started.
 */
import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const daemonPath = (name) => join('/usr/sbin', name);

/** Why it cannot run here, if it cannot. */
export async function obstacle() {
  const missing = ['munged', 'slurmctld', 'slurmd'].find((name) => !existsSync(daemonPath(name)));
  if (missing) return `${missing} is not installed`;
  // Slurm listens either on every address, or on that of the machine's name.
  const { address } = await lookup(hostname(), 4).catch(() => ({ address: 'unknown' }));
  return address.startsWith('127.') ? undefined : `the address of ${hostname()} is ${address}, which is not loopback`;
}

async function freePorts(count, host) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, host));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

async function configuration(folder, cpus) {
  const { address } = await lookup(hostname(), 4);
  const [controllerPort, nodePort] = await freePorts(2, address);
  const [host] = hostname().split('.');
  const { username } = userInfo();
  return `ClusterName=local
SlurmctldHost=${host}(${address})
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${username}
SlurmdUser=${username}
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
PlugStackConfig=/dev/null
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
KillWait=5
NodeName=${host} NodeAddr=${address} CPUs=${cpus}
PartitionName=local Nodes=ALL Default=YES State=UP
`;
}

async function until(holds, seconds) {
  for (const began = Date.now(); Date.now() - began < 1000 * seconds; await sleep(100)) if (holds()) return true;
  return false;
}

const hasEnded = (child) => child.exitCode !== null || child.signalCode !== null;

async function end(child) {
  child.kill('SIGTERM');
  if (!(await until(() => hasEnded(child), 10))) child.kill('SIGKILL');
}

/** Gives the environment in which Slurm's commands talk to it, and the function that stops it. */
export async function startSlurm(cpus = 2) {
  const reason = await obstacle();
  if (reason) throw new Error(`Slurm cannot be started: ${reason}.`);
  const folder = mkdtempSync(join(tmpdir(), 'slurm-'));
  // munged insists that anyone can reach its socket.
  chmodSync(folder, 0o755);
  for (const name of ['state', 'spool']) mkdirSync(join(folder, name));
  const env = { SLURM_CONF: join(folder, 'slurm.conf') };
  writeFileSync(env.SLURM_CONF, await configuration(folder, cpus));
  writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });

  const daemons = [];
  const log = openSync(join(folder, 'daemons.log'), 'a');
  const options = { env: { ...process.env, ...env }, encoding: 'utf8' };
  // In groups of their own, so that Ctrl-C leaves them for `stop` to end in order.
  const start = (name, words) =>
    daemons.push(spawn(daemonPath(name), words, { ...options, detached: true, stdio: ['ignore', log, log] }));
  const ask = (command, ...words) => spawnSync(command, words, options).stdout?.trim();
  const stop = async () => {
    if (daemons.length === 3 && !daemons.some(hasEnded)) {
      ask('scancel', '--partition=local');
      await until(() => !ask('squeue', '--noheader'), 15);
    }
    for (const daemon of daemons.toReversed()) await end(daemon);
    rmSync(folder, { recursive: true, force: true });
  };

  const mungeFiles = { socket: 'socket', 'key-file': 'key', 'pid-file': 'pid', 'seed-file': 'seed' };
  start('munged', [
    '--foreground',
    ...Object.entries(mungeFiles).map(([flag, suffix]) => `--${flag}=${folder}/munge.${suffix}`),
  ]);
  if (await until(() => existsSync(join(folder, 'munge.socket')), 10)) {
    for (const name of ['slurmctld', 'slurmd']) start(name, ['-D']);
    await until(() => daemons.some(hasEnded) || ask('sinfo', '--noheader', '--format=%T') === 'idle', 60);
    if (ask('sinfo', '--noheader', '--format=%T') === 'idle') return { env, stop, pids: daemons.map(({ pid }) => pid) };
  }
  const said = readFileSync(join(folder, 'daemons.log'), 'utf8');
  await stop();
  throw new Error(`Slurm did not start.\n${said}`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [command = process.env.SHELL ?? 'sh', ...words] = process.argv.slice(2);
  let child;
  // The command decides what Ctrl-C means.
  process.on('SIGINT', () => {}).on('SIGTERM', () => child?.kill());
  const { env, stop } = await startSlurm();
  try {
    child = spawn(command, words, { env: { ...process.env, ...env }, stdio: 'inherit' });
    process.exitCode = (await once(child, 'exit'))[0] ?? 1;
  } finally {
    await stop();
  }
}
