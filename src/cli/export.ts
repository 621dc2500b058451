import { dirname, join } from 'node:path';
import { openSolution } from '../solution/open.ts';
import { Destination } from './destination.ts';
import { exitCodes } from './exit-codes.ts';
import { exportCalculix } from './export-calculix.ts';
import { exportCsv } from './export-csv.ts';
import { formatOf, type ExportFlags, type Format } from './export-flags.ts';
import { exportCgns, exportVtk } from './export-grids.ts';
import type { Exporter } from './export-plan.ts';
import { warningLines } from './summary-text.ts';
import { printResult } from './text.ts';

const exporters: Record<Format, Exporter> = {
  vtk: exportVtk,
  cgns: exportCgns,
  csv: exportCsv,
  calculix: exportCalculix,
};

export default async function exportSolution(path: string, flags: ExportFlags): Promise<number> {
  const format = formatOf(flags);
  const solution = await openSolution(path);
  const to = new Destination(flags.out ?? join(dirname(path), 'export')).protect([path]);
  const { open, lines = [], details, warnings = [] } = await exporters[format](solution, flags, to);
  const { converged, status } = solution.summary;
  if (!converged) warnings.unshift(`The solution did not converge: its status is "${status}".`);

  const others = to.written.length - open.length;
  const named = others ? [`${open.join(', ')} and ${others} more file(s)`] : open;
  const text = (): string[] => [`Exported as ${format}.`, ...lines, ...warningLines(warnings)];
  printResult({ format, open, files: to.written, ...details, warnings }, text, named, flags.json);
  return exitCodes.done;
}
