import { difference, magnitude, type Complex } from '../../src/physics/complex.ts';
import type { Summary } from '../../src/solution/summary.ts';

/** The largest gap in any row's force: in the mean as a fraction of it, and in a harmonic of the row's largest. */
export function forceGap(summary: Summary, exact: Summary): number {
  const size = (parts: Complex[]): number => Math.hypot(...parts.map(magnitude));
  const gaps = exact.rows.flatMap(({ frequencies, loads }, r) => {
    const names = (['forceX', 'forceY', 'forceZ'] as const).filter((name) => loads[name]);
    const sizes = frequencies.map((_, n) => size(names.map((name) => loads[name]![n])));
    return frequencies.map((_, n) => {
      const gap = size(names.map((name) => difference(summary.rows[r].loads[name]![n], loads[name]![n])));
      return gap / (n ? Math.max(...sizes.slice(1)) : sizes[0]);
    });
  });
  return Math.max(...gaps);
}
