import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { plannedOptimization, planOptimization, searchFingerprint, type OptimizeOptions } from '../design/optimize.ts';
import type { OptimizeReport } from '../design/reports.ts';
import type { SearchProgress } from '../design/search.ts';
import { shapeWriter } from '../design/shape-files.ts';
import { InputError } from '../errors.ts';
import { comparisonTable, searchSummary } from '../report/design-sections.ts';
import { figure } from '../report/numbers.ts';
import { statusHeadline } from '../report/status.ts';
import { writeText } from '../solution/atomic.ts';
import { saveSolution } from '../solution/save.ts';
import { checkRoom } from './checkpoints.ts';
import { fixedCaseFrom, outputFolder, solving, type Flags } from './common.ts';
import { exitCodeOf } from './exit-codes.ts';
import { fileNames, prepareOutputs, writeOutputs, writeReport } from './outputs.ts';
import { optimizePage, pageNames, writePageOfRun } from './pages.ts';
import { printNote, printResult, table } from './text.ts';

function storedProgress(path: string): SearchProgress | undefined {
  if (!existsSync(path)) return undefined;
  try {
    const progress = JSON.parse(readFileSync(path, 'utf8')) as SearchProgress;
    if (progress.designs[progress.best!].values) return progress;
  } catch {
    // Refused below.
  }
  throw new InputError(`${path}: the progress of the earlier search cannot be read. Remove this file to start again.`);
}

function optimizeText(report: OptimizeReport): string[] {
  const { title, status, best, warnings } = report;
  const { headings, rows } = comparisonTable(report);
  return [
    ...(title ? [title] : []),
    `${statusHeadline(status)}. ${searchSummary(report)}`,
    ...(best === null ? [] : ['', ...table([headings, ...rows])]),
    ...warnings.flatMap((warning) => ['', `Warning: ${warning}`]),
  ];
}

export default async function optimize(path: string, flags: Flags): Promise<number> {
  const loaded = fixedCaseFrom(path, flags);
  const plan = planOptimization(loaded);
  const folder = outputFolder(path, flags);
  // These are named after all that they depend on, so a changed case neither takes them up nor replaces them.
  const searchName = `search-${searchFingerprint(loaded, plan)}`;
  const [progressFile, flowFile] = ['json', 'h5'].map((ending) => join(folder, `${searchName}.${ending}`));
  const stems = fileNames(loaded.rows.map(({ name }) => name)).map((name) => `optimized-${name}`);
  const writer = shapeWriter(loaded, plan.shapes);
  const shapeFiles = writer.kinds.map(({ row, extension }) => `${stems[row]}.${extension}`);
  prepareOutputs(loaded, folder, [
    'optimize.json',
    pageNames.optimize,
    `${searchName}.json`,
    `${searchName}.h5`,
    ...shapeFiles,
  ]);
  checkRoom(loaded, folder);

  const writeShapes = (heights: number[]): string[] =>
    writeOutputs(folder, Object.fromEntries(writer.files(heights).map(({ text }, f) => [shapeFiles[f], text])));
  const onDesign: OptimizeOptions['onDesign'] = async (progress, best) => {
    const { step, heights, values } = progress.designs.at(-1)!;
    if (best) {
      await saveSolution(best, flowFile);
      writeShapes(heights);
      printNote(`step ${step}: ${plan.quantities[0].name} ${figure(values![0], 5)}, the best so far`);
    }
    writeText(progressFile, JSON.stringify(progress));
  };
  const progress = storedProgress(progressFile);
  if (progress) printNote(`Note: going on from the ${progress.designs.length} design(s) in ${progressFile}.`);
  const restart = flags.restart ?? (progress && existsSync(flowFile) ? flowFile : undefined);
  const report = await solving(flags, (options) =>
    plannedOptimization(loaded, { ...options, restart, progress, onDesign }, plan),
  );

  const written = await writeReport(folder, 'optimize', report, report.best === null, async () => ({}));
  if (report.best !== null) {
    written.push(...writeShapes(report.designs[report.best].heights), flowFile);
    written.push(...(await writePageOfRun(join(folder, pageNames.optimize), flags, () => optimizePage(report))));
  }
  printResult(report, optimizeText, written, flags.json);
  return exitCodeOf(report.status);
}
