import { InputError, withPlace } from '../errors.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { type AerofoilSettings, meshAerofoil } from './aerofoil.ts';
import { cellsInPitch, meshEmptyPassage, meshPassage, type Passage } from './passage.ts';
import { axialExtent, type Point } from './plane.ts';
import { chordOf, placeSection, type Section } from './section.ts';

/** One blade row, in metres. */
export interface RowLayout extends AerofoilSettings {
  /** What messages call the row. */
  label: string;
  /** Scaled and staggered. Absent in a passage without a blade. */
  section?: Section;
  /** The axial length that stands for the blade in a passage without one. */
  emptyLength?: number;
  /** Absent for an isolated aerofoil. */
  pitch?: number;
  /** Where the leading edge goes. Without it and without `gap`, the section stays where it is. */
  origin?: Point;
  /** From the rearmost point of the row before to the foremost point of this one. */
  gap?: number;
  inletLength?: number;
  outletLength?: number;
}

export interface MeshedRow {
  mesh: Mesh;
  /** The section where it stands in the mesh. */
  section?: Section;
}

/** A row in its place, with the axial extent of its blade. */
interface PlacedRow extends RowLayout {
  front: number;
  back: number;
}

/** The least distance, in chords, from a blade to an inlet, outlet or interface. */
const leastClearance = 0.002;
/** More would take minutes and gigabytes, and comes only from a slip in the units. */
const mostNodes = 2e6;
/** In chords. */
const widestPitch = 500;

/** Meshes rows that follow each other along x. Neighbours meet on one plane, in mid-gap. */
export function meshRows(layouts: readonly RowLayout[]): MeshedRow[] {
  const rows: PlacedRow[] = [];
  for (const layout of layouts) rows.push(withPlace(layout.label, () => placeRow(layout, rows.at(-1))));
  const interfaces = rows.slice(1).map((row, r) => withPlace(row.label, () => interfacePlane(rows[r], row)));
  return rows.map((row, r) =>
    withPlace(row.label, () => ({ mesh: meshRow(row, interfaces[r - 1], interfaces[r]), section: row.section })),
  );
}

function placeRow(row: RowLayout, before: PlacedRow | undefined): PlacedRow {
  const start = before && row.gap !== undefined ? before.back + row.gap : undefined;
  if (!row.section) {
    const front = start ?? row.origin?.[0] ?? before?.back ?? 0;
    return { ...row, front, back: front + (row.emptyLength ?? 0) };
  }
  const [x, y] = row.section.leadingEdge;
  const origin = start === undefined ? row.origin : ([x + start - axialExtent(row.section.outline)[0], y] as const);
  const section = origin ? placeSection(row.section, { origin }) : row.section;
  const [front, back] = axialExtent(section.outline);
  return { ...row, section, front, back };
}

function interfacePlane(before: PlacedRow, row: PlacedRow): number {
  if (row.front < before.back) {
    throw new InputError(
      `the blades overlap those of the row before: they start at x = ${metres(row.front)}, and those end at ` +
        `x = ${metres(before.back)}. Move \`origin\` downstream, or give \`gap\` in its place.`,
    );
  }
  return (before.back + row.front) / 2;
}

function meshRow(row: PlacedRow, inletPlane: number | undefined, outletPlane: number | undefined): Mesh {
  const { section, pitch, front, back, resolution = 1, firstLayerHeight } = row;
  if (firstLayerHeight !== undefined && section && !(firstLayerHeight >= 1e-9 * chordOf(section))) {
    throw new InputError(`the first layer is ${firstLayerHeight} m high. Make it at least 1e-9 chords.`);
  }
  if (pitch === undefined) {
    if (section && inletPlane === undefined && outletPlane === undefined) return meshAerofoil(section, row);
    throw new InputError('`pitch` is missing. Give it: only a single row with a blade can stand in a far field.');
  }
  if (section && pitch > widestPitch * chordOf(section)) {
    throw new InputError(
      `the pitch is ${metres(pitch)}, over ${widestPitch} times the chord of ${metres(chordOf(section))}. ` +
        'Check that both are in metres, or leave `pitch` out for an isolated blade.',
    );
  }
  const usualLength = section ? 0.75 * Math.min(pitch, chordOf(section)) : 0;
  const passage: Passage = {
    pitch,
    inlet: inletPlane ?? front - (row.inletLength ?? usualLength),
    outlet: outletPlane ?? back + (row.outletLength ?? usualLength),
  };
  const length = passage.outlet - passage.inlet;
  if (!(length > 0))
    throw new InputError('the passage has no length. Give `chord`, or `inletLength` and `outletLength`.');
  if ((length / pitch) * (cellsInPitch * resolution) ** 2 > mostNodes) {
    throw new InputError(
      `the passage is ${metres(length)} long with a pitch of ${metres(pitch)}, and would need millions of nodes. ` +
        'Check that all lengths are in metres, or lower `resolution`.',
    );
  }
  if (!section) return meshEmptyPassage(passage, row.origin?.[1] ?? 0, resolution);

  const least = leastClearance * chordOf(section);
  for (const [room, plane, key] of [
    [front - passage.inlet, 'inflow', inletPlane === undefined ? '`inletLength`' : 'the gap before the row'],
    [passage.outlet - back, 'outflow', outletPlane === undefined ? '`outletLength`' : 'the gap after the row'],
  ] as const) {
    if (room >= least) continue;
    throw new InputError(
      `the ${plane} plane is ${metres(room)} from the blade, and needs ${metres(least)}. Raise ${key}.`,
    );
  }
  return meshPassage(section, passage, row);
}

function metres(length: number): string {
  return `${Number(length.toPrecision(4))} m`;
}
