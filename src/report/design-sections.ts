/** The pages of a gradient and of an optimisation. */
import type { GradientReport, OptimizeReport, Parameter } from '../design/reports.ts';
import { figureGrid, type Block, type Section, type Verdict } from './blocks.ts';
import type { Figure, Series } from './figure.ts';
import { figure } from './numbers.ts';
import { closed, sectionFigure, sensitivityFigures } from './sensitivity-figures.ts';
import { statusHeadline } from './status.ts';

type Table = Extract<Block, { kind: 'table' }>;

function parameterName({ row, side, peak, span }: Parameter): string {
  return `${row}, ${side} bump at ${peak.toFixed(2)}${span === undefined ? '' : `, span ${span.toFixed(2)}`}`;
}

export function gradientTable({ parameters, gradients }: GradientReport): Table {
  const keys = Object.keys(gradients[0]?.byBoundaryValues ?? {});
  return {
    kind: 'table',
    caption: "Values, and derivatives: per unit of a boundary value, and per chord of a bump's height",
    headings: ['', ...gradients.map(({ name }) => name)],
    rows: [
      ['value', ...gradients.map(({ value }) => figure(value, 5))],
      ...keys.map((key) => [`by ${key}`, ...gradients.map(({ byBoundaryValues }) => figure(byBoundaryValues[key]))]),
      ...parameters.map((parameter, p) => [
        `by ${parameterName(parameter)}`,
        ...gradients.map(({ byParameters }) => figure(byParameters[p])),
      ]),
    ],
  };
}

function verdictSection({ converged, status, warnings }: GradientReport | OptimizeReport, detail: string): Section {
  const verdict: Verdict = { tone: converged ? 'good' : 'bad', headline: statusHeadline(status), detail };
  return {
    title: 'Verdict',
    blocks: [
      { kind: 'verdicts', verdicts: [verdict] },
      { kind: 'warnings', warnings },
    ],
  };
}

export function gradientSections(report: GradientReport): Section[] {
  const { gradients, surfaces, summary } = report;
  const worst = Math.max(0, ...gradients.map(({ adjoint }) => adjoint.residualDrop));
  const ofAdjoints = worst ? `, and that of each adjoint to ${worst.toExponential(1)} or less` : '';
  return [
    verdictSection(report, `The flow's residual fell to ${summary.residualDrop.toExponential(1)}${ofAdjoints}.`),
    ...gradients.map(({ name, bySurfaces }) => ({
      title: `Sensitivity of ${name}`,
      blocks: figureGrid(surfaces.flatMap((surface, s) => sensitivityFigures(surface, bySurfaces[s].normal))),
    })),
    { title: 'Derivatives', blocks: gradients.length ? [gradientTable(report)] : [] },
  ];
}

export function comparisonTable({ quantities, designs, best }: OptimizeReport): Table {
  const shown = (value: number | null | undefined): string => (typeof value === 'number' ? figure(value, 5) : '');
  return {
    kind: 'table',
    caption: 'The first design and the best',
    headings: ['', 'before', 'after', 'change', 'min', 'max'],
    rows: quantities.map(({ name, min, max }, q) => {
      const [before, after] = [0, best ?? 0].map((d) => designs[d]?.values![q]);
      const change = before ? `${((100 * (after - before)) / Math.abs(before)).toFixed(2)}%` : '';
      return [name, shown(before), shown(after), change, shown(min), shown(max)];
    }),
  };
}

export function searchSummary({ designs, best }: OptimizeReport): string {
  return best === null
    ? 'There is no design.'
    : `The best of ${designs.length} design(s) is from step ${designs[best].step}.`;
}

function historyFigure({ quantities, designs }: OptimizeReport, q: number): Figure {
  const { name, min, max } = quantities[q];
  const accepted = designs.filter(({ outcome }) => outcome === 'accepted');
  const limits = [min, max].flatMap((limit): Series[] =>
    limit === null
      ? []
      : [
          {
            points: [
              [0, limit],
              [accepted.at(-1)!.step, limit],
            ],
            style: 'dashed',
            colour: 1,
          },
        ],
  );
  const points = accepted.map(({ step, values }) => [step, values![q]] as const);
  return { x: { label: 'Step' }, y: { label: name }, series: [{ points, style: 'line-markers' }, ...limits] };
}

export function optimizeSections(report: OptimizeReport): Section[] {
  const { sections, quantities, parameters, designs, best } = report;
  if (best === null) return [verdictSection(report, searchSummary(report))];
  const outlines = sections.map(({ row, span, before, after }) =>
    sectionFigure(span === undefined ? row : `${row} at span ${span}`, [
      { name: 'before', points: closed(before), style: 'dashed' },
      { name: 'after', points: closed(after) },
    ]),
  );
  const heights: Table = {
    kind: 'table',
    caption: 'The bumps of the best design',
    headings: ['', 'Height, in chords'],
    rows: parameters.map((parameter, p) => [parameterName(parameter), figure(designs[best].heights[p])]),
  };
  return [
    verdictSection(report, searchSummary(report)),
    { title: 'Before and after', blocks: [comparisonTable(report), ...figureGrid(outlines)] },
    { title: 'The search', blocks: [...figureGrid(quantities.map((_, q) => historyFigure(report, q))), heights] },
  ];
}
