import { join } from 'node:path';
import { plannedGradient, planGradient } from '../design/gradient.ts';
import type { GradientReport } from '../design/reports.ts';
import { formatCsv } from '../formats/csv.ts';
import { gradientTable } from '../report/design-sections.ts';
import { statusHeadline } from '../report/status.ts';
import { saveSolution } from '../solution/save.ts';
import { checkRoom } from './checkpoints.ts';
import { fixedCaseFrom, outputFolder, solving, type Flags } from './common.ts';
import { exitCodeOf } from './exit-codes.ts';
import { prepareOutputs, variantOf, writeReport } from './outputs.ts';
import { gradientPage, pageNames, writePageOfRun } from './pages.ts';
import { printResult, table } from './text.ts';

const files = { json: 'gradient.json', surface: 'sensitivities.csv', flow: 'gradient.h5', page: pageNames.gradient };

function surfaceCsv({ surfaces, gradients }: GradientReport): string | undefined {
  return formatCsv(
    gradients.flatMap(({ name, bySurfaces }) =>
      surfaces.flatMap(({ row, nodes, points, sides, chordFractions, spanFractions }, s) =>
        points.map(([x, y, z], i) => {
          const [byX, byY, byZ] = bySurfaces[s].position[i];
          const normal = bySurfaces[s].normal[i];
          const point = { quantity: name, row, node: nodes[i], x, y };
          if (!spanFractions) return { ...point, byX, byY, normal };
          return {
            ...point,
            z,
            side: sides![i],
            chord: chordFractions[i],
            span: spanFractions[i],
            byX,
            byY,
            byZ,
            normal,
          };
        }),
      ),
    ),
  );
}

function gradientText(report: GradientReport): string[] {
  const { title, status, seconds, gradients, warnings } = report;
  const { headings, rows } = gradientTable(report);
  return [
    ...(title ? [title] : []),
    `${statusHeadline(status)}. The flow took ${seconds.flow.toFixed(1)} s, and the gradient ${seconds.gradient.toFixed(1)} s.`,
    ...(gradients.length ? ['', ...table([headings, ...rows])] : []),
    ...warnings.flatMap((warning) => ['', `Warning: ${warning}`]),
  ];
}

export default async function gradient(path: string, flags: Flags): Promise<number> {
  const loaded = fixedCaseFrom(path, flags);
  const plan = planGradient(loaded);
  const folder = outputFolder(path, flags);
  prepareOutputs(loaded, folder, Object.values(files));
  checkRoom(loaded, folder);
  const { report, solution } = await solving(flags, (options) => plannedGradient(loaded, options, plan));

  const flow = join(folder, solution.summary.converged ? files.flow : variantOf(files.flow, 'unfinished'));
  await saveSolution(solution, flow);
  const written = await writeReport(folder, 'gradient', report, !report.converged, async () => ({
    [files.surface]: surfaceCsv(report),
  }));
  if (written.includes(join(folder, files.json)))
    written.push(...(await writePageOfRun(join(folder, files.page), flags, () => gradientPage(report))));
  printResult(report, gradientText, [...written, flow], flags.json);
  return exitCodeOf(report.status);
}
