/** How much memory a solve will take, from the sizes of its largest arrays. */
import { totalmem } from 'node:os';
import type { Case } from '../case/case.ts';
import { variableCount, type Problem } from '../flow/problem.ts';
import { maxMachineBytes } from '../kernel/machine.ts';
import { latticeBases, paddedLanes } from '../spectral/basis.ts';
import { balanceSettings } from './solver-settings.ts';

/** Node.js itself, the libraries and the meshes. */
const baseBytes = 120e6;
const threadBytes = 30e6;

export function solverBytes(problem: Problem, method: 'harmonic-balance' | 'time-marching'): number {
  const harmonics = problem.rows.map((row) => row.harmonics);
  const lanes = method === 'time-marching' ? 1 : latticeBases(harmonics)[0].lanes;
  const variables = variableCount(problem);
  const block = 4 * variables ** 2;
  let bytes = 0;
  for (const { grid } of problem.rows) {
    const [nodes, edges] = [grid.master.length, grid.edges.length / 2];
    const matrix = (nodes + 2 * edges) * block;
    const firstStage =
      2.4 * matrix * (lanes === 1 ? 1 : 2 * paddedLanes(Math.max(...harmonics.map((row) => row.length))));
    const vectors = nodes * variables * (4 * 36 + 8 * (10 + 2 * problem.gas.dimension));
    bytes +=
      firstStage +
      lanes * vectors +
      (lanes === 1 || balanceSettings(problem.gas.dimension).aboutMean ? 1 : 2 * lanes) * matrix +
      300 * edges;
  }
  return bytes;
}

export function totalBytes(problem: Problem, method: 'harmonic-balance' | 'time-marching'): number {
  return baseBytes + threadBytes * problem.ranks + solverBytes(problem, method);
}

export function checkMemory(loaded: Case, problem: Problem, method: 'harmonic-balance' | 'time-marching'): void {
  const gigabytes = (bytes: number): string => `${(bytes / 1e9).toFixed(1)} GB`;
  const lower = `Lower ${method === 'time-marching' ? 'the size of the sector' : '`harmonics`'}, or use a coarser mesh`;
  const [needed, available] = [
    totalBytes(problem, method),
    Math.min(totalmem(), process.constrainedMemory?.() || Infinity),
  ];
  if (needed > available)
    loaded.document.fail(
      [],
      `the solve needs about ${gigabytes(needed)}, and this machine has ${gigabytes(available)}. ${lower}.`,
    );
  const threads = Math.ceil(solverBytes(problem, method) / (0.9 * maxMachineBytes));
  if (threads > problem.ranks)
    loaded.document.fail(
      [],
      `the solve needs about ${gigabytes(needed)}, and one thread can hold 4 GiB. ${lower}, or give --threads ${threads}.`,
    );
}
