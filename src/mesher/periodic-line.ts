import { InputError } from '../errors.ts';
import { formatPosition } from '../mesh/mesh.ts';
import {
  axialExtent,
  between,
  crossings,
  cyclic,
  distance,
  nearestOnPath,
  type Point,
  shifted,
  simplified,
} from './plane.ts';
import { chordOf, type Section } from './section.ts';
import { spreadAlong } from './size-field.ts';
import { smoothPath } from './spline.ts';

/** Blades nearer to each other than this many chords count as touching. */
const narrowestPassage = 0.004;

/**
 * A smooth line from x = `inlet` to x = `outlet` between a blade and its neighbour towards +y.
 *
 * It is relaxed towards the shortest path when length is weighted by 1 / d0^2 + 1 / d1^2, with d the distances to the two
 * blades. That path keeps to the middle of the passage, and its free ends meet the inlet and the outlet squarely.
 */
export function periodicLine(section: Section, pitch: number, inlet: number, outlet: number): Point[] {
  const chord = chordOf(section);
  const blade = simplified([...section.outline, section.outline[0]], (narrowestPassage * chord) / 10);
  const neighbour = shifted(blade, 0, pitch);
  refuseOverlap(blade, neighbour, pitch, chord);

  const room = (point: Point): number =>
    Math.min(distance(point, nearestOnPath(blade, point)), distance(point, nearestOnPath(neighbour, point)));
  const middle = midPassage(blade, pitch);
  let line: Point[] = [[inlet, middle[0][1]], ...middle, [outlet, cyclic(middle, -1)[1]]];
  for (let round = 0; round < 8; round++) {
    line = spreadAlong(line, (point) => Math.min(0.4 * room(point), (outlet - inlet) / 6));
    for (let sweep = 0; sweep < 6; sweep++) {
      relax(line, [blade, neighbour]);
      line = trimStart(trimStart(line).reverse()).reverse();
    }
  }
  return smoothPath(line, pitch / 16);
}

function refuseOverlap(blade: Point[], neighbour: Point[], pitch: number, chord: number): void {
  const mend = `Raise the pitch (${Number(pitch.toPrecision(5))} m), or lower the chord, the thickness or the stagger.`;
  const [crossing] = crossings(blade, neighbour);
  if (crossing) throw new InputError(`neighbouring blades overlap near ${formatPosition(blade[crossing[0]])}. ${mend}`);
  const isTight =
    (path: Point[]) =>
    (point: Point): boolean =>
      distance(point, nearestOnPath(path, point)) < narrowestPassage * chord;
  const throat = blade.find(isTight(neighbour)) ?? neighbour.find(isTight(blade));
  if (throat) {
    throw new InputError(
      `neighbouring blades all but overlap near ${formatPosition(throat)}: the passage is narrower than ` +
        `${100 * narrowestPassage}% of the chord. ${mend}`,
    );
  }
}

/** At each x of the blade, the point halfway in y from its top to the underside of its neighbour. */
function midPassage(blade: Point[], pitch: number): Point[] {
  const [front, back] = axialExtent(blade);
  const stations = blade.map(([x]) => x).sort((a, b) => a - b);
  return stations
    .filter((x, i) => i === 0 || x - stations[i - 1] > 1e-9 * (back - front))
    .map((x) => {
      let [bottom, top] = [Infinity, -Infinity];
      for (let i = 0; i + 1 < blade.length; i++) {
        const [a, b] = [blade[i], blade[i + 1]];
        if ((a[0] - x) * (b[0] - x) > 0) continue;
        const y = a[0] === b[0] ? a[1] : between(a, b, (x - a[0]) / (b[0] - a[0]))[1];
        [bottom, top] = [Math.min(bottom, y), Math.max(top, y)];
      }
      if (top - bottom >= pitch) {
        throw new InputError(
          `the blade curls back on itself and hooks into its neighbour near ${formatPosition([x, top])}. ` +
            'Raise the pitch, or keep the metal angles within 90 degrees of the x axis.',
        );
      }
      return [x, (top + bottom + pitch) / 2];
    });
}

/** Where the passage leaves a plane at a glancing angle, the line starts later, rather than run along the plane. */
function trimStart(line: Point[]): Point[] {
  const plane = line[0][0];
  let first = 0;
  const grazes = (i: number): boolean => Math.abs(line[i][0] - plane) < 0.6 * distance(line[i], line[i + 1]);
  while (first + 4 < line.length && grazes(first + 1)) first++;
  return [[plane, line[first][1]], ...line.slice(first + 1)];
}

/** One Gauss-Seidel sweep on the path's equation: its curvature is the normal gradient of the weight's logarithm. */
function relax(line: Point[], blades: Point[][]): void {
  const last = line.length - 1;
  const [inlet, outlet] = [line[0][0], line[last][0]];
  line.forEach((point, i) => {
    // Mirror images beyond the ends hold those on their planes, at right angles.
    const before: Point = i > 0 ? line[i - 1] : [2 * inlet - line[1][0], line[1][1]];
    const after: Point = i < last ? line[i + 1] : [2 * outlet - line[i - 1][0], line[i - 1][1]];
    const span = distance(before, after);
    const [nx, ny] = [(before[1] - after[1]) / span, (after[0] - before[0]) / span];
    let [weight, push] = [0, 0];
    for (const blade of blades) {
      const nearest = nearestOnPath(blade, point);
      const square = distance(point, nearest) ** 2;
      weight += 1 / square;
      push += (2 * (nx * (point[0] - nearest[0]) + ny * (point[1] - nearest[1]))) / (square * square);
    }
    const [behind, ahead] = [distance(before, point), distance(point, after)];
    const straight = between(before, after, behind / (behind + ahead));
    const bow = (behind * ahead * push) / (2 * weight);
    const [x, y] = between(point, [straight[0] + bow * nx, straight[1] + bow * ny], 0.7);
    const isInside = i > 0 && i < last && x > inlet && x < outlet;
    line[i] = [isInside ? x : point[0], y];
  });
}
