/** The closing table of a forced response. */
import type { Excitation, ModeResponse, ResponseReport, RowResponse } from '../analysis/aeroelastic/response-report.ts';
import { magnitude } from '../physics/complex.ts';
import { figure } from '../report/numbers.ts';
import { failureWords } from '../report/status.ts';
import { modeFitText } from './mode-fit-text.ts';
import { warningLines } from './summary-text.ts';
import { table } from './text.ts';

function shown(value: number | null, factor: number): string {
  return value === null ? '-' : figure(value * factor, 3);
}

function signedPercent(fraction: number): string {
  return `${fraction > 0 ? '+' : ''}${(100 * fraction).toFixed(1)}%`;
}

function waveName({ source, engineOrder }: Pick<Excitation, 'source' | 'engineOrder'>): string {
  return engineOrder === null ? source : `engine order ${engineOrder}`;
}

function waveCells({ source, engineOrder, nodalDiameter, interBladePhase }: Omit<Excitation, 'frequency'>): string[] {
  return [source, String(engineOrder ?? '-'), String(nodalDiameter ?? '-'), interBladePhase.toFixed(1)];
}
const waveHeadings = ['Source', 'EO', 'ND', 'sigma'];

export function responseVerdict({ status, rows }: ResponseReport): string[] {
  const all = rows.flatMap((row) =>
    row.modes.flatMap((mode) =>
      mode.forcing.map((forcing) => ({
        ...forcing,
        what: `"${mode.name}" of "${row.name}"`,
        displacement: (forcing.amplitude ?? 0) * mode.peakDisplacement,
      })),
    ),
  );
  if (status !== 'converged')
    return [
      status === 'interrupted'
        ? 'INTERRUPTED: the results are incomplete.'
        : `${failureWords(status)}: see the warnings below.`,
    ];
  const unstable = all.find(({ totalDamping }) => totalDamping! <= 0);
  const [largest] = all.sort((a, b) => b.displacement - a.displacement);
  const [nearest] = rows
    .flatMap(
      ({ name, campbell }) =>
        campbell?.crossings.map((crossing) => ({ ...crossing, row: name, unit: campbell.speedUnit })) ?? [],
    )
    .sort((a, b) => Math.abs(a.margin) - Math.abs(b.margin));
  const lines = [
    unstable
      ? `FLUTTER: ${unstable.what} has no positive damping in the wave of ${waveName(unstable)}.`
      : `Largest response at the running speed: ${shown(largest.displacement, 1000)} mm, in ${largest.what}, from ${waveName(largest)}.`,
  ];
  if (nearest) {
    const { mode, row, speed, unit, margin, resonantDisplacement } = nearest;
    const size = resonantDisplacement === null ? '' : `, with ${shown(resonantDisplacement, 1000)} mm`;
    lines.push(
      `Nearest crossing: "${mode}" of "${row}" meets ${waveName(nearest)} at ${figure(speed)} ${unit} (${signedPercent(margin)})${size}.`,
    );
  }
  return lines;
}

function modeText(
  row: RowResponse,
  { name, frequency, structuralDamping, peakDisplacement, modeFit, forcing }: ModeResponse,
  workUnit: string,
): string[] {
  const lines = forcing.map((entry) => [
    ...waveCells(entry),
    entry.frequency.toFixed(1),
    figure(magnitude(entry.modalForce), 3),
    shown(entry.aerodynamicDamping, 100),
    shown(entry.amplitude, 1000 * peakDisplacement),
    shown(entry.resonantAmplitude, 1000 * peakDisplacement),
  ]);
  return [
    '',
    `Mode "${name}" of "${row.name}": ${frequency.toFixed(1)} Hz, structural damping ${figure(100 * structuralDamping, 3)}%`,
    ...table([
      [...waveHeadings, 'Hz', `force, ${workUnit}`, 'aero damping, %', 'running, mm', 'resonant, mm'],
      ...lines,
    ]),
    ...modeFitText(modeFit),
  ];
}

function crossingsText({ name, campbell }: RowResponse): string[] {
  if (!campbell) return [];
  const { speeds, speedUnit, runningSpeed, crossings } = campbell;
  const range = `from ${figure(speeds[0])} to ${figure(speeds.at(-1)!)} ${speedUnit}`;
  if (crossings.length === 0) return ['', `"${name}" has no crossing with the solved harmonics ${range}.`];
  const lines = crossings.map((crossing) => [
    crossing.mode,
    ...waveCells(crossing),
    figure(crossing.speed),
    signedPercent(crossing.margin),
    crossing.frequency.toFixed(1),
    shown(crossing.resonantDisplacement, 1000),
  ]);
  return [
    '',
    `Crossings of "${name}" ${range}, running at ${figure(runningSpeed)}`,
    ...table([['Mode', ...waveHeadings, speedUnit, 'margin', 'Hz', 'resonant, mm'], ...lines], 2),
  ];
}

export function responseText(report: ResponseReport): string[] {
  const { title, seconds, rows, assumptions, warnings } = report;
  return [
    ...responseVerdict(report),
    `${title ?? 'The case'}: ${seconds.toFixed(1)} s`,
    ...rows.flatMap((row) => [
      ...row.modes.flatMap((mode) => modeText(row, mode, report.workUnit)),
      ...crossingsText(row),
    ]),
    ...(assumptions.length ? ['', ...assumptions.map((assumption) => `Note: ${assumption}`)] : []),
    ...warningLines(warnings),
  ];
}
