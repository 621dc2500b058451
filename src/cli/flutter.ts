import { join } from 'node:path';
import { screenFlutter } from '../analysis/flutter.ts';
import { prepareFolder, writeText } from '../solution/atomic.ts';
import { caseFrom, outputFolder, solving, type Flags } from './common.ts';
import { exitCodeOf } from './exit-codes.ts';
import { flutterText } from './flutter-text.ts';
import { print, printJson, toJson } from './text.ts';

export default async function flutter(path: string, flags: Flags & { phases?: number[] }): Promise<number> {
  const loaded = caseFrom(path, flags);
  const folder = outputFolder(path, flags);
  prepareFolder(folder);
  const { report } = await solving(flags, (options) => screenFlutter(loaded, { ...options, phases: flags.phases }));
  const file = join(folder, 'flutter.json');
  writeText(file, toJson(report));
  if (flags.json) printJson(report);
  else print([...flutterText(report), '', `Wrote ${file}`]);
  return exitCodeOf(report.status);
}
