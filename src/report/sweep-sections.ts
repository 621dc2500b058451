/** The page of a sweep. */
import { valueText, type SweepPoint, type SweepReport } from '../sweep/sweep.ts';
import type { Solution } from '../solution/solution.ts';
import { figureGrid, type Block, type Section, type Verdict } from './blocks.ts';
import { figure } from './numbers.ts';
import { detailSections, harmonicsVerdict } from './solution-sections.ts';
import { statusHeadline } from './status.ts';
import { massFlowUnit, sweepFigures } from './sweep-plots.ts';

/** The point whose flow the page shows: the most efficient, or else the middle one. */
export function shownPoint({ points }: SweepReport): SweepPoint | undefined {
  const settled = points.filter(({ summary }) => summary.converged);
  const efficiency = (point: SweepPoint): number => point.summary.performance?.efficiency ?? -Infinity;
  return settled.reduce(
    (best, point) => (efficiency(point) > efficiency(best) ? point : best),
    settled[settled.length >> 1],
  );
}

function labelOf({ value }: SweepPoint): string {
  return typeof value === 'number' ? String(Number(value.toPrecision(7))) : valueText(value);
}

function pointsTable(report: SweepReport): Block {
  const { key, points } = report;
  const columns: [string, (summary: SweepPoint['summary']) => number | null | undefined][] = [
    [`Mass flow (${massFlowUnit(report)})`, ({ performance }) => performance?.massFlow],
    ['Total pressure ratio', ({ performance }) => performance?.pressureRatio],
    ['Isentropic efficiency', ({ performance }) => performance?.efficiency],
    ['Mean cl', ({ performance, rows }) => (performance ? null : rows[0].loads.cl[0][0])],
  ];
  const filled = columns.filter(([, of]) => points.some(({ summary }) => typeof of(summary) === 'number'));
  return {
    kind: 'table',
    caption: 'Each point',
    headings: [key, 'Status', ...filled.map(([heading]) => heading)],
    rows: points.map((point) => [
      labelOf(point),
      point.summary.status,
      ...filled.map(([, of]) => (point.summary.converged && of(point.summary) ? figure(of(point.summary)!, 5) : '–')),
    ]),
  };
}

/** `shown` is the solution of `shownPoint`. */
export function sweepSections(report: SweepReport, shown?: Solution): Section[] {
  const { key, points, status, converged, speedLine, warnings } = report;
  const settled = points.filter(({ summary }) => summary.converged).length;
  const choke = speedLine?.chokeFlow
    ? ` The flow chokes at ${figure(speedLine.chokeFlow, 5)} ${massFlowUnit(report)}.`
    : '';
  const verdict: Verdict = {
    tone: converged ? 'good' : 'bad',
    headline: statusHeadline(status),
    detail: `${settled} of ${points.length} points converged.${choke}`,
  };
  const figures = Object.values(sweepFigures(report)).map((one) => one && { ...one, title: undefined });
  const blocks: Block[] = [
    { kind: 'verdicts', verdicts: [verdict, ...(shown ? [harmonicsVerdict(shown)] : [])] },
    { kind: 'warnings', warnings },
  ];
  return [
    { title: 'Verdict', blocks },
    { title: speedLine ? 'Speed line' : `Over ${key}`, blocks: [...figureGrid(figures), pointsTable(report)] },
    ...(shown ? detailSections(shown, `Flow at ${key} = ${labelOf(shownPoint(report)!)}`) : []),
  ];
}
