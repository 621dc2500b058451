/** One task of a job array, as its script starts it. */
import { InputError } from '../errors.ts';
import { readText } from '../formats/text.ts';
import { caseFrom } from './common.ts';
import { FlutterTasks } from './flutter-tasks.ts';
import type { TaskList } from './job-arrays.ts';
import { sweepTask, type SweepWork } from './sweep-tasks.ts';

function readList(file: string, number: number): TaskList {
  const text = readText(file);
  try {
    const list = JSON.parse(text) as TaskList;
    if (number in list.works) return list;
  } catch {
    // The message below holds for this too.
  }
  throw new InputError(`${file}: this does not list a task ${number}. Send the tasks with --slurm.`);
}

export default function task(file: string, { number }: { number: string }): Promise<number> {
  const { name, path, works, flags: given } = readList(file, Number(number));
  const { SLURM_CPUS_PER_TASK, SLURM_CPUS_ON_NODE } = process.env;
  const flags = { ...given, threads: given.threads ?? Number(SLURM_CPUS_PER_TASK ?? SLURM_CPUS_ON_NODE ?? 1) };
  const [loaded, work] = [caseFrom(path, flags), works[Number(number)]];
  if (name === 'sweep') return sweepTask(loaded, flags, work as SweepWork);
  const tasks = new FlutterTasks(loaded, flags.out);
  return name === 'steady' ? tasks.solveSteady(flags) : tasks.solveAngles(flags, work as number[]);
}
