import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { FlutterReport } from '../analysis/flutter-report.ts';
import { screenFlutter } from '../analysis/flutter.ts';
import { formatCsv } from '../formats/csv.ts';
import { dampingPlot } from '../report/aeroelastic-plots.ts';
import { caseFrom, outputFolder, solving, type Flags } from './common.ts';
import { exitCodeOf } from './exit-codes.ts';
import { flutterText } from './flutter-text.ts';
import { prepareOutputs, writeCheckpoint, writeOutputs } from './outputs.ts';
import { printResult, toJson } from './text.ts';

const files = {
  json: 'flutter.json',
  points: 'flutter.csv',
  work: 'flutter-work.csv',
  plot: 'flutter.svg',
  flow: 'steady.h5',
};

function pointsCsv({ points }: FlutterReport): string {
  return formatCsv(
    points.map(({ interBladePhase, nodalDiameter, work, damping, logDecrement, nearResonance, converged, loads }) => ({
      interBladePhase,
      nodalDiameter,
      work,
      damping,
      logDecrement,
      nearResonance,
      converged,
      clRe: loads.cl[1][0],
      clIm: loads.cl[1][1],
      cmRe: loads.cm[1][0],
      cmIm: loads.cm[1][1],
    })),
  );
}

function workCsv({ points, surface: { x, y, chordFraction, side } }: FlutterReport): string {
  return formatCsv(
    points.flatMap(({ interBladePhase, faceWork }) =>
      faceWork.map((work, f) => ({
        interBladePhase,
        side: side[f],
        chordFraction: chordFraction[f],
        x: x[f],
        y: y[f],
        work,
      })),
    ),
  );
}

export default async function flutter(path: string, flags: Flags & { phases?: number[] }): Promise<number> {
  const loaded = caseFrom(path, flags);
  const folder = outputFolder(path, flags);
  prepareOutputs(loaded, folder, Object.values(files));
  const { report, steady } = await solving(flags, (options) =>
    screenFlutter(loaded, { ...options, phases: flags.phases }),
  );

  const { points } = report;
  // A run that solved no angle does not replace one that did.
  const texts = points.length
    ? {
        [files.json]: toJson(report),
        [files.points]: pointsCsv(report),
        [files.work]: workCsv(report),
        [files.plot]: points.length > 1 ? await dampingPlot(report) : undefined,
      }
    : { [existsSync(join(folder, files.json)) ? 'flutter.unfinished.json' : files.json]: toJson(report) };
  const written = [...writeOutputs(folder, texts), ...(await writeCheckpoint(steady, join(folder, files.flow)))];
  printResult(report, flutterText, written, flags.json);
  return exitCodeOf(report.status);
}
