/** What stands above the rows of a table: titles, a header, a row of units. */
import { isNumbers, type Line } from './numbers.ts';

/** A heading without its unit, case and spaces: "Total Pressure [Pa]" is "totalpressure". */
function plainName(heading: string): string {
  return heading
    .replace(/[[(].*/, '')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');
}

function namesOn({ cells }: Line): string[] {
  const headings = cells.length > 1 ? cells : cells[0].replace(/\[[^[\]]*\]|\([^()]*\)/g, '').match(/\S+/g);
  return (headings ?? []).map(plainName);
}

/** Where a header has all of `names`: the function that picks those columns from a row, with NaN for what is amiss. */
export function columnsNamed(
  headings: readonly Line[],
  names: readonly string[],
): ((row: Line) => number[]) | undefined {
  const header = headings.map(namesOn).findLast((found) => names.every((name) => found.includes(plainName(name))));
  if (!header) return undefined;
  const columns = names.map((name) => header.indexOf(plainName(name)));
  const width = header.filter(Boolean).length;
  return (row) => {
    // A header and its rows may be spaced in different ways.
    if (isNumbers(row) && row.values.length === width)
      return columns.map((column) => row.values[header.slice(0, column).filter(Boolean).length]);
    return columns.map((column) => (row.fields.length === header.length ? row.fields[column] : NaN));
  };
}

/** Tells "n/a, 0.004" from a title such as "NACA 0012" or "Span 0.5". */
function isDamagedRow({ cells, fields, text }: Line, next: Line): boolean {
  const numbers = fields.filter(Number.isFinite);
  const fractions = numbers.filter((value) => !Number.isInteger(value));
  if (fractions.length >= 3 && 2 * numbers.length > fields.length) return true;
  if (fields.length !== next.fields.length || fractions.length === 0) return false;
  return cells.length > 1 || 2 * numbers.length > fields.length || /^([^a-z]|nan\b|inf|n\/a)/i.test(text);
}

/** The lines from the first that starts with two numbers, or is a damaged row just above it. The last few before go to `headings`. */
export function* belowHeadings(lines: Iterable<Line>, headings: Line[] = []): Generator<Line> {
  let hasBegun = false;
  for (const line of lines) {
    if (!hasBegun && line.values.slice(0, 2).filter(Number.isFinite).length < 2) {
      if (headings.push(line) > 3) headings.shift();
      continue;
    }
    if (!hasBegun && headings.length > 0 && isDamagedRow(headings.at(-1)!, line)) yield headings.pop()!;
    hasBegun = true;
    yield line;
  }
}
