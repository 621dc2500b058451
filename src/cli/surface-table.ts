import type { Cell } from '../formats/csv.ts';
import type { Solution } from '../solution/solution.ts';

/** The time means along every row's blade, in the order of the mesh's boundary faces. */
export function surfaceRecords({ rows, summary }: Solution): Record<string, Cell>[] {
  return rows.flatMap(({ name, blade }, r) => {
    if (!blade) return [];
    const { leadingEdge, trailingEdge, pressure, density, velocity } = summary.rows[r].reference;
    const chord = trailingEdge.map((x, d) => x - leadingEdge[d]);
    return Array.from(blade.nodes, (_, face) => {
      const [x, y] = blade.positions.subarray(2 * face, 2 * face + 2);
      const mean = blade.pressure[2 * face];
      const viscous = blade.skinFriction && {
        skinFriction: blade.skinFriction[face],
        yPlus: blade.yPlus![face],
        heatFlux: blade.heatFlux![2 * face],
      };
      return {
        row: name,
        x,
        y,
        chordFraction: ((x - leadingEdge[0]) * chord[0] + (y - leadingEdge[1]) * chord[1]) / Math.hypot(...chord) ** 2,
        pressure: mean,
        cp: (mean - pressure) / (0.5 * density * Math.hypot(...velocity) ** 2),
        isentropicMach: blade.isentropicMach?.[face] ?? null,
        ...viscous,
      };
    });
  });
}
