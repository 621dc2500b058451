/** The closing table of a flutter screening. */
import type { FlutterPoint, FlutterReport } from '../analysis/aeroelastic/flutter-report.ts';
import { figure } from '../report/numbers.ts';
import { failureWords } from '../report/status.ts';
import { modeFitText } from './mode-fit-text.ts';
import { warningLines } from './summary-text.ts';
import { polar, table } from './text.ts';

/** Influence coefficients are shown for this many blades on each side. */
const neighboursShown = 2;

function percent(ratio: number): string {
  return `${figure(100 * ratio, 3)}%`;
}

export function flutterVerdict({
  stable,
  status,
  leastStable,
  row,
  eigenvalues,
  points,
  resonances,
}: FlutterReport): string {
  const word =
    stable === null ? (status === 'interrupted' ? 'INTERRUPTED' : failureWords(status)) : stable ? 'STABLE' : 'FLUTTER';
  if (!leastStable) return `${word}: "${row}" has no converged angle.`;
  const { interBladePhase, nodalDiameter, damping, nearResonance } = leastStable;
  const angle = `at ${interBladePhase.toFixed(1)} degrees${nodalDiameter === null ? '' : ` (nodal diameter ${nodalDiameter})`}`;
  const single = points.length === 1;
  const where = single && resonances.inlet.length === 0 && interBladePhase === 0 ? '' : ` ${angle}`;
  const parts = [
    single
      ? `"${row}" has damping ${figure(damping)}${where}`
      : `of ${points.length} angles, "${row}" is least stable${where}, with damping ${figure(damping)}`,
    ...(nearResonance ? ['near an acoustic resonance'] : []),
    ...(stable && damping < 0 ? ['held only by structural damping'] : []),
  ];
  const mistuned = eigenvalues?.mistuned?.[0].dampingRatio;
  const pattern =
    mistuned === undefined ? '' : ` With the mistuning pattern it is ${mistuned < 0 ? 'UNSTABLE' : 'stable'}.`;
  return `${word}: ${parts.join(', ')}.${pattern}`;
}

function pointsText({ points, leastStable, workUnit }: FlutterReport): string[] {
  const columns: [string, (point: FlutterPoint) => string | undefined][] = [
    ['sigma', (p) => p.interBladePhase.toFixed(1)],
    ['ND', (p) => p.nodalDiameter?.toString()],
    [`work, ${workUnit}`, (p) => figure(p.work)],
    ['damping', (p) => figure(p.damping)],
    ['log dec', (p) => (p.logDecrement === null ? undefined : figure(p.logDecrement))],
  ];
  const shown = columns.filter(([, cell]) => points.some((point) => cell(point) !== undefined));
  const notes = points.map((p) =>
    [
      p.converged ? p.damping < 0 && 'negative damping' : 'NOT CONVERGED',
      points.length > 1 && p.interBladePhase === leastStable?.interBladePhase && 'least stable',
      p.nearResonance && 'near resonance',
    ]
      .filter(Boolean)
      .join(', '),
  );
  const lines = [shown.map(([heading]) => heading), ...points.map((p) => shown.map(([, cell]) => cell(p) ?? ''))];
  return table(lines, 0).map((line, i) => `${line}   ${notes[i - 1] ?? ''}`.trimEnd());
}

function workText({ points, leastStable }: FlutterReport): string[] {
  const point = points.find((p) => p.interBladePhase === leastStable?.interBladePhase);
  if (!point) return [];
  const { upper, lower } = point.workByChord;
  const along = (name: string, symbol: string, lines: Record<string, number[]>): string[] => {
    const whole = Object.values(lines)
      .flat()
      .reduce((total, work) => total + Math.abs(work), 0);
    const shares = (strips: number[]): string[] => strips.map((work) => String(Math.round((100 * work) / whole) + 0));
    return [
      '',
      `Work along the ${name}${points.length > 1 ? ' at the least stable angle' : ''}, in % of the sum of its sizes (positive excites)`,
      ...table([
        [`up to ${symbol}`, ...upper.map((_, i) => ((i + 1) / upper.length).toFixed(1))],
        ...Object.entries(lines).map(([label, strips]) => [label, ...shares(strips)]),
      ]),
    ];
  };
  return [
    ...along('chord', 'x/c', { upper, lower }),
    ...(point.workBySpan ? along('span', 'span', { 'both sides': point.workBySpan }) : []),
  ];
}

function influenceText({ influenceCoefficients, workUnit }: FlutterReport): string[] {
  if (!influenceCoefficients) return [];
  const lines = influenceCoefficients
    .filter(({ blade }) => Math.abs(blade) <= neighboursShown)
    .map(({ blade, modalForce }) => [String(blade), polar(modalForce), figure(Math.PI * modalForce[1])]);
  return [
    '',
    `Influence on blade 0 in a row of ${influenceCoefficients.length} (amplitude at phase in degrees)`,
    ...table([['of blade', `modal force, ${workUnit}`, `work in phase, ${workUnit}`], ...lines], 0),
  ];
}

function eigenvalueText({ eigenvalues }: FlutterReport): string[] {
  if (!eigenvalues?.tuned.length) return [];
  const { tuned, mistuned, random } = eigenvalues;
  const [least] = tuned.toSorted((a, b) => a.dampingRatio - b.dampingRatio);
  const lines = [['Tuned', `${percent(least.dampingRatio)} at ${figure(least.frequency)} Hz`]];
  if (mistuned) lines.push(['Pattern', `${percent(mistuned[0].dampingRatio)} at ${figure(mistuned[0].frequency)} Hz`]);
  if (random) {
    const { median, percentile5, percentile95 } = random.leastDampingRatio;
    const unstable = `${Math.round(random.unstableFraction * random.samples)} of ${random.samples} rows unstable`;
    lines.push([
      'Random',
      `median ${percent(median)}, nine in ten from ${percent(percentile5)} to ${percent(percentile95)}; ${unstable}`,
    ]);
  }
  return ['', 'Least damped eigenvalue, with structural damping, in % of critical', ...table(lines, 2)];
}

export function flutterText(report: FlutterReport): string[] {
  const { title, method, frequencies, reducedFrequency, seconds, resonances, points, omitted, warnings } = report;
  const resonant = (['inlet', 'outlet'] as const)
    .filter((side) => resonances[side].length)
    .map((side) => `${side} ${resonances[side].map((angle) => angle.toFixed(1)).join(' and ')}`);
  const results = [
    '',
    ...pointsText(report),
    ...(resonant.length ? ['', `Acoustic resonances, in degrees: ${resonant.join('; ')}`] : []),
    ...workText(report),
    ...influenceText(report),
    ...eigenvalueText(report),
    ...(omitted.length ? ['', ...omitted.map((reason) => `Left out: ${reason}`)] : []),
  ];
  return [
    flutterVerdict(report),
    `${title ?? 'The case'}: ${method}, ${figure(frequencies[1])} Hz, k = ${figure(reducedFrequency, 3)}, ${seconds.toFixed(1)} s`,
    ...(points.length ? results : []),
    ...(report.modeFit ? ['', ...modeFitText(report.modeFit)] : []),
    ...warningLines(warnings),
  ];
}
