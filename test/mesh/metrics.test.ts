import { describe, expect, it } from 'vitest';
import { buildDual } from '../../src/mesh/dual.ts';
import { nodePosition, Shape } from '../../src/mesh/mesh.ts';
import { dualMetrics } from '../../src/mesh/metrics.ts';
import { shapes } from '../../src/mesh/shapes.ts';
import { cubeMesh, passageMesh, solidShapes } from '../support/meshes.ts';
import { largest, largestGap, seeded } from '../support/numbers.ts';

const random = seeded(6);
const sum = (values: Float64Array) => values.reduce((a, b) => a + b);

describe.each([
  ['triangles and quadrilaterals', passageMesh({ from: 0, to: 1, pitch: 1, cells: [6, 6] })],
  ['cells listed clockwise', passageMesh({ from: 1, to: 0, pitch: 1, cells: [6, 6] })],
  ...solidShapes.map((name) => [name, cubeMesh(name, shapes[Shape[name]].faces, () => 0.1 * random())] as const),
])('the dual of a unit box of %s', (_, mesh) => {
  const { dimension } = mesh;
  const dual = buildDual(mesh);
  const axis = dimension === 3 ? [0.6, 0, 0.8] : [0, 0, 1];
  const periodicity = { kind: 'annular' as const, pitch: 1, axis, centre: [0.3, -2, 1].slice(0, dimension) };
  const displacement = mesh.coordinates.map(() => 0.02 * random());
  const [still, moved] = [undefined, displacement].map((shift) =>
    dualMetrics(dual, { periodicity, displacement: shift }),
  );
  /** What leaves each node's cell, of one column of the metrics. */
  const outOfCells = ({ edges, faces, volumes }: typeof still, column: number) => {
    const sums = new Float64Array(volumes.length);
    dual.edges.forEach((node, i) => (sums[node] += (-1) ** i * edges[(i >> 1) * (dimension + 2) + column]));
    for (let f = 0; 2 * f < dual.faces.length; f++) sums[dual.faces[2 * f]] += faces[f * (dimension + 2) + column];
    return sums;
  };

  it('fills it', () => {
    expect(sum(still.volumes)).toBeCloseTo(1, 13);
    expect(Math.min(...still.volumes)).toBeGreaterThan(0);
  });

  it('has closed cells, through which turning sweeps no net volume', () => {
    for (const metrics of [still, moved])
      for (let column = 0; column <= dimension; column++)
        expect(largest(outOfCells(metrics, column))).toBeLessThan(1e-14);
  });

  it('has normals that point from the first node of an edge to the second', () => {
    for (let edge = 0; 2 * edge < dual.edges.length; edge++) {
      const [a, b] = [0, 1].map((end) => nodePosition(mesh, dual.edges[2 * edge + end]));
      const along = a.reduce((total, x, d) => total + (b[d] - x) * still.edges[edge * (dimension + 2) + d], 0);
      expect(along).toBeGreaterThan(0);
    }
  });

  it('sweeps just the volume that each cell gains', () => {
    const gained = moved.volumes.map((volume, node) => volume - still.volumes[node]);
    expect(largest(gained)).toBeGreaterThan(1e-4);
    expect(largestGap(outOfCells(moved, dimension + 1), gained)).toBeLessThan(1e-15);
  });
});
