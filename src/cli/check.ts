import { availableParallelism } from 'node:os';
import { inspectCase, inspectMesh, type CaseReport, type RowReport, type ZoneReport } from '../analysis/inspection.ts';
import { InputError } from '../errors.ts';
import { isMeshFile } from '../formats/mesh-file.ts';
import { caseFrom, type Flags } from './common.ts';
import { exitCodes } from './exit-codes.ts';
import { modeFitText } from './mode-fit-text.ts';
import { figure, print, printJson, table } from './text.ts';

export function zoneText(heading: string, zone: ZoneReport, kinds?: RowReport['kinds']): string[] {
  const { smallestAngle, largestAngle, largestAspectRatio } = zone.quality;
  return [
    `${heading}: ${zone.dimension}D, ${zone.nodes} nodes, ${zone.cells} cells, volume ${figure(zone.volume)} m^${zone.dimension}`,
    `  Angles from ${smallestAngle.toFixed(1)} to ${largestAngle.toFixed(1)} degrees, aspect ratio up to ${figure(largestAspectRatio, 3)}`,
    ...table(
      [
        ['Boundary', kinds ? 'kind' : '', 'faces'],
        ...Object.entries(zone.boundaries).map(([name, faces]) => [name, kinds?.[name] ?? '', String(faces)]),
      ],
      2,
    ),
  ];
}

function rowText(row: RowReport): string[] {
  const modes = row.modes.map(({ sources, frequency, interBladePhase }) => [
    Object.entries(sources)
      .map(([name, n]) => `${n} x ${name}`)
      .join(', ') || 'mean',
    frequency?.toFixed(1) ?? 'from the inflow',
    interBladePhase.toFixed(1),
  ]);
  const pitch =
    row.pitch === null
      ? []
      : [
          `  Pitch ${figure(row.pitch)} ${row.periodicity === 'annular' ? 'degrees' : 'm'}, ${row.passages} passage(s) solved`,
        ];
  return [
    ...pitch,
    ...table([['Harmonic', 'Hz', 'sigma'], ...modes]),
    ...row.modeFits.flatMap(modeFitText).map((line) => `  ${line}`),
  ];
}

function caseText({ zones, rows, instants, memoryBytes }: CaseReport): string[] {
  return [
    ...rows.flatMap((row, r) => [...zoneText(`Row "${row.name}"`, zones[r], row.kinds), ...rowText(row), '']),
    `${instants} instant(s), about ${Math.round(memoryBytes / 1e7) * 10} MB of memory. The case is ready to run.`,
  ];
}

export default function check(path: string, flags: Flags): number {
  if (isMeshFile(path)) {
    if (flags.set) throw new InputError(`${path}: --set changes a case, and this is a mesh. Remove the flag.`);
    const report = inspectMesh(path);
    if (flags.json) printJson(report);
    else print(report.zones.flatMap((zone, z) => zoneText(`Zone ${z + 1}`, zone)));
  } else {
    const report = inspectCase(caseFrom(path, flags), flags.threads ?? availableParallelism());
    if (flags.json) printJson(report);
    else print(caseText(report));
  }
  return exitCodes.done;
}
