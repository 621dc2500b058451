/** The page of one solution. */
import { loadUnit } from '../analysis/stored/export-tables.ts';
import { isTruncationWarning, trustedTail } from '../analysis/warnings.ts';
import { phaseInDegrees } from '../angles.ts';
import type { Solution } from '../solution/solution.ts';
import { loadNames, perSpan, type Amplitude, type Loads, type RowSummary, type Summary } from '../solution/summary.ts';
import { accuracyTables } from './accuracy.ts';
import { figureGrid, type Block, type Merit, type Section, type Verdict } from './blocks.ts';
import { cutsOf } from './cuts.ts';
import type { Axis, Figure, Series } from './figure.ts';
import { flowSection } from './flow-section.ts';
import { figure } from './numbers.ts';
import { statusHeadline } from './status.ts';
import { surfaceSection } from './surface-section.ts';

const frequenciesListed = 8;
const mostHistoryPoints = 1000;

function convergenceVerdict({
  converged,
  status,
  method,
  iterations,
  residualDrop,
  loadError,
  seconds,
}: Summary): Verdict {
  const error =
    loadError && method !== 'time-marching'
      ? ` The loads are within about ${(100 * loadError).toPrecision(1)}% of their converged values.`
      : '';
  const drop = residualDrop?.toExponential(1) ?? 'no number';
  const detail =
    method === 'time-marching'
      ? `The change from one period to the next is ${drop}, after ${iterations} periods`
      : `The residual is ${drop} of that of a cold start, after ${iterations} iterations`;
  return {
    tone: converged ? 'good' : 'bad',
    headline: statusHeadline(status),
    detail: `${detail} and ${seconds.toFixed(1)} s.${converged ? error : ''}`,
  };
}

export function harmonicsVerdict({ summary, rows }: Solution): Verdict {
  const { harmonics, harmonicError, method, warnings, converged } = summary;
  const count = `${harmonics} harmonic${harmonics === 1 ? '' : 's'}`;
  const neutral = (headline: string, detail: string): Verdict => ({ tone: 'neutral', headline, detail });
  if (rows.every(({ frequencies }) => frequencies.length === 1)) return neutral('Steady flow', 'It has no harmonics.');
  if (method === 'time-marching')
    return neutral(
      'Marched in time',
      `The page shows ${count} of the last period. The march does not depend on that number.`,
    );
  const shortfalls = warnings.filter(isTruncationWarning);
  if (shortfalls.length)
    return { tone: 'bad', headline: `Not enough harmonics: ${harmonics}`, detail: shortfalls.join(' ') };
  if (!converged) return neutral(count, 'Whether that is enough cannot be told without a converged, physical flow.');
  if (!rows.some(({ blade }) => blade))
    return neutral(count, 'There is no blade on which to judge whether that is enough.');
  const detail =
    harmonicError !== undefined
      ? `The last ones added changed the loads by ${figure(100 * harmonicError, 2)}% of the largest unsteady load.`
      : harmonics === 1
        ? 'The unsteady pressure on the blades is small enough to be linear.'
        : `On every blade, the last harmonic of the pressure is under ${100 * trustedTail}% of the largest.`;
  return { tone: 'good', headline: `Enough harmonics: ${harmonics}`, detail };
}

function meritsOf({ summary }: Solution): Merit[] {
  const { performance, rows } = summary;
  const merits: Merit[] = [];
  if (performance) {
    const { massFlow, pressureRatio, efficiency, power, wallHeat } = performance;
    merits.push(
      { label: 'Mass flow', value: figure(massFlow), unit: `kg/s${perSpan(summary)}` },
      { label: 'Total pressure ratio', value: figure(pressureRatio) },
    );
    if (efficiency !== null)
      merits.push({ label: 'Isentropic efficiency', value: (100 * efficiency).toFixed(2), unit: '%' });
    for (const [name, watts] of [
      ['Power', power],
      ['Wall heat', wallHeat],
    ] as const)
      if (watts)
        merits.push({
          label: `${name} ${watts > 0 ? 'out of' : 'into'} the flow`,
          value: figure(Math.abs(watts) / 1000),
          unit: `kW${perSpan(summary)}`,
        });
  }
  for (const { name, vibration } of rows)
    if (vibration)
      merits.push({
        label: `Damping of ${name}`,
        value: figure(vibration.damping),
        unit: vibration.work > 0 ? 'unstable' : 'stable',
      });
  return merits;
}

