/** The spinning modes on an inlet, an outlet or one side of a plane between rows. */
import { nodePosition } from '../mesh/mesh.ts';
import { stationOf } from '../mesh/periodicity.ts';
import type { Harmonic, RowKinematics } from '../spectral/harmonics.ts';
import { highestMode } from '../spectral/pitchwise.ts';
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

/** A plane, with the modes that repeat after `period` apart from their phase lag. */
export function planeSide(grid: Grid, dimension: number, row: number, role: OpenRole, period: number): Side {
  const faces = facesWithRole(grid, role);
  const stations = Array.from(faces, (face) =>
    stationOf(grid.periodicity, nodePosition({ dimension, coordinates: grid.coordinates }, grid.open.nodes[face])),
  );
  const positions = Float64Array.from(stations, (station) => station.pitchwise);
  const weights = Float64Array.from(faces, (face) => grid.open.sizes[2 * face]);
  const line = { positions, weights, step: (2 * Math.PI) / period, highest: highestMode(positions, period) };
  return { row, role, faces, line, scale: stations[0].scale };
}

/** Where a boundary has no pitchwise modes, each face lets plane waves out on its own. */
export function faceSides(grid: Grid, row: number, role: OpenRole): Side[] {
  const line = { positions: Float64Array.of(0), weights: Float64Array.of(1), step: 0, highest: 0 };
  return Array.from(facesWithRole(grid, role), (face) => ({ row, role, faces: Int32Array.of(face), line, scale: 1 }));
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
