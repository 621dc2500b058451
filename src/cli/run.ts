import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { solve } from '../analysis/solve.ts';
import { prepareFolder, writeText } from '../solution/atomic.ts';
import { saveSolution } from '../solution/save.ts';
import { caseFrom, outputFolder, solving, type Flags } from './common.ts';
import { exitCodeOf } from './exit-codes.ts';
import { summaryText } from './summary-text.ts';
import { print, printJson, toJson } from './text.ts';

export default async function run(path: string, flags: Flags): Promise<number> {
  const loaded = caseFrom(path, flags);
  const folder = outputFolder(path, flags);
  prepareFolder(folder);
  const solution = await solving(flags, (options) => solve(loaded, options));
  const { summary } = solution;

  // A run that ended worse than it began does not replace earlier results.
  const spoilt = summary.status === 'diverged' || !(summary.residualDrop <= 1);
  const suffix = spoilt && existsSync(join(folder, 'solution.h5')) ? '.diverged' : '';
  const files = [`solution${suffix}.h5`, `summary${suffix}.json`].map((name) => join(folder, name));
  await saveSolution(solution, files[0]);
  writeText(files[1], toJson(summary));

  if (flags.json) {
    printJson(summary);
    for (const warning of summary.warnings) process.stderr.write(`Warning: ${warning}\n`);
  } else print([...summaryText(summary), '', `Wrote ${files.join(' and ')}`]);
  return exitCodeOf(summary.status);
}
