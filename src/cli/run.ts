import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { solve } from '../analysis/solve.ts';
import { formatCsv } from '../formats/csv.ts';
import { saveSolution } from '../solution/save.ts';
import { caseFrom, outputFolder, solving, type Flags } from './common.ts';
import { exitCodeOf } from './exit-codes.ts';
import { prepareOutputs, writeOutputs } from './outputs.ts';
import { profileRecords } from './profile-table.ts';
import { summaryText } from './summary-text.ts';
import { surfaceRecords } from './surface-table.ts';
import { print, printJson, toJson } from './text.ts';

export default async function run(path: string, flags: Flags): Promise<number> {
  const loaded = caseFrom(path, flags);
  const folder = outputFolder(path, flags);
  prepareOutputs(loaded, folder, ['solution.h5', 'summary.json', 'surface.csv', 'profiles.csv']);
  const solution = await solving(flags, (options) => solve(loaded, options));
  const { summary } = solution;

  // A run that ended worse than it began does not replace earlier results.
  const spoilt = summary.status === 'diverged' || !(summary.residualDrop <= 1);
  const suffix = spoilt && existsSync(join(folder, 'solution.h5')) ? '.diverged' : '';
  const files = [join(folder, `solution${suffix}.h5`)];
  await saveSolution(solution, files[0]);
  const surface = surfaceRecords(solution);
  files.push(
    ...writeOutputs(folder, {
      [`summary${suffix}.json`]: toJson(summary),
      [`surface${suffix}.csv`]: surface.length ? formatCsv(surface) : undefined,
      [`profiles${suffix}.csv`]: formatCsv(profileRecords(summary)),
    }),
  );

  if (flags.json) {
    printJson(summary);
    for (const warning of summary.warnings) process.stderr.write(`Warning: ${warning}\n`);
  } else print([...summaryText(summary), '', `Wrote ${files.join(', ')}`]);
  return exitCodeOf(summary.status);
}