function loadTable(row: RowSummary, dimension: number): Block {
  const { name, frequencies, loads } = row;
  const names = loadNames(row);
  const heading = (load: keyof Loads): string => `${load} (${loadUnit(load, dimension)})`.replace(' (1)', '');
  const polar = ([re, im]: Amplitude): string =>
    `${figure(Math.hypot(re, im))} ∠ ${Math.round(phaseInDegrees(re, im))}°`;
  const part = frequencies.length > frequenciesListed ? `, at the lowest ${frequenciesListed} frequencies` : '';
  return {
    kind: 'table',
    caption: `Loads on one blade of ${name}${part}`,
    headings: ['Hz', ...names.map(heading)],
    rows: frequencies
      .slice(0, frequenciesListed)
      .map((frequency, n) =>
        n
          ? [figure(frequency), ...names.map((load) => polar(loads[load]![n]))]
          : ['mean', ...names.map((load) => figure(loads[load]![0][0]))],
      ),
  };
}

/** The performance, and a table of loads for each row. */
export function loadBlocks(solution: Solution): Block[] {
  const { summary, rows } = solution;
  if (summary.status === 'diverged') return [];
  const tables = summary.rows.flatMap((row, r) => (rows[r].blade ? loadTable(row, rows[r].mesh.dimension) : []));
  return [
    { kind: 'merits', merits: meritsOf(solution) },
    { kind: 'grid', blocks: tables },
  ];
}

function verdictSection(solution: Solution): Section {
  const { summary } = solution;
  const blocks: Block[] = [
    { kind: 'verdicts', verdicts: [convergenceVerdict(summary), harmonicsVerdict(solution)] },
    { kind: 'warnings', warnings: summary.warnings.filter((warning) => !isTruncationWarning(warning)) },
  ];
  return { title: 'Verdict', blocks: [...blocks, ...loadBlocks(solution)] };
}

function spectrumFigure(row: RowSummary, dimension: number): Figure {
  const names = loadNames(row).filter((load) => load !== 'torque');
  const series = names.map((load): Series => ({
    name: load,
    style: 'stems',
    points: row.frequencies.slice(1).map((frequency, n) => [frequency, Math.hypot(...row.loads[load]![n + 1])]),
  }));
  const unit = loadUnit(names[0], dimension);
  return {
    title: row.name,
    x: { label: "Frequency in the row's frame", unit: 'Hz', range: [0, 1.08 * row.frequencies.at(-1)!] },
    y: unit === '1' ? { label: 'Peak amplitude of the coefficient' } : { label: 'Peak amplitude', unit },
    series,
    zeroLine: true,
  };
}

function spectraSection({ summary, rows }: Solution): Section {
  const figures = summary.rows.map((row, r) =>
    rows[r].blade && row.frequencies.length > 1 ? spectrumFigure(row, rows[r].mesh.dimension) : undefined,
  );
  return { title: 'Load spectra', blocks: figureGrid(figures) };
}

function decadesAxis(label: string, values: readonly number[]): Axis {
  const powers = values.map(Math.log10).filter(Number.isFinite);
  const low = Math.floor(powers.reduce((a, b) => Math.min(a, b), -1));
  const high = Math.ceil(powers.reduce((a, b) => Math.max(a, b), 0));
  const step = Math.ceil((high - low) / 12);
  const ticks = Array.from({ length: Math.floor((high - low) / step) + 1 }, (_, i) => Number(`1e${high - i * step}`));
  return { label, log: true, range: [10 ** low, 10 ** high], ticks };
}

function convergenceSection({ summary, history }: Solution): Section {
  const stride = Math.ceil(history.residualDrop.length / mostHistoryPoints);
  const pointsOf = (values: number[]): Series['points'] =>
    values.flatMap((value, i) =>
      (values.length - 1 - i) % stride === 0 && value > 0 ? [[i + 1, value] as const] : [],
    );
  const isMarch = summary.method === 'time-marching';
  const plotted = (values: number[], y: Axis): Figure | undefined => {
    const points = pointsOf(values);
    const series = [{ points, style: points.length < 80 ? 'line-markers' : 'line' } as const];
    return points.length ? { x: { label: isMarch ? 'Period' : 'Iteration' }, y, series } : undefined;
  };
  const label = isMarch ? 'Change from the period before' : 'Residual, over that of a cold start';
  const figures = [
    plotted(history.residualDrop, decadesAxis(label, history.residualDrop)),
    plotted(history.linearIterations, { label: 'Linear iterations' }),
  ];
  return { title: 'Convergence', blocks: figureGrid(figures) };
}

/** All but the verdict. The flow of a run that diverged means nothing. */
export function detailSections(solution: Solution, flowTitle?: string): Section[] {
  if (solution.summary.status === 'diverged') return [convergenceSection(solution)];
  const cuts = cutsOf(solution);
  return [
    flowSection(solution, cuts, flowTitle),
    surfaceSection(solution, cuts),
    spectraSection(solution),
    { title: 'Accuracy', blocks: accuracyTables(solution.summary) },
    convergenceSection(solution),
  ];
}

export function solutionSections(solution: Solution): Section[] {
  return [verdictSection(solution), ...detailSections(solution)];
}
