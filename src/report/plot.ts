/** Lines and markers on labelled axes, as a standalone SVG document. */
import type * as ObservablePlot from '@observablehq/plot';
import { legible } from './markup.ts';

export interface Axis {
  label: string;
  unit?: string;
  /** The data's range by default. What lies outside is clipped. */
  range?: readonly [number, number];
  ticks?: readonly number[];
  log?: boolean;
  reverse?: boolean;
}

export interface Series {
  /** Shown in the legend. A series without one is left out of it. */
  name?: string;
  /** Joined in this order. A value that is not finite breaks the line. */
  points: readonly (readonly [x: number, y: number])[];
  /** `line` by default. */
  style?: 'line' | 'dashed' | 'markers' | 'line-markers';
  /** Series with the same number share a colour and a marker; each has its own by default. */
  colour?: number;
}

export interface Figure {
  title?: string;
  x: Axis;
  y: Axis;
  series: readonly Series[];
  verticals?: readonly { x: number; label?: string }[];
  /** Draws the line y = 0. */
  zeroLine?: boolean;
}

type Plot = typeof ObservablePlot;
type Mark = ObservablePlot.Markish;

/** Okabe and Ito's colours, which the colour-blind can tell apart. */
const palette = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#777777'];
/** One for each colour, so that markers on the same spot all show. */
const symbols = ['circle', 'times', 'square', 'triangle', 'diamond', 'plus'] as const;
const layout = { width: 640, frameHeight: 320, left: 72, right: 24, bottom: 46, line: 18, letter: 7, swatch: 34 };
const dashes = '6 4';

function strokeOf({ colour }: Series, index: number): string {
  return palette[(colour ?? index) % palette.length];
}

function markerOf({ colour }: Series, index: number): ObservablePlot.DotOptions {
  return { symbol: symbols[(colour ?? index) % symbols.length], r: 3.2 };
}

function seriesMarks(plot: Plot, series: Series, index: number): Mark[] {
  const { points, style = 'line' } = series;
  const data = points.map((point) => (point.every(Number.isFinite) ? point : [NaN, NaN]));
  const common = { stroke: strokeOf(series, index), strokeWidth: 1.5 };
  return [
    style === 'markers'
      ? null
      : plot.line(data, { ...common, clip: true, strokeDasharray: style === 'dashed' ? dashes : undefined }),
    style.endsWith('markers') ? plot.dot(data, { ...common, clip: true, ...markerOf(series, index) }) : null,
  ];
}

/** Where each named series goes in a legend that wraps, in pixels and lines. */
function legendPlaces(all: readonly Series[]): { series: Series; index: number; dx: number; line: number }[] {
  let [next, line] = [0, 0];
  return all.flatMap((series, index) => {
    if (!series.name) return [];
    const width = layout.swatch + layout.letter * series.name.length + 16;
    if (next > 0 && next + width > layout.width - layout.left) [next, line] = [0, line + 1];
    next += width;
    return [{ series, index, dx: next - width, line }];
  });
}

/** Plot's own legend is HTML, so this one is made of marks. */
function legendMarks(plot: Plot, series: Series, index: number, dx: number, dy: number): Mark[] {
  const { style = 'line' } = series;
  const at = { frameAnchor: 'top-left', dy } as const;
  const swatch = { ...at, stroke: strokeOf(series, index), strokeWidth: 1.5, dx: dx + 13 };
  const stroke = { draw: (path: CanvasPath): void => (path.moveTo(-13, 0), path.lineTo(13, 0)) };
  return [
    style === 'markers'
      ? null
      : plot.dot([0], { ...swatch, symbol: stroke, strokeDasharray: style === 'dashed' ? dashes : undefined }),
    style.endsWith('markers') ? plot.dot([0], { ...swatch, ...markerOf(series, index) }) : null,
    plot.text([legible(series.name!)], { ...at, dx: dx + layout.swatch, lineAnchor: 'middle' }),
  ];
}

function scaleOf({ label, unit, range, ticks, log, reverse }: Axis): ObservablePlot.ScaleOptions {
  return {
    label: legible(unit ? `${label} (${unit})` : label),
    labelAnchor: 'center',
    labelArrow: 'none',
    type: log ? 'log' : 'linear',
    domain: range,
    nice: !range && !log,
    inset: 6,
    grid: true,
    ticks,
    tickFormat: log ? '~g' : undefined,
    reverse,
  };
}

export async function plotSvg({ title, x, y, series, verticals = [], zeroLine }: Figure): Promise<string> {
  // Together these take a good part of a second to load.
  const [plot, { parseHTML }] = await Promise.all([import('@observablehq/plot'), import('linkedom')]);
  const legend = legendPlaces(series);
  const legendHeight = layout.line * ((legend.at(-1)?.line ?? -1) + 1);
  const marginTop = 16 + legendHeight + (title ? 24 : 0);
  const labelled = verticals.filter(({ label }) => label);
  const svg = plot.plot({
    document: parseHTML('<html><body></body></html>').document,
    width: layout.width,
    height: marginTop + layout.frameHeight + layout.bottom,
    marginTop,
    marginLeft: layout.left,
    marginRight: layout.right,
    marginBottom: layout.bottom,
    x: scaleOf(x),
    y: scaleOf(y),
    marks: [
      plot.frame({ stroke: '#999' }),
      zeroLine ? plot.ruleY([0], { stroke: '#555' }) : null,
      plot.ruleX(verticals, { x: 'x', stroke: '#777', strokeDasharray: '3 3', clip: true }),
      plot.text(labelled, {
        x: 'x',
        text: ({ label }) => legible(label),
        frameAnchor: 'top',
        rotate: -90,
        textAnchor: 'end',
        dx: 3,
        dy: 6,
        fill: '#555',
        clip: true,
      }),
      series.map((one, index) => seriesMarks(plot, one, index)),
      legend.map((at) => legendMarks(plot, at.series, at.index, at.dx, layout.line * at.line - legendHeight + 2)),
      title
        ? plot.text([legible(title)], { frameAnchor: 'top-left', dy: 10 - marginTop, fontSize: 14, fontWeight: 600 })
        : null,
    ],
  });
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  svg.setAttribute('font-size', '12');
  svg.setAttribute('style', 'color:#111;background:#fff');
  return svg.outerHTML;
}
