/** The entry point of a solver thread. */
import { Machine } from '../kernel/machine.ts';
import { serve } from '../parallel/team.ts';
import { solveBalance } from './balance-job.ts';
import type { Job, PartResult, Step } from './jobs.ts';
import { solveLinear } from './linear-job.ts';
import { march } from './march-job.ts';

const machine = new Machine();

serve<Job, PartResult, Step>((job, member) => {
  machine.release(0);
  if (job.kind === 'balance') return solveBalance(job, machine, member);
  return job.kind === 'march' ? march(job, machine, member) : solveLinear(job, machine, member);
});
