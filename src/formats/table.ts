/** Columns of numbers as people type them and spreadsheets save them. */
import { InputError } from '../errors.ts';
import { readText } from './text.ts';

function numbersIn(line: string, decimalCommas: boolean): number[] {
  const cells = decimalCommas ? line.replaceAll(',', '.').split(/[;\t]/) : line.split(/\s*[,;]\s*|\s+/);
  return cells
    .map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'))
    .filter(Boolean)
    .map((cell) => Number(cell.replace(/(\d\.?)[dD]([-+]?\d)/, '$1e$2')));
}

/** The rows of a file with the given columns. Titles and headings above them, comments and empty rows are passed over. */
export function readTable(path: string, columns: readonly string[]): number[][] {
  const lines = readText(path)
    .split('\n')
    .map((line) => line.replace(/[#%!].*/, '').trim());
  const decimalCommas = lines.some((line) => /\d[;\t]\s*[-+]?\d+,\d|\d,\d+[;\t]/.test(line));
  const rows: number[][] = [];
  lines.forEach((line, i) => {
    const numbers = numbersIn(line, decimalCommas);
    const isData = numbers.length > 0 && numbers.every(Number.isFinite);
    if (numbers.length === 0 || (!isData && rows.length === 0 && !numbers.slice(0, 2).every(Number.isFinite))) return;
    if (!isData || numbers.length !== columns.length)
      throw new InputError(
        `${path}:${i + 1}: expected ${columns.length} numbers but found "${line.slice(0, 60)}". The columns are ${columns.join(', ')}.`,
      );
    rows.push(numbers);
  });
  if (rows.length < 2)
    throw new InputError(
      `${path}: the file has fewer than two rows of numbers. The columns are ${columns.join(', ')}.`,
    );
  return rows;
}
