/** The closing table of a run. */
import { accuracyTables } from '../report/accuracy.ts';
import { figure } from '../report/numbers.ts';
import { failureWords } from '../report/status.ts';
import { loadNames, loadUnits, perSpan, type Loads, type RowSummary, type Summary } from '../solution/summary.ts';
import { polar, table } from './text.ts';

const tonesShown = 6;

function rowText(row: RowSummary): string[] {
  if (
    row.loads.forceX
      .concat(row.loads.forceY)
      .flat()
      .every((value) => value === 0)
  )
    return [];
  const columns = loadNames(row).map((load): [keyof Loads, string] => [
    load,
    loadUnits[load] === '1' ? load : `${load}, ${loadUnits[load]}`,
  ]);
  const lines = row.frequencies.map((frequency, n) => [
    n ? frequency.toFixed(1) : 'mean',
    n ? row.interBladePhases[n].toFixed(1) : '',
    ...columns.map(([load]) => (n ? polar(row.loads[load]![n]) : `${figure(row.loads[load]![0][0])}        `)),
  ]);
  const { vibration, cascade, yPlus } = row;
  return [
    '',
    `Loads on one blade of "${row.name}"${row.loads.forceZ ? '' : ', per metre of span'}${row.frequencies.length > 1 ? ' (peak amplitude at phase in degrees)' : ''}`,
    ...table([['Hz', 'sigma', ...columns.map(([, heading]) => `${heading}        `)], ...lines], 0),
    ...(cascade
      ? [
          `  Mixed out: relative Mach ${cascade.inlet.relativeMach.toFixed(3)} to ${cascade.outlet.relativeMach.toFixed(3)}, angle ${cascade.inlet.relativeAngle.toFixed(1)} to ${cascade.exitAngle.toFixed(1)} degrees, loss ${cascade.loss.toFixed(4)}`,
        ]
      : []),
    ...(yPlus ? [`  y+ of the first nodes: mean ${figure(yPlus.mean, 2)}, at most ${figure(yPlus.max, 2)}`] : []),
    ...(vibration
      ? [
          `  Work per cycle ${figure(vibration.work)} J${perSpan({ rows: [row] })}, damping ${figure(vibration.damping)}: ${vibration.work > 0 ? 'UNSTABLE' : 'stable'}`,
        ]
      : []),
  ];
}

function performanceText(summary: Summary): string[] {
  const { performance, planes } = summary;
  if (!performance) return [];
  const { massFlow, pressureRatio, efficiency, power, wallHeat } = performance;
  const lines = [
    ['Mass flow', `${figure(massFlow)} kg/s${perSpan(summary)}`],
    ['Pressure ratio', `${figure(pressureRatio, 5)} (total, outlet / inlet)`],
  ];
  if (efficiency !== null)
    lines.push(['Efficiency', `${(100 * efficiency).toFixed(2)} % (isentropic, total to total)`]);
  for (const [name, watts] of [
    ['Power', power],
    ['Wall heat', wallHeat],
  ] as const)
    if (watts)
      lines.push([
        name,
        `${figure(Math.abs(watts) / 1000)} kW${perSpan(summary)} ${watts > 0 ? 'out of' : 'into'} the flow`,
      ]);
  for (const { upstream, downstream, imbalance } of planes)
    lines.push([
      `Imbalance ${upstream} | ${downstream}`,
      Object.entries(imbalance)
        .map(([name, value]) => `${name} ${value.toExponential(0)}`)
        .join(', '),
    ]);
  return ['', ...table(lines, 2)];
}

function tonesText({ tones }: Summary): string[] {
  const loudest = tones
    .filter((tone) => tone.cutOn)
    .sort((a, b) => b.power - a.power)
    .slice(0, tonesShown);
  if (loudest.length === 0) return tones.length ? ['', 'All tones are cut off.'] : [];
  const lines = tones
    .filter((tone) => loudest.includes(tone))
    .map((tone) => [
      tone.boundary,
      tone.frequency.toFixed(1),
      tone.order === null ? `${figure(tone.waveNumber)} rad/m` : String(tone.order),
      figure(tone.amplitude),
      tone.powerLevel!.toFixed(1),
    ]);
  return ['', 'Loudest tones that are cut on', ...table([['', 'Hz', 'order', 'Pa', 'power, dB'], ...lines])];
}

function accuracyText(summary: Summary): string[] {
  return accuracyTables(summary).flatMap(({ caption, headings, rows }) => ['', caption, ...table([headings, ...rows])]);
}

export function warningLines(warnings: readonly string[]): string[] {
  return warnings.length ? ['', ...warnings.map((warning) => `Warning: ${warning}`)] : [];
}

export function summaryText(summary: Summary): string[] {
  const { title, converged, iterations, residualDrop, seconds, method } = summary;
  const [count, measure] =
    method === 'time-marching' ? ['periods', 'change per period'] : ['iterations', 'residual drop'];
  const error =
    summary.loadError && method !== 'time-marching' ? `, error of the loads ${summary.loadError.toExponential(0)}` : '';
  const verdict = `${converged ? 'converged' : failureWords(summary.status)} after ${iterations} ${count}, ${measure} ${residualDrop.toExponential(1)}${error}, ${seconds.toFixed(1)} s`;
  const results =
    summary.status === 'diverged'
      ? []
      : [
          ...performanceText(summary),
          ...summary.rows.flatMap(rowText),
          ...tonesText(summary),
          ...accuracyText(summary),
        ];
  const { harmonics, harmonicError } = summary;
  const added =
    harmonicError === undefined
      ? []
      : [
          `${harmonics} harmonics: the last ones added changed the loads by ${figure(100 * harmonicError, 2)}% of the largest unsteady load`,
        ];
  return [`${title ?? 'The case'}: ${verdict}`, ...added, ...results, ...warningLines(summary.warnings)];
}
