import { join } from 'node:path';
import { findFiles, runSuite, selectCases } from '../../validation/runner.ts';
import { suite } from '../../validation/suite.ts';
import type { ValidationCase } from '../../validation/trial.ts';
import { junitXml } from '../report/junit.ts';
import { validationPage } from '../report/validation-page.ts';
import { checkCells, suiteDocument, tally, type CaseResult, type CaseStatus } from '../report/validation.ts';
import { writeText } from '../solution/atomic.ts';
import { solving, type Flags } from './common.ts';
import { exitCodes } from './exit-codes.ts';
import { claimFolder } from './outputs.ts';
import { print, printJson, table, toJson } from './text.ts';

interface ValidateFlags extends Flags {
  quick?: boolean;
  list?: boolean;
  files?: string;
}

/** The gravest first. */
const failures: [CaseStatus, number][] = [
  ['interrupted', exitCodes.interrupted],
  ['fault', exitCodes.fault],
  ['bad input', exitCodes.badInput],
  ['not converged', exitCodes.notConverged],
  ['missed', exitCodes.notConverged],
];

function list(cases: readonly ValidationCase[], flags: ValidateFlags): number {
  const rows = cases.map(({ name, title, quick, needs }) => [
    name,
    quick ? 'quick' : '',
    needs ? `${title} (needs ${needs.join(', ')})` : title,
  ]);
  if (flags.json) printJson({ cases });
  else print(table(rows, 3));
  return exitCodes.done;
}

function caseText({ name, title, status, message, seconds, checks }: CaseResult): string[] {
  return [
    `${name}: ${status}, ${seconds.toFixed(1)} s. ${title}`,
    ...(checks.length ? table(checks.map(checkCells), 4) : []),
    ...(message ? [`  ${message}`] : []),
    '',
  ];
}

export default async function validate(names: string[], flags: ValidateFlags): Promise<number> {
  const cases = selectCases(suite, names, flags.quick);
  if (flags.list) return list(cases, flags);
  const files = flags.files === undefined ? {} : findFiles(flags.files, cases);
  const folder = flags.out ?? join('results', 'validation');
  claimFolder(folder, []);

  // The whole suite takes thousands of iterations: too many lines for a log.
  const live = process.stderr.isTTY;
  let running = '';
  const result = await solving(flags, ({ onProgress, ...options }) =>
    runSuite(cases, {
      ...options,
      files,
      onProgress: live ? (progress) => onProgress!({ ...progress, phase: `${running}, ${progress.phase}` }) : undefined,
      onStart: (name) => (running = name),
      onResult(done) {
        if (live) process.stderr.write('\r\x1b[K');
        if (flags.json) process.stderr.write(`${done.name}: ${done.status}\n`);
        else print(caseText(done));
      },
    }),
  );

  const closing = `${tally(result)}, in ${result.seconds.toFixed(0)} s.`;
  const outputs = {
    'validation.txt': [...result.cases.flatMap(caseText), `${closing}\n`].join('\n'),
    'validation.json': toJson(suiteDocument(result)),
    'junit.xml': junitXml(result),
    'index.html': await validationPage(result),
  };
  for (const [name, text] of Object.entries(outputs)) writeText(join(folder, name), text);
  if (flags.json) printJson(suiteDocument(result));
  else print([closing, `Wrote ${Object.keys(outputs).join(', ')} in ${folder}`]);
  return failures.find(([failure]) => result.cases.some(({ status }) => status === failure))?.[1] ?? exitCodes.done;
}
