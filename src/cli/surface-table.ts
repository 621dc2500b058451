import type { Cell } from '../formats/csv.ts';
import { dot, minus } from '../physics/vector.ts';
import type { AnySolution } from '../solution/solution.ts';

/** The time means along every row's blade, in the order of the mesh's boundary faces. */
export function surfaceRecords({ rows, summary }: AnySolution): Record<string, Cell>[] {
  return rows.flatMap(({ name, blade }, r) => {
    if (!blade) return [];
    const { leadingEdge, trailingEdge, pressure, density, velocity } = summary.rows[r].reference;
    const chord = minus(trailingEdge, leadingEdge);
    return Array.from(blade.nodes, (_, face) => {
      const position = [...blade.positions.subarray(chord.length * face, chord.length * (face + 1))];
      const mean = blade.pressure[2 * face];
      const viscous = blade.skinFriction && {
        skinFriction: blade.skinFriction[face],
        yPlus: blade.yPlus![face],
        heatFlux: blade.heatFlux![2 * face],
      };
      return {
        row: name,
        ...Object.fromEntries(position.map((value, d) => ['xyz'[d], value])),
        chordFraction: dot(minus(position, leadingEdge), chord) / dot(chord, chord),
        pressure: mean,
        cp: (mean - pressure) / (0.5 * density * Math.hypot(...velocity) ** 2),
        isentropicMach: blade.isentropicMach?.[face] ?? null,
        ...viscous,
      };
    });
  });
}
