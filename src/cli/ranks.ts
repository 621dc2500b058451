/** A command under mpirun. Rank 0 runs it, and alone reads, prints and writes; the others solve what it sends them. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { InputError } from '../errors.ts';
import type { Launch } from '../parallel/mpi/launch.ts';
import { Mpi } from '../parallel/mpi/library.ts';
import { RankCrew } from '../run/rank-crew.ts';
import { serveRankZero } from '../run/rank.ts';
import { exitCodes } from './exit-codes.ts';

/** In ms. What goes wrong on every rank is for rank 0 to tell, so the others give it this long to end the job. */
const graceTime = 5000;

function connect(launch: Launch): Mpi {
  const mpi = new Mpi();
  mpi.initialise(launch);
  return mpi;
}

/** Once the message has been printed. The others would wait for this rank for ever. */
function abortOnExit(mpi?: Mpi): void {
  process.once('exit', (code) => mpi?.abort(code || exitCodes.fault));
}

/** Commands that solve nothing run on rank 0 alone. */
function checkCommand(command: Command): void {
  const name = command.name();
  const has = (flag: string): boolean => command.options.some((option) => option.long === flag);
  if (name === 'run' && command.opts().threads > 1)
    throw new InputError(
      '--threads: under mpirun each rank has one thread. Leave this out, and give a rank for each core.',
    );
  if (name !== 'run' && name !== 'check' && has('--threads'))
    throw new InputError(
      `${name}: only \`run\` is spread over ranks. Give this command without mpirun${has('--slurm') ? ', or send it to a cluster with --slurm' : ''}.`,
    );
}

async function lead(program: Command, launch: Launch): Promise<void> {
  const mpi = connect(launch);
  const crew = new RankCrew(mpi, launch);
  program.hook('preAction', (_, command) => {
    checkCommand(command);
    command.setOptionValue('ranks', crew);
  });
  try {
    await program.parseAsync();
  } finally {
    await crew.close();
    if (crew.isMidJob) abortOnExit(mpi);
    else mpi.finalise();
  }
}

async function follow(launch: Launch): Promise<void> {
  // Rank 0 says when to stop, so that the flow is kept.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
  let mpi: Mpi | undefined;
  try {
    mpi = connect(launch);
    await serveRankZero(mpi);
    mpi.finalise();
  } catch (error) {
    // The later ranks wait longer still, so that one speaks for all.
    await sleep(graceTime + 1000 * Math.log2(launch.rank));
    abortOnExit(mpi);
    if (error instanceof Error) error.message = `rank ${launch.rank}: ${error.message}`;
    throw error;
  }
}

export function runOnRanks(program: Command, launch: Launch): Promise<void> {
  return launch.rank === 0 ? lead(program, launch) : follow(launch);
}
