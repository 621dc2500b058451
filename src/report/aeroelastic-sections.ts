/** The pages of a flutter screening and of a forced response. */
import type { FlutterReport } from '../analysis/aeroelastic/flutter-report.ts';
import type { ResponseReport, RowResponse } from '../analysis/aeroelastic/response-report.ts';
import { isTruncationWarning } from '../analysis/warnings.ts';
import type { Solution } from '../solution/solution.ts';
import { campbellFigure, dampingFigure } from './aeroelastic-plots.ts';
import { figureGrid, type Block, type Section, type Verdict } from './blocks.ts';
import type { Figure } from './figure.ts';
import { figure } from './numbers.ts';
import { detailSections, harmonicsVerdict, loadBlocks } from './solution-sections.ts';
import { statusHeadline } from './status.ts';

function shown(value: number | null, factor = 1): string {
  return value === null ? '–' : figure(factor * value, 3);
}

function statusVerdict({ status, seconds }: FlutterReport | ResponseReport): Verdict {
  const tone = status === 'converged' ? 'good' : 'bad';
  return { tone, headline: statusHeadline(status), detail: `All solves took ${seconds.toFixed(1)} s.` };
}

function workFigure({ points, leastStable, workUnit }: FlutterReport): Figure | undefined {
  const point = points.find(({ interBladePhase }) => interBladePhase === leastStable?.interBladePhase);
  if (!point) return undefined;
  return {
    title: `Work in a cycle at ${point.interBladePhase.toFixed(1)} degrees; positive is unstable`,
    x: { label: 'Fraction of the chord', range: [0, 1] },
    y: { label: 'Work on each tenth of the chord', unit: workUnit },
    series: Object.entries(point.workByChord).map(([name, work]) => ({
      name,
      style: 'line-markers',
      points: work.map((value, strip) => [(strip + 0.5) / work.length, value]),
    })),
    zeroLine: true,
  };
}

function anglesTable({ points, workUnit }: FlutterReport): Block {
  return {
    kind: 'table',
    caption: 'Each inter-blade phase angle',
    headings: ['Degrees', 'Nodal diameter', `Work (${workUnit})`, 'Damping', 'Log decrement', 'Remark'],
    rows: points.map((point) => [
      point.interBladePhase.toFixed(1),
      String(point.nodalDiameter ?? '–'),
      ...[point.work, point.damping, point.logDecrement].map((value) => shown(value)),
      point.converged ? (point.nearResonance ? 'near resonance' : '') : 'not converged',
    ]),
  };
}

/** `verdict` is the sentence that the command prints. */
export function flutterSections(report: FlutterReport, verdict: string, steady?: Solution): Section[] {
  const { stable, points, warnings } = report;
  const stability: Verdict = {
    tone: stable === null ? 'neutral' : stable ? 'good' : 'bad',
    headline: stable === null ? 'Stability not known' : stable ? 'Stable' : 'Flutter',
    detail: verdict.replace(/^[A-Z ]+: (.)/, (_, first: string) => first.toUpperCase()),
  };
  const curves = points.length ? [{ ...dampingFigure(report), title: 'Damping curve' }, workFigure(report)] : [];
  const blocks: Block[] = [
    { kind: 'verdicts', verdicts: [stability, statusVerdict(report)] },
    { kind: 'warnings', warnings },
  ];
  return [
    { title: 'Verdict', blocks },
    { title: 'Damping', blocks: points.length ? [...figureGrid(curves), anglesTable(report)] : [] },
    ...(steady ? detailSections(steady, 'Steady flow') : []),
  ];
}

function forcingTable({ name, modes }: RowResponse, workUnit: string): Block {
  return {
    kind: 'table',
    caption: `Forcing of ${name}`,
    headings: ['Mode', 'Source', 'Hz', `Modal force (${workUnit})`, 'Damping (%)', 'Running (mm)', 'Resonant (mm)'],
    rows: modes.flatMap(({ name: mode, forcing, peakDisplacement }) =>
      forcing.map((wave) => [
        mode,
        wave.source,
        figure(wave.frequency),
        shown(Math.hypot(...wave.modalForce)),
        shown(wave.totalDamping, 100),
        ...[wave.amplitude, wave.resonantAmplitude].map((amplitude) => shown(amplitude, 1000 * peakDisplacement)),
      ]),
    ),
  };
}

function crossingsTable({ name, campbell }: RowResponse): Block[] {
  if (!campbell?.crossings.length) return [];
  const headings = ['Mode', 'Source', `Speed (${campbell.speedUnit})`, 'Margin (%)', 'Resonant (mm)'];
  const rows = campbell.crossings.map(({ mode, source, speed, margin, resonantDisplacement }) => [
    mode,
    source,
    figure(speed),
    (100 * margin).toFixed(1),
    shown(resonantDisplacement, 1000),
  ]);
  return [{ kind: 'table', caption: `Crossings of ${name}`, headings, rows }];
}

/** `verdict` is the lines that the command prints first. */
export function responseSections(report: ResponseReport, verdict: string[], forcing?: Solution): Section[] {
  const { rows, warnings, assumptions, workUnit, converged } = report;
  const flutters = rows.some(({ modes }) =>
    modes.some((mode) => mode.forcing.some(({ totalDamping }) => totalDamping !== null && totalDamping <= 0)),
  );
  const response: Verdict = {
    tone: flutters ? 'bad' : 'neutral',
    headline: flutters ? 'Flutter' : 'Forced response',
    detail: verdict.join(' '),
  };
  const verdicts = [
    ...(converged ? [response] : []),
    statusVerdict(report),
    ...(forcing ? [harmonicsVerdict(forcing)] : []),
  ];
  const blocks = rows.flatMap((row): Block[] => {
    const diagram: Block[] = row.campbell ? [{ kind: 'figure', figure: campbellFigure(row.name, row.campbell) }] : [];
    return [{ kind: 'grid', blocks: [...diagram, ...crossingsTable(row)] }, forcingTable(row, workUnit)];
  });
  return [
    {
      title: 'Verdict',
      blocks: [
        { kind: 'verdicts', verdicts },
        { kind: 'warnings', warnings: warnings.filter((warning) => !forcing || !isTruncationWarning(warning)) },
        ...(forcing ? loadBlocks(forcing) : []),
      ],
    },
    { title: 'Response', blocks: [...blocks, ...assumptions.map((text): Block => ({ kind: 'note', text }))] },
    ...(forcing ? detailSections(forcing) : []),
  ];
}
