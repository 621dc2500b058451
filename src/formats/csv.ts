import { csvFormatRows } from 'd3-dsv';

export type Cell = string | number | boolean | null;

/** A spreadsheet would run text that starts like a formula. */
function cellText(cell: Cell): string {
  return typeof cell === 'string' ? cell.replace(/^[=+\-@\t\r]/, "'$&") : String(cell ?? '');
}

/** The first record's keys are the heading, so there is no table without one. */
export function formatCsv(records: readonly Record<string, Cell>[]): string | undefined {
  if (records.length === 0) return undefined;
  const rows = [Object.keys(records[0]), ...records.map((record) => Object.values(record))];
  return `${csvFormatRows(rows.map((row) => row.map(cellText)))}\n`;
}
