import fc from 'fast-check';
import { expect, it } from 'vitest';
import { advance, distance, orientation, type Point, signedArea } from '../../src/mesher/plane.ts';
import { SizeField, spreadAlong } from '../../src/mesher/size-field.ts';
import { none, Triangulation } from '../../src/mesher/triangulation.ts';

it('tiles the space between jagged loops, whose sides are not Delaunay edges', () => {
  const radii = fc.array(fc.integer({ min: 100, max: 900 }), { minLength: 12, maxLength: 60 });
  const star = (list: number[], base: number): Point[] =>
    list.map((radius, k) => advance([0, 0], (2 * Math.PI * k) / list.length, base + radius));
  const property = fc.property(radii, radii, (outer, inner) => {
    const loops = [star(outer, 900), star(inner, 0).reverse()];
    const mesh = new Triangulation(loops);
    const areas = mesh.starts.map((_, edge) => orientation(mesh.start(edge), mesh.end(edge), mesh.apex(edge)) / 6);
    expect(Math.min(...areas)).toBeGreaterThan(0);
    expect(areas.reduce((sum, area) => sum + area) / (signedArea(loops[0]) + signedArea(loops[1]))).toBeCloseTo(1, 10);
    expect(mesh.twins.filter((twin) => twin === none)).toHaveLength(outer.length + inner.length);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it('grows sizes linearly from a source and from its periodic images', () => {
  const field = new SizeField(0.2, 1, 3);
  field.add([{ at: [0, 0], size: 0.1 }]);
  expect(field.at([0.3, 6.4])).toBeCloseTo(0.2, 12);
  expect(field.at([50, 0])).toBe(1);
});

it('spreads points in a geometric series where the size grows linearly', () => {
  const points = spreadAlong(
    [
      [0, 0],
      [1, 0],
    ],
    ([x]) => 0.001 + 0.1 * x,
  );
  const lengths = points.slice(1).map((point, k) => distance(points[k], point));
  for (let k = 1; k < lengths.length; k++) expect(lengths[k] / lengths[k - 1]).toBeCloseTo(Math.exp(0.1), 1);
});
