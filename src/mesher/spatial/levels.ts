/** Where the surfaces of the mesh lie along the span. */
import { InputError } from '../../errors.ts';

export interface SpanSizes {
  /** Of the blade and of the gap over it, which may be 0. In metres, as the other lengths. */
  height: number;
  gap: number;
  /** Of the cells on the hub and the casing, for viscous flow. */
  firstLayerHeight?: number;
  largest: number;
  growth: number;
  /** In all, with those of the gap. By default it follows from `largest` and `growth`. */
  cells?: number;
}

const steepestGrowth = 2.5;

/** Sizes that grow geometrically from both ends up to `largest`. */
function graded(cells: number, [first, last]: number[], growth: number, largest: number): number[] {
  return Array.from({ length: cells }, (_, k) =>
    Math.min(first * growth ** k, last * growth ** (cells - 1 - k), largest),
  );
}

function sum(sizes: readonly number[]): number {
  return sizes.reduce((total, size) => total + size, 0);
}

function cellsToFill(length: number, ends: number[], growth: number, largest: number): number {
  let cells = 1;
  while (sum(graded(cells, ends, growth, largest)) < length) cells++;
  return cells;
}

/** Fills `length` with so many cells, by raising or easing the growth and the largest size together. */
function fill(length: number, cells: number, ends: number[], growth: number, largest: number): number[] {
  const sizesFor = (power: number): number[] => graded(cells, ends, growth ** power, largest * power);
  let [low, high] = [0, Math.log(steepestGrowth) / Math.log(growth)];
  if (sum(sizesFor(high)) < length) {
    const more = cellsToFill(length, ends, steepestGrowth, largest * high) - cells;
    throw new InputError(
      `cells would grow over ${steepestGrowth} times from one to the next along the span. ` +
        `Raise \`spanCells\` by at least ${more}, or raise \`yPlus\`.`,
    );
  }
  for (let k = 0; k < 50; k++) {
    const middle = (low + high) / 2;
    if (sum(sizesFor(middle)) < length) low = middle;
    else high = middle;
  }
  return sizesFor(high);
}

function fractions(sizes: readonly number[]): number[] {
  return [0, ...sizes.map((_, k) => sum(sizes.slice(0, k + 1)) / sum(sizes))];
}

/** Fractions from 0 to 1 of the blade's height, and of the gap; the second list is empty without one. */
export function spanLevels({ height, gap, firstLayerHeight, largest, growth, cells }: SpanSizes): {
  blade: number[];
  gap: number[];
} {
  const wall = Math.min(firstLayerHeight ?? Infinity, largest);
  let inGap: number[] = [];
  if (gap > 0) {
    const fewest = Math.max(2, Math.round(1.2 / Math.log(growth)));
    const size = Math.min(largest, gap / (firstLayerHeight ? fewest : Math.max(2, fewest - 1)));
    // Friction on the tip matters less than on the casing, so its first cell may be higher.
    const ends = [Math.min(size, 3 * wall), Math.min(size, wall)];
    inGap = fill(gap, cellsToFill(0.999 * gap, ends, growth, size), ends, growth, 1.01 * size);
  }
  const ends = [wall, gap > 0 ? inGap[0] * growth : wall];
  const count = cells === undefined ? cellsToFill(0.999 * height, ends, growth, largest) : cells - inGap.length;
  if (count < 2)
    throw new InputError(
      `the gap takes ${inGap.length} cells, which leaves too few for the blade. Raise \`spanCells\`.`,
    );
  // Without a wall to resolve, an end follows the cells in the middle.
  const free = ends.map((size) => (size < largest ? size : Infinity));
  const widest = Math.max(largest, height / count);
  return { blade: fractions(fill(height, count, free, growth, widest)), gap: gap > 0 ? fractions(inGap) : [] };
}
