/** Which blocks an incomplete factorisation with level-based fill keeps (Saad 2003, section 10.3). */
import type { Graph } from '../mesh/graph.ts';

/**
 * Blocks are numbered as the sweeps meet them: the lower triangle row by row, then each row's diagonal block and
 * upper triangle. One more block, `slots`, takes what is to be thrown away.
 */
export interface IluPattern {
  rows: number;
  slots: number;
  /** For each row and one past the last: its first lower block, and its diagonal block. */
  starts: Int32Array;
  columns: Int32Array;
  /** For each lower block (i, k) and one past the last: where its updates start. */
  updateStarts: Int32Array;
  /** The blocks (k, j) and (i, j) of each update. */
  updates: Int32Array;
}

export function iluPattern(graph: Graph, fill: number): IluPattern {
  const rows = graph.offsets.length - 1;
  const [lower, upper, upperLevels]: number[][] = [[], [], []];
  const starts = new Int32Array(2 * rows + 2);
  const level = new Int32Array(rows).fill(-1);
  for (let i = 0; i < rows; i++) {
    const row = [i];
    level[i] = 0;
    const include = (column: number, columnLevel: number): void => {
      if (level[column] < 0) {
        let at = row.length;
        for (; at > 0 && row[at - 1] > column; at--) row[at] = row[at - 1];
        row[at] = column;
        level[column] = columnLevel;
      } else level[column] = Math.min(level[column], columnLevel);
    };
    for (let n = graph.offsets[i]; n < graph.offsets[i + 1]; n++) include(graph.neighbours[n], 0);
    for (let at = 0; row[at] < i; at++) {
      const k = row[at];
      for (let s = starts[2 * k + 1] + 1; s < starts[2 * k + 3]; s++)
        if (level[k] + upperLevels[s] < fill) include(upper[s], level[k] + upperLevels[s] + 1);
    }
    for (const column of row) {
      (column < i ? lower : upper).push(column);
      if (column >= i) upperLevels.push(level[column]);
      level[column] = -1;
    }
    starts[2 * i + 2] = lower.length;
    starts[2 * i + 3] = upper.length;
  }
  for (let i = 0; i <= rows; i++) starts[2 * i + 1] += lower.length;
  const columns = Int32Array.from(lower.concat(upper));

  const updateStarts = new Int32Array(lower.length + 1);
  const updates: number[] = [];
  const slotIn = level;
  const markRow = (i: number, clear: boolean): void => {
    for (const half of [0, 1])
      for (let s = starts[2 * i + half]; s < starts[2 * i + 2 + half]; s++) slotIn[columns[s]] = clear ? -1 : s;
  };
  for (let i = 0; i < rows; i++) {
    markRow(i, false);
    for (let slot = starts[2 * i]; slot < starts[2 * i + 2]; slot++) {
      const k = columns[slot];
      for (let s = starts[2 * k + 1] + 1; s < starts[2 * k + 3]; s++)
        if (slotIn[columns[s]] >= 0) updates.push(s, slotIn[columns[s]]);
      updateStarts[slot + 1] = updates.length / 2;
    }
    markRow(i, true);
  }
  return { rows, slots: columns.length, starts, columns, updateStarts, updates: Int32Array.from(updates) };
}

/** The number of block (row, column); the spare block if either is -1. */
export function slotOf({ starts, columns, slots }: IluPattern, row: number, column: number): number {
  if (row < 0 || column < 0) return slots;
  return columns.indexOf(column, starts[2 * row + (column < row ? 0 : 1)]);
}
