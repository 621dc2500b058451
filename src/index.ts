export { solve, type SolveOptions } from './analysis/solve.ts';
export type { Case } from './case/case.ts';
export { loadCase, type LoadOptions } from './case/load.ts';
export { InputError } from './errors.ts';
export type { Progress } from './run/solver-pool.ts';
export { openSolution } from './solution/open.ts';
export { saveSolution } from './solution/save.ts';
export type { RowSolution, Solution } from './solution/solution.ts';
export type { Amplitude, Loads, RowSummary, Summary } from './solution/summary.ts';
