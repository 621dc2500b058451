import type { Cell } from '../formats/csv.ts';
import type { Summary } from '../solution/summary.ts';

/** The pitchwise averages at both ends of every row, from hub to casing. There are none in 2D. */
export function profileRecords({ rows }: Summary): Record<string, Cell>[] {
  return rows.flatMap(({ name, profiles }) =>
    (['inlet', 'outlet'] as const).flatMap((end) =>
      (profiles?.[end] ?? []).map((point) => ({ row: name, end, ...point })),
    ),
  );
}
