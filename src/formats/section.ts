import { InputError, withPlace } from '../errors.ts';
import { readText } from './text.ts';

type Pair = [number, number];

const decimal = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;

/** The points of a Selig, Lednicer or CSV file, in one run round the section. */
export function readSection(path: string): Pair[] {
  const text = readText(path);
  return withPlace(path, () => parseSection(text));
}

export function parseSection(text: string): Pair[] {
  const points = coordinateColumns(numberRows(text));
  const outline = joinSurfaces(points).filter((point, i, all) => i === 0 || !same(point, all[i - 1]));
  if (outline.length > 1 && same(outline[0], outline[outline.length - 1])) outline.pop();
  if (outline.length < 3) {
    throw new InputError(`found ${outline.length} distinct points. Give one "x y" pair a line, all round the section.`);
  }
  return outline;
}

interface Row {
  line: number;
  values: number[];
}

/** Whatever comes before the first row of numbers is a title or a header. */
function numberRows(text: string): Row[] {
  const rows: Row[] = [];
  text.split('\n').forEach((content, index) => {
    const fields = content
      .replace(/[#!].*/, '')
      .split(/[\s,;]+/)
      .filter((field) => field !== '');
    const values = fields.map((field) => (decimal.test(field) ? Number(field.replace(/d/i, 'e')) : NaN));
    if (values.length >= 2 && values.every(Number.isFinite)) rows.push({ line: index + 1, values });
    else if (fields.length > 0 && rows.length > 0) {
      throw new InputError(
        `line ${index + 1}: "${content.trim().slice(0, 40)}" is not a point. Write "x y", or start a comment with #.`,
      );
    }
  });
  return rows;
}

/** Takes x and y from "x y", "index x y" or "x y z" with one z. */
function coordinateColumns(rows: Row[]): Pair[] {
  if (rows.length === 0) return [];
  const width = rows[rows.length >> 1].values.length;
  const odd = rows.find((row) => row.values.length !== width);
  if (odd) {
    throw new InputError(
      `line ${odd.line}: found ${odd.values.length} numbers where other lines have ${width}. Give one point a line.`,
    );
  }
  const first = rows[0].values;
  if (width === 2 || (width === 3 && rows.every(({ values }) => values[2] === first[2]))) {
    return rows.map(({ values }) => [values[0], values[1]]);
  }
  if (width === 3 && rows.every(({ values }) => Number.isInteger(values[0]))) {
    return rows.map(({ values }) => [values[1], values[2]]);
  }
  throw new InputError(
    `line ${rows[0].line}: cannot tell which of the ${width} columns are x and y. ` +
      'Write "x y", "index x y", or "x y z" with the same z throughout and decimal points, not commas.',
  );
}

/** Lednicer files list both surfaces from the leading edge, after a line with their two counts. */
function joinSurfaces(points: Pair[]): Pair[] {
  const joined = (list: Pair[], split: number): Pair[] => [...list.slice(0, split).reverse(), ...list.slice(split)];
  if (points.length < 4) return points;
  const [counts, ...rest] = points;
  if (counts.every((count) => Number.isInteger(count) && count >= 2)) {
    if (counts[0] + counts[1] === rest.length && !same(counts, rest[rest.length - 1])) return joined(rest, counts[0]);
    // Some files count the leading edge on both surfaces, but write it once.
    if (counts[0] + counts[1] === rest.length + 1 && rest[0][0] < rest[1][0]) {
      const split = rest.findIndex((point, i) => i > 1 && point[0] < rest[i - 1][0]);
      if (Math.abs(split - counts[0]) <= 1) return joined(rest, split);
    }
    if (rest.every(([x, y]) => 2 * Math.abs(x) < counts[0] && 2 * Math.abs(y) < counts[1])) {
      throw new InputError(
        `the first line announces ${counts[0]} + ${counts[1]} points, but ${rest.length} follow. Mend the counts.`,
      );
    }
  }
  // Without the counts, the second surface shows as a jump back to where the first began.
  const apart = (a: Pair, b: Pair): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const last = points[points.length - 1];
  const near = 0.05 * apart(points[0], last);
  const split = points.findIndex(
    (point, i) => i > 1 && apart(point, points[0]) < near && apart(points[i - 1], last) < near,
  );
  return split < 0 ? points : joined(points, split);
}

function same(a: Pair, b: Pair): boolean {
  return a[0] === b[0] && a[1] === b[1];
}
