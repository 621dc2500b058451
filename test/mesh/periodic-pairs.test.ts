import { expect, it } from 'vitest';
import { buildDual } from '../../src/mesh/dual.ts';
import { nodePosition, type Mesh } from '../../src/mesh/mesh.ts';
import { findPeriodicPairs, type PeriodicPairs } from '../../src/mesh/periodic-pairs.ts';
import { findPeriodicSurfaces } from '../../src/mesh/periodic-surfaces.ts';
import { extruded, mapped } from '../../validation/spatial/meshes.ts';
import { passageMesh } from '../support/meshes.ts';

const pitch = 0.7;
/** An H-mesh, whose periodic sides each have a piece ahead of the blade and an equal piece behind it. */
const between = passageMesh({ from: -1, to: 1, pitch, seam: 0, blade: { thickness: 0.05, rise: 0 } });

function pairsOf(mesh: Mesh): PeriodicPairs {
  const periodic = ['lower', 'upper'].map((side) => mesh.boundaries.findIndex(({ name }) => name === side));
  return (mesh.dimension === 2 ? findPeriodicPairs : findPeriodicSurfaces)(buildDual(mesh), periodic);
}

function expectOnePitchAlongY(mesh: Mesh, pairs: number): void {
  const { periodicity, master } = pairsOf(mesh);
  expect(periodicity).toMatchObject({ kind: 'linear', pitch: expect.closeTo(pitch, 12) });
  const images = [...master.keys()].filter((node) => master[node] !== node);
  expect(images).toHaveLength(pairs);
  for (const node of images)
    expect(nodePosition(mesh, node)[1] - nodePosition(mesh, master[node])[1]).toBeCloseTo(pitch, 12);
}

it.each([0, 0.5, 1, -1.5])('pairs the sides of an H-mesh of slope %f, whose ends are alike', (slope) => {
  const sheared = mapped(between, ([x, y]) => [x, y + slope * x]);
  expectOnePitchAlongY(sheared, 10);
});

it('pairs them in 3D, where the flow turns by more than a right angle', () => {
  const turned = mapped(between, ([x, y]) => [x, y - 1.5 * Math.abs(x)]);
  expectOnePitchAlongY(extruded(turned, [0, 0.1, 0.2]), 30);
});

it('still refuses sides of which only one piece matches', () => {
  const bent = mapped(between, ([x, y]) => [x, x > 0.6 && y > 0.99 * pitch ? y + 0.01 : y]);
  expect(() => pairsOf(bent)).toThrow(/periodic faces do not match/);
});
