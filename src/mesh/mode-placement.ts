/** Where a structural model lies against a blade. */
import { combination, cross, dot, minus, norm, type Vector } from '../physics/vector.ts';
import type { Blade } from './blade.ts';
import { nearestOf, type Facet } from './distance.ts';
import { formatPosition } from './mesh.ts';
import { mover, type Periodicity } from './periodicity.ts';
import { isInShare } from './radial-basis.ts';

/** This many points of the blade stand for it in a search. */
const probeCount = 40;

export function thinned<T>(items: readonly T[], most: number): T[] {
  return items.filter((_, i) => isInShare(i, most / items.length));
}

export function bladePoints({ facets }: Blade): Vector[] {
  return [...new Map(facets.flat().map((point) => [point.join(), point])).values()];
}

/** Finds the nearest of a model's points. */
export type ModelSearch = (point: Vector) => { index: number; distance: number };

export function modelSearch(points: readonly Vector[]): ModelSearch {
  const indices = new Map<Facet, number>(points.map((point, i) => [[point, point], i]));
  const nearest = nearestOf([...indices.keys()]);
  return (point) => {
    const { facet, distance } = nearest(point);
    return { index: indices.get(facet!)!, distance };
  };
}

function isInOutline(sides: readonly Facet[], [x, y]: Vector): boolean {
  const crossed = sides.filter(
    ([a, b]) => a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0]),
  );
  return crossed.length % 2 === 1;
}

/** Of the outline, across the chord. */
function meanThickness({ section, ends }: Blade): number {
  const chord = minus(ends[1], ends[0]);
  const strips = Array.from({ length: 9 }, (_, i) => (i + 1) / 10).map((fraction) => {
    const crossings = section.flatMap((piece) => {
      const [a, b] = piece.map((end) => dot(minus(end, ends[0]), chord) / dot(chord, chord) - fraction);
      return a > 0 === b > 0 ? [] : [combination([b / (b - a), a / (a - b)], piece)];
    });
    return Math.max(0, ...crossings.map((crossing) => norm(minus(crossing, crossings[0]))));
  });
  return strips.reduce((a, b) => a + b) / strips.length;
}

/** The function that gives how far a point lies outside the blade: 0 within it, where a shell model lies. */
export function distanceOutside(blade: Blade): (point: Vector) => number {
  const { facets } = blade;
  const thickness = facets[0].length === 3 ? meanThickness(blade) : 0;
  const nearest = nearestOf(facets);
  return (point) => {
    const { facet, distance } = nearest(point);
    const [a, b, c] = facet!;
    if (!c) return isInOutline(facets, point) ? 0 : distance;
    // Facets face into the blade. Every point is behind one side of a plate, so the depth is limited.
    const normal = cross(minus(b, a), minus(c, a));
    const depth = dot(normal, minus(point, a)) / norm(normal);
    // The blade goes on beyond a layer, and the model's points lie to either side of that.
    const gap = blade.isLayer ? Math.abs(depth) : distance;
    return depth > 0.9 * gap && gap < thickness ? 0 : gap;
  };
}

/** Of the `candidates`, the number of pitches on from the blade at which the model lies. The first wins a tie. */
export function bestPitches(
  surface: readonly Vector[],
  search: ModelSearch,
  periodicity: Periodicity,
  candidates: readonly number[],
): number {
  const probes = thinned(surface, probeCount);
  const gaps = candidates.map((pitches) =>
    probes.map(mover(periodicity, pitches)).reduce((sum, probe) => sum + search(probe).distance, 0),
  );
  const least = gaps.reduce((a, b) => Math.min(a, b));
  return candidates[gaps.findIndex((gap) => gap <= 1.001 * least)];
}

/** The whole numbers of pitches that may lie between the blade and the model, the smallest first. */
export function wholePitches(
  periodicity: Periodicity,
  blade: Pick<Blade, 'ends'>,
  points: readonly Vector[],
): number[] {
  const { kind, pitch } = periodicity;
  const reach =
    kind === 'annular'
      ? Math.PI
      : points.reduce((most, point) => Math.max(most, Math.abs(point[1] - blade.ends[0][1])), 0);
  const count = Math.min(200, Math.ceil(reach / pitch));
  return Array.from({ length: 2 * count + 1 }, (_, i) => (i % 2 ? (i + 1) / 2 : 0 - i / 2));
}

/** The corners of the box round the points, for a message. */
export function boxOf(points: readonly Vector[]): string {
  const corner = (pick: typeof Math.min): Vector => points.reduce((a, b) => a.map((x, d) => pick(x, b[d])));
  return [Math.min, Math.max].map((pick) => formatPosition(corner(pick))).join(' to ');
}
