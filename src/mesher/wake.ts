import { advance, between, cyclic, distance, heading, type Point } from './plane.ts';
import { chordOf, type Section } from './section.ts';
import type { SizeSource } from './size-field.ts';

/** The direction in which the flow leaves: that of the line midway between the surfaces, near the trailing edge. */
export function wakeDirection(section: Section): number {
  const { outline, trailingEdge } = section;
  const apart = outline.map((point) => distance(point, trailingEdge));
  const tail = apart.reduce((best, length, i) => (length < apart[best] ? i : best), 0);
  const middleAt = (reach: number): Point => {
    const [one, other] = [1, -1].map((step) => {
      let i = tail;
      while (cyclic(apart, i) < reach) i += step;
      return advance(trailingEdge, heading(trailingEdge, cyclic(outline, i)), reach);
    });
    return between(one, other, 0.5);
  };
  return heading(middleAt(0.12 * chordOf(section)), middleAt(0.04 * chordOf(section)));
}

/** Sources on a straight line behind the trailing edge. `size` is a function of the distance from that edge. */
export function wakeSources(section: Section, length: number, size: (downstream: number) => number): SizeSource[] {
  const direction = wakeDirection(section);
  const sources: SizeSource[] = [];
  for (let s = size(0); s < length; s += size(s)) {
    sources.push({ at: advance(section.trailingEdge, direction, s), size: size(s) });
  }
  return sources;
}
