/** The entry point of a solver thread. */
import { appendFileSync } from 'node:fs';
import { Machine } from '../kernel/machine.ts';
import { Meter } from '../kernel/meter.ts';
import { serve, type Member } from '../parallel/team.ts';
import { solveAdjoint } from './adjoint-job.ts';
import { BackEnds } from './back-ends.ts';
import { solveBalance } from './balance-job.ts';
import type { Job, PartResult, Step } from './jobs.ts';
import { solveLinear } from './linear-job.ts';
import { march } from './march-job.ts';

const machine = new Machine();
const backEnds = new BackEnds(machine);

/** For the benchmarks: a file to which each rank adds a line of JSON with its kernels' times. */
const profile = process.env.PHASELAG_PROFILE;

function work(job: Job, member: Member<Step>): PartResult {
  if (job.kind === 'balance') return solveBalance(job, machine, member);
  if (job.kind === 'adjoint') return solveAdjoint(job, machine, member);
  return job.kind === 'march' ? march(job, machine, member) : solveLinear(job, machine, member);
}

serve<Job, PartResult, Step>((job, member) => {
  const began = performance.now();
  machine.release(0);
  machine.meter = profile ? new Meter() : undefined;
  const backEnd = backEnds.choose(member.communicator);
  const result = work(job, member);
  if (profile) {
    const seconds = (performance.now() - began) / 1000;
    appendFileSync(profile, `${JSON.stringify({ seconds, bytes: machine.bytes, kernels: machine.meter!.readings })}\n`);
  }
  return { ...result, backEnd };
});
