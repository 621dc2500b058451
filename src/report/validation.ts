/** The results of the validation suite, as its writers take them. */
import type { Figure } from './plot.ts';

/** A measured figure. Without bounds it is reported, and not judged. */
export interface Check {
  name: string;
  value: number;
  unit: string;
  atLeast?: number;
  atMost?: number;
}

export interface CaseDescription {
  name: string;
  title: string;
  /** What the results are compared with. */
  reference: string;
  /** Who made the reference, and how it came here. */
  source: string;
  /** How the bounds were set, and what is known to differ. */
  notes?: string;
  /** Whether `--quick` runs it. */
  quick?: boolean;
  /** Files that the package does not hold. */
  needs?: readonly string[];
}

export type CaseStatus = 'passed' | 'missed' | 'not converged' | 'bad input' | 'fault' | 'skipped' | 'interrupted';

export interface CaseResult extends CaseDescription {
  status: CaseStatus;
  /** Why the case did not run to its end. */
  message?: string;
  seconds: number;
  checks: Check[];
  figures: Figure[];
}

export interface SuiteResult {
  version: string;
  /** When the run began, in ISO 8601. */
  date: string;
  seconds: number;
  cases: CaseResult[];
}

export function verdictOf({ value, atLeast, atMost }: Check): 'passed' | 'missed' | 'reported' {
  if (atLeast === undefined && atMost === undefined) return 'reported';
  return value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity) ? 'passed' : 'missed';
}

function quantity(value: number, unit: string): string {
  const rounded = Number(value.toPrecision(3));
  const text = rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
  return unit === '%' ? `${text}%` : `${text} ${unit}`.trim();
}

/** The name, the value, the bounds and the verdict. */
export function checkCells(check: Check): string[] {
  const { name, value, unit, atLeast, atMost } = check;
  const bounds =
    atLeast !== undefined && atLeast === -atMost!
      ? [`within ${quantity(atMost!, unit)}`]
      : [
          ...(atLeast === undefined ? [] : [`at least ${quantity(atLeast, unit)}`]),
          ...(atMost === undefined ? [] : [`at most ${quantity(atMost, unit)}`]),
        ];
  return [name, quantity(value, unit), bounds.join(', '), verdictOf(check)];
}

/** Such as "12 passed, 1 skipped". */
export function tally({ cases }: SuiteResult): string {
  const statuses = cases.map(({ status }) => status);
  return [...new Set(statuses)]
    .map((status) => `${statuses.filter((other) => other === status).length} ${status}`)
    .join(', ');
}

/** What `--json` prints. */
export function suiteDocument({ cases, ...run }: SuiteResult): object {
  return {
    passed: cases.every(({ status }) => status === 'passed' || status === 'skipped'),
    ...run,
    cases: cases.map((result) => ({
      ...result,
      checks: result.checks.map((check) => ({ ...check, status: verdictOf(check) })),
    })),
  };
}
