import { expect, it } from 'vitest';
import { gradientStencil, stencilVectors } from '../../src/flow/gradient-stencil.ts';
import { buildGrid } from '../../src/flow/grid.ts';
import { buildDual } from '../../src/mesh/dual.ts';
import { shapes } from '../../src/mesh/shapes.ts';
import { Shape, type Mesh } from '../../src/mesh/mesh.ts';
import { chunks, dot } from '../../src/physics/vector.ts';
import { exactRate } from '../../src/spectral/basis.ts';
import { structuredMesh } from '../../validation/grids.ts';
import { cubeMesh, passageMesh, solidShapes } from '../support/meshes.ts';
import { largest, listOf, seeded } from '../support/numbers.ts';

/** The gradient of `field` at each node, and at each end of each edge the change ahead and the one over its reach. */
function differentiated(mesh: Mesh, field: (point: number[]) => number) {
  const { dimension, boundaries } = mesh;
  const points = chunks([...mesh.coordinates], dimension);
  const passage = {
    dual: buildDual(mesh),
    master: Int32Array.from(points.keys()),
    roles: boundaries.map(() => 'wall'),
    walls: boundaries.map(() => ({ condition: 'weak-slip', isBlade: false })),
    viscous: false,
    planes: {},
  };
  const grid = buildGrid(passage, { speed: 0, rate: exactRate });
  const vectors = chunks([...gradientStencil(grid, dimension)], dimension);
  const ends = Array.from(grid.edges, (node, i) => {
    const [weight, reach] = vectors.slice((i >> 1) * stencilVectors + 1 + 2 * (i & 1));
    return { node, weight, reach, ahead: field(points[grid.edges[i ^ 1]]) - field(points[node]) };
  });
  const gradients = points.map(() => Array(dimension).fill(0));
  for (const { node, weight, ahead } of ends) weight.forEach((w, d) => (gradients[node][d] += w * ahead));
  return { gradients, ends: ends.map(({ node, reach, ahead }) => ({ ahead, both: dot(gradients[node], reach) })) };
}

const random = seeded(5);

it.each([
  ['quadrilaterals and triangles', passageMesh({ from: 0, to: 1, pitch: 0.5, blade: { thickness: 0.1, rise: 0.3 } })],
  ...solidShapes.map((name) => [name, cubeMesh(name, shapes[Shape[name]].faces, () => 0.2 * random())]),
])('gradients on %s are exact for a linear field', (_, mesh) => {
  const slope = [2, -3, 5].slice(0, mesh.dimension);
  const { gradients } = differentiated(mesh, (point) => dot(slope, point));
  expect(largest(gradients.flatMap((gradient) => gradient.map((value, d) => value - slope[d])))).toBeLessThan(1e-11);
});

it('in thin, curved cells, a field that is constant along the layers has no slope along them', () => {
  // Each cell turns by 17 degrees, and is 30,000 times as long as it is high.
  const names = { left: 'a', right: 'b', bottom: 'c', top: 'd' };
  const [angles, layers] = [listOf(9, (i) => 0.3 * i), listOf(6, (j) => j)];
  const mesh = structuredMesh(angles, layers, names, (angle, j) => [
    (1 + 1e-5 * j) * Math.cos(angle),
    (1 + 1e-5 * j) * Math.sin(angle),
  ]);
  const { ends } = differentiated(mesh, (point) => (Math.hypot(...point) - 1) / 1e-5);
  expect(ends.filter(({ ahead }) => Math.abs(ahead) < 1e-6).length).toBe(2 * 8 * 6);
  expect(largest(ends.map(({ ahead, both }) => both - 2 * ahead))).toBeLessThan(1e-6);
});
