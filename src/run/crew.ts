/** What runs the partitions of a job: the threads of this process, or the ranks of MPI. */
import type { Case } from '../case/case.ts';
import type { Problem } from '../flow/problem.ts';
import { packageRoot } from '../package-root.ts';
import type { Sliced } from '../parallel/slices.ts';
import { Team } from '../parallel/team.ts';
import type { PartResult, PosedJob, Step } from './jobs.ts';

/** The most threads that may be used, or the ranks that must all be. */
export type Workers = number | { ranks: number };

export interface CrewResult {
  /** By rank. Where the ranks keep their states, these lack them. */
  parts: PartResult[];
  /** Where they do, by row: the state, then that at any time levels. */
  kept?: Sliced[][];
}

export interface CrewOptions {
  signal?: AbortSignal;
  onReport: (step: Step) => void;
  /** Is given the answer to `askForSnapshot`, whose states can be read until it resolves. */
  onSnapshot: (snapshot: CrewResult) => Promise<void>;
}

export interface Crew {
  workers: Workers;
  /** Refuses a problem that this crew cannot hold. */
  checkSize(loaded: Case, problem: Problem, method: 'harmonic-balance' | 'time-marching'): void;
  run(job: PosedJob, options: CrewOptions): Promise<CrewResult>;
  askForSnapshot(): void;
  close(): Promise<void>;
}

export function solverTeam(threads: number): Team {
  const team = new Team(new URL('dist/worker.js', packageRoot));
  team.grow(threads);
  return team;
}
