/** Which blocks an incomplete factorisation with level-based fill keeps (Saad 2003, section 10.3). */
import type { Graph } from '../mesh/graph.ts';

/** The entries of each row, with their columns in rising order. */
export interface IluPattern {
  rows: number;
  /** For each row and one past the last: its first entry. */
  starts: Int32Array;
  /** For each row: its diagonal entry. */
  diagonals: Int32Array;
  columns: Int32Array;
}

export function iluPattern(graph: Graph, fill: number): IluPattern {
  const rows = graph.offsets.length - 1;
  const [columns, levels]: number[][] = [[], []];
  const [starts, diagonals] = [new Int32Array(rows + 1), new Int32Array(rows)];
  const level = new Int32Array(rows).fill(-1);
  const row = new Int32Array(rows);
  let length = 0;
  const include = (column: number, columnLevel: number): void => {
    if (level[column] < 0) {
      let at = length++;
      for (; at > 0 && row[at - 1] > column; at--) row[at] = row[at - 1];
      row[at] = column;
      level[column] = columnLevel;
    } else level[column] = Math.min(level[column], columnLevel);
  };
  for (let i = 0; i < rows; i++) {
    length = 0;
    include(i, 0);
    for (let n = graph.offsets[i]; n < graph.offsets[i + 1]; n++) include(graph.neighbours[n], 0);
    let at = 0;
    for (; row[at] < i; at++) {
      const k = row[at];
      for (let s = diagonals[k] + 1; s < starts[k + 1]; s++)
        if (level[k] + levels[s] < fill) include(columns[s], level[k] + levels[s] + 1);
    }
    diagonals[i] = starts[i] + at;
    starts[i + 1] = starts[i] + length;
    for (let n = 0; n < length; n++) {
      columns.push(row[n]);
      levels.push(level[row[n]]);
      level[row[n]] = -1;
    }
  }
  return { rows, starts, diagonals, columns: Int32Array.from(columns) };
}

export function entryOf({ starts, columns }: IluPattern, row: number, column: number): number {
  return columns.indexOf(column, starts[row]);
}

/** Rows are assembled and factored this many at a time, in a window that stays in the cache. */
export const windowRows = 32;

/** Where in the window an entry of `row` is. */
export function windowPlace({ starts }: IluPattern, row: number, entry: number): number {
  return entry - starts[row - (row % windowRows)];
}

/**
 * The factors' blocks off the diagonal, numbered as the sweeps meet them, so that both read memory straight through:
 * the lower triangle from its start, then the upper one from its end.
 */
export interface SweepOrder {
  /** For each row: the values of `rowColumns`. */
  rows: Int32Array;
  /** For each block: its column. */
  columns: Int32Array;
  /** For each block: its place in the window. */
  places: Int32Array;
  /** For each lower block (i, k) and one past the last: where its updates start. */
  updateStarts: Int32Array;
  /** For each update: the block (k, j), and the place of (i, j) in the window. */
  updates: Int32Array;
  windowSize: number;
}

export const rowColumns = ['lowerBegin', 'lowerEnd', 'upperBegin', 'upperEnd', 'diagonal'] as const;

export function sweepOrder(pattern: IluPattern): SweepOrder {
  const { starts, diagonals } = pattern;
  const count = pattern.columns.length - pattern.rows;
  const rows = new Int32Array(rowColumns.length * pattern.rows);
  const [columns, places] = [new Int32Array(count), new Int32Array(count)];
  const placeOfColumn = new Int32Array(pattern.rows).fill(-1);
  const [updateStarts, updates]: number[][] = [[0], []];
  let [lower, upper, windowSize] = [0, count, 0];
  for (let i = 0; i < pattern.rows; i++) {
    const [lowerBegin, upperEnd] = [lower, upper];
    for (let entry = starts[i]; entry < starts[i + 1]; entry++) {
      const place = (placeOfColumn[pattern.columns[entry]] = windowPlace(pattern, i, entry));
      windowSize = Math.max(windowSize, place + 1);
      if (entry === diagonals[i]) continue;
      const block = entry < diagonals[i] ? lower++ : --upper;
      columns[block] = pattern.columns[entry];
      places[block] = place;
    }
    rows.set([lowerBegin, lower, upper, upperEnd, placeOfColumn[i]], rowColumns.length * i);
    for (let block = lowerBegin; block < lower; block++) {
      const pivotRow = rowColumns.length * columns[block];
      for (let other = rows[pivotRow + 2]; other < rows[pivotRow + 3]; other++)
        if (placeOfColumn[columns[other]] >= 0) updates.push(other, placeOfColumn[columns[other]]);
      updateStarts.push(updates.length / 2);
    }
    for (let entry = starts[i]; entry < starts[i + 1]; entry++) placeOfColumn[pattern.columns[entry]] = -1;
  }
  return {
    rows,
    columns,
    places,
    updateStarts: Int32Array.from(updateStarts),
    updates: Int32Array.from(updates),
    windowSize,
  };
}
