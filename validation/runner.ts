/** Runs named cases one after another. One that fails does not stop the rest. */
import { readdirSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { SolveOptions } from '../src/analysis/solve.ts';
import { suggestion } from '../src/case/nearest.ts';
import { InputError } from '../src/errors.ts';
import { packageVersion } from '../src/package-root.ts';
import { verdictOf, type CaseResult, type SuiteResult } from '../src/report/validation.ts';
import { NotConverged, Trial, type ValidationCase } from './trial.ts';

export interface SuiteOptions extends SolveOptions {
  /** Paths of outside files, by name. */
  files?: Readonly<Record<string, string>>;
  onStart?: (name: string) => void;
  onResult?: (result: CaseResult) => void;
}

/** No names stand for all cases, or all quick ones. */
export function selectCases(all: readonly ValidationCase[], names: readonly string[], quick = false): ValidationCase[] {
  if (names.length === 0) return all.filter((candidate) => candidate.quick || !quick);
  const known = all.map(({ name }) => name);
  return [...new Set(names)].map((name) => {
    const found = all[known.indexOf(name)];
    if (!found) throw new InputError(`there is no validation case "${name}". ${suggestion(name, known)}`);
    if (quick && !found.quick) throw new InputError(`"${name}" is not one of the quick cases. Leave out --quick.`);
    return found;
  });
}

/** Those of the files that `cases` need which lie in `folder` or below it. Of namesakes, the shortest path counts. */
export function findFiles(folder: string, cases: readonly ValidationCase[]): Record<string, string> {
  const wanted = new Set(cases.flatMap(({ needs = [] }) => needs));
  try {
    const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((path) => wanted.has(basename(path)))
      .map((path) => resolve(folder, path))
      .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile())
      .sort((a, b) => b.length - a.length);
    return Object.fromEntries(paths.map((path) => [basename(path), path]));
  } catch (error) {
    const { code, path = folder } = error as NodeJS.ErrnoException;
    throw new InputError(`--files ${folder}: ${path} cannot be searched (${code}). Name a folder that can be read.`);
  }
}

async function attempt(
  { run, needs = [] }: ValidationCase,
  trial: Trial,
): Promise<Pick<CaseResult, 'status' | 'message'>> {
  const missing = needs.filter((name) => !(name in trial.files));
  if (missing.length)
    return { status: 'skipped', message: `It needs ${missing.join(' and ')}. Name a folder to search with --files.` };
  try {
    trial.options.signal?.throwIfAborted();
    await run(trial);
  } catch (error) {
    if (trial.options.signal?.aborted) return { status: 'interrupted', message: 'The run was stopped.' };
    if (error instanceof NotConverged) return { status: 'not converged', message: error.message };
    if (error instanceof InputError) return { status: 'bad input', message: error.message };
    return { status: 'fault', message: (error as Error).stack ?? String(error) };
  }
  const verdicts = trial.checks.map(verdictOf);
  if (verdicts.includes('missed')) return { status: 'missed' };
  return verdicts.includes('passed') ? { status: 'passed' } : { status: 'fault', message: 'The case judged nothing.' };
}

export async function runSuite(cases: readonly ValidationCase[], options: SuiteOptions = {}): Promise<SuiteResult> {
  const { files = {}, onStart, onResult, ...solveOptions } = options;
  const secondsSince = (start: number): number => Math.round(performance.now() - start) / 1000;
  const [date, began] = [new Date().toISOString(), performance.now()];
  const results: CaseResult[] = [];
  for (const named of cases) {
    const { run: _, ...description } = named;
    const [trial, start] = [new Trial(solveOptions, files), performance.now()];
    onStart?.(named.name);
    const outcome = await attempt(named, trial);
    results.push({
      ...description,
      ...outcome,
      seconds: secondsSince(start),
      checks: trial.checks,
      figures: trial.figures,
    });
    onResult?.(results.at(-1)!);
  }
  return { version: packageVersion(), date, seconds: secondsSince(began), cases: results };
}
