/** The section of a plane blade as a loop of points, its measures, and the smooth bumps that change it. */
import type { CaseRow } from '../case/case.ts';
import { onBladeZero } from '../mesh/blade.ts';
import { cross, dot, minus, norm, scaled, type Vector } from '../physics/vector.ts';

export const sides = ['upper', 'lower'] as const;
export type Side = (typeof sides)[number];

/** Clockwise from the leading edge, so the upper side comes first. */
export interface Outline {
  /** A node of the mesh for each point. On the seam, its master or its image is the same point. */
  nodes: number[];
  trailingEdge: number;
}

export interface Bump {
  side: Side;
  /** Where it is highest, as a fraction of the chord. */
  peak: number;
  /** Of each point, for a height of one chord. */
  shifts: Float64Array;
}

function positionOf({ blade, passage }: CaseRow, node: number): number[] {
  return onBladeZero(passage.dual.mesh, passage.periodicity, node, blade!.shifts.get(node));
}

/** None unless the blade is one closed loop. */
export function outlineOf(row: CaseRow): Outline | undefined {
  const { dual, master } = row.passage;
  const faces = row.blade!.boundaries.flatMap((boundary) => dual.outwardFaces[boundary]);
  // The fluid is on a face's left.
  const next = new Map(faces.map(([from, to]) => [master[from], to]));
  const nearest = (nodes: number[], end: Vector): number =>
    nodes.reduce((a, b) => (norm(minus(positionOf(row, b), end)) < norm(minus(positionOf(row, a), end)) ? b : a));
  const nodes = [nearest(faces.flat(), row.blade!.ends[0])];
  for (;;) {
    const node = next.get(master[nodes.at(-1)!]);
    if (node === undefined || nodes.length > faces.length) return undefined;
    if (master[node] === master[nodes[0]]) break;
    nodes.push(node);
  }
  if (nodes.length < faces.length) return undefined;
  return { nodes, trailingEdge: nodes.indexOf(nearest(nodes, row.blade!.ends[1])) };
}

export function pointsOf(row: CaseRow, { nodes }: Outline): number[][] {
  return nodes.map((node) => positionOf(row, node));
}

/** Along the chord and to its left, in chords. */
export function inChords({ blade }: CaseRow, points: readonly Vector[]): number[][] {
  const [leading, trailing] = blade!.ends;
  const chord = minus(trailing, leading);
  return points.map((point) =>
    scaled(1 / dot(chord, chord), [dot(chord, minus(point, leading)), cross(chord, minus(point, leading))[2]]),
  );
}

/** Outwards, and as long as each point's share of the outline. */
export function normalsOf(points: readonly Vector[]): number[][] {
  return points.map((_, i) => {
    const [x, y] = minus(points[(i + 1) % points.length], points.at(i - 1)!);
    return [-y / 2, x / 2];
  });
}

export function areaOf(points: readonly Vector[]): number {
  return normalsOf(points).reduce((sum, normal, i) => sum + dot(normal, minus(points[i], points[0])) / 2, 0);
}

/** Across the chord and in chords: at a fraction of it, or where it is greatest. */
export function thicknessOf(row: CaseRow, points: readonly Vector[], at?: number): number {
  const placed = inChords(row, points);
  const thicknessAt = (x: number): number => {
    const heights = placed.flatMap((b, i) => {
      const a = placed.at(i - 1)!;
      return a[0] > x === b[0] > x ? [] : [a[1] + ((x - a[0]) / (b[0] - a[0])) * (b[1] - a[1])];
    });
    return Math.max(...heights) - Math.min(...heights);
  };
  return at === undefined ? Math.max(...placed.map(([x]) => thicknessAt(x))) : thicknessAt(at);
}

/**
 * Bump k of n is x^(k + 1/2) (1 - x)^(n - k), scaled to a height of 1: a Bernstein polynomial times the shape of a
 * round nose and a sharp tail. It moves one side across the chord, and leaves both edges in place.
 */
export function bumpsOf(row: CaseRow, outline: Outline, count: number): Bump[] {
  const chord = minus(row.blade!.ends[1], row.blade!.ends[0]);
  const placed = inChords(row, pointsOf(row, outline));
  return sides.flatMap((side) =>
    Array.from({ length: count }, (_, k): Bump => {
      const peak = (k + 0.5) / (count + 0.5);
      const heightAt = (x: number): number =>
        x > 0 && x < 1 ? (x / peak) ** (k + 0.5) * ((1 - x) / (1 - peak)) ** (count - k) : 0;
      const outwards = scaled(side === 'upper' ? 1 : -1, [-chord[1], chord[0]]);
      const isOnSide = (i: number): boolean =>
        side === 'upper' ? i > 0 && i < outline.trailingEdge : i > outline.trailingEdge;
      const shifts = placed.flatMap(([x], i) => scaled(isOnSide(i) ? heightAt(x) : 0, outwards));
      return { side, peak, shifts: Float64Array.from(shifts) };
    }),
  );
}

/** As a Selig file, in metres and in place. */
export function sectionText(row: CaseRow, outline: Outline): string {
  const points = pointsOf(row, outline);
  const loop = [...points.slice(outline.trailingEdge), ...points.slice(0, outline.trailingEdge + 1)].reverse();
  return ['Optimised section, in metres', ...loop.map((point) => point.join(' ')), ''].join('\n');
}
