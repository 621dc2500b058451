/** A table with known columns. */
import { InputError } from '../errors.ts';
import { refuseOtherKinds } from './file-kind.ts';
import { belowHeadings, columnsNamed } from './headings.ts';
import { linesOf, type Line } from './numbers.ts';
import { readText } from './text.ts';

/** A header that names all `columns` picks them; otherwise they come in order. What stands above it is passed over. */
export function parseTable(text: string, path: string, columns: readonly string[]): number[][] {
  refuseOtherKinds(text, path, `a table of ${columns.join(', ')}`);
  const rows: number[][] = [];
  const headings: Line[] = [];
  let pick: ((row: Line) => number[]) | undefined;
  for (const line of belowHeadings(
    linesOf(text, (number) => `${path}:${number}`),
    headings,
  )) {
    pick ??= columnsNamed(headings, columns) ?? (({ values }) => values);
    const row = pick(line);
    if (row.length !== columns.length || !row.every(Number.isFinite))
      throw new InputError(
        `${path}:${line.number}: expected ${columns.length} numbers but found "${line.text.slice(0, 60)}". The columns are ${columns.join(', ')}.`,
      );
    rows.push(row);
  }
  if (rows.length < 2)
    throw new InputError(
      `${path}: the file has fewer than two rows of numbers. The columns are ${columns.join(', ')}.`,
    );
  return rows;
}

export function readTable(path: string, columns: readonly string[]): number[][] {
  return parseTable(readText(path, 'table'), path, columns);
}
