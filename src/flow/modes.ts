/** The spinning modes on an inlet, an outlet or one side of a plane between rows. */
import { nodePosition } from '../mesh/mesh.ts';
import { stationOf, type Station } from '../mesh/periodicity.ts';
import type { Harmonic, RowKinematics } from '../spectral/harmonics.ts';
import { highestMode, widestGap } from '../spectral/pitchwise.ts';
import { pitchwiseFrom } from './open-faces.ts';
import { openRoles, type Grid, type OpenRole, type Side } from './problem.ts';

export interface SideMode {
  /** Multiples of all the sources, the row's own blades among them. Two rows share a mode with the same index. */
  index: number[];
  /** Per unit of the pitchwise coordinate. */
  waveNumber: number;
  /** In the absolute frame. */
  frequency: number;
}

function facesWithRole(grid: Grid, role: OpenRole): Int32Array {
  return Int32Array.from(grid.open.roles.keys()).filter((face) => openRoles[grid.open.roles[face]] === role);
}

/** Nodes this close in span lie on one ring. */
const ringTolerance = 1e-9;

/** The faces in bands from hub to casing, each the narrowest that leaves no gap along the pitch: a ring, if it can. */
function bandsOf(
  { spans, widths }: Grid['open'],
  faces: Int32Array,
  positionOf: (face: number) => number,
  period: number,
): number[][] {
  const sorted = [...faces].sort((a, b) => spans[a] - spans[b]);
  const bands: number[][] = [];
  let band: number[] = [];
  sorted.forEach((face, i) => {
    band.push(face);
    if (i + 1 < sorted.length && spans[sorted[i + 1]] - spans[face] < ringTolerance) return;
    const widest = band.reduce((most, member) => Math.max(most, widths[member]), 0);
    if (widestGap(Float64Array.from(band, positionOf), period) > 1.5 * widest) return;
    bands.push(band);
    band = [];
  });
  return [...bands.slice(0, -1), [...(bands.at(-1) ?? []), ...band]].map((members) => members.sort((a, b) => a - b));
}

/** The bands of a plane, with the modes that repeat after `period` apart from their phase lag. */
export function planeSides(grid: Grid, dimension: number, row: number, role: OpenRole, period: number): Side[] {
  const { nodes, sizes, scales, spans } = grid.open;
  const all = facesWithRole(grid, role);
  const stationAt = (face: number): Station =>
    stationOf(grid.periodicity, nodePosition({ dimension, coordinates: grid.coordinates }, nodes[face]));
  const origin = stationAt(all[0]).pitchwise;
  const known = new Map(Array.from(all, (face) => [face, pitchwiseFrom(grid, origin, stationAt(face))]));
  const positionOf = (face: number): number => known.get(face)!;
  return bandsOf(grid.open, all, positionOf, grid.periodicity!.pitch).map((faces) => {
    const positions = Float64Array.from(faces, positionOf);
    const weights = Float64Array.from(faces, (face) => sizes[2 * face]);
    const area = weights.reduce((a, b) => a + b);
    const meanOf = (values: Float64Array): number =>
      faces.reduce((sum, face, i) => sum + weights[i] * values[face], 0) / area;
    const line = { positions, weights, step: (2 * Math.PI) / period, highest: highestMode(positions, period) };
    return { row, role, faces: Int32Array.from(faces), line, area, span: meanOf(spans), scale: meanOf(scales) };
  });
}

/** Where a boundary has no pitchwise modes, each face lets plane waves out on its own. */
export function faceSides(grid: Grid, row: number, role: OpenRole): Side[] {
  const line = { positions: Float64Array.of(0), weights: Float64Array.of(1), step: 0, highest: 0 };
  return Array.from(facesWithRole(grid, role), (face) => ({
    row,
    role,
    faces: Int32Array.of(face),
    line,
    area: grid.open.sizes[2 * face],
    span: 0,
    scale: 1,
  }));
}

/** The smallest wave number that has the harmonic's phase lag. */
export function baseWaveNumber(side: Side, harmonic: Harmonic): number {
  return (harmonic.phase * side.line.step) / (2 * Math.PI);
}

/** Harmonic by harmonic, from the lowest wave number to the highest. */
export function sideModes(side: Side, harmonics: readonly Harmonic[], { speed }: RowKinematics): SideMode[] {
  const { step, highest } = side.line;
  return harmonics.flatMap((harmonic) =>
    Array.from({ length: 2 * highest + 1 }, (_, m) => {
      const waveNumber = baseWaveNumber(side, harmonic) + (m - highest) * step;
      const own = step && Math.round((waveNumber - harmonic.waveNumber) / step) + 0;
      return {
        index: harmonic.index.with(side.row, own),
        waveNumber,
        frequency: harmonic.frequency - waveNumber * speed,
      };
    }),
  );
}
