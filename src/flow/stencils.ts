/** What the wider stencils need to know of each edge, from the mesh at rest. */
import { jstScales } from '../physics/jst.ts';
import type { Grid } from './problem.ts';

function eachEnd(grid: Grid, visit: (edge: number, end: number, node: number, other: number) => void): void {
  for (let i = 0; i < grid.edges.length; i++) visit(i >> 1, i & 1, grid.edges[i], grid.edges[i ^ 1]);
}

function edgeAreas(grid: Grid, dimension: number): Float64Array {
  const areas = new Float64Array(grid.edges.length / 2);
  for (let edge = 0; edge < areas.length; edge++) {
    let sum = 0;
    for (let i = edge * dimension; i < (edge + 1) * dimension; i++) sum += grid.normals[i] * grid.normals[i];
    areas[edge] = Math.sqrt(sum);
  }
  return areas;
}

/** The area of the interior faces around each master node. */
export function surfaceAreas(grid: Grid, dimension: number): Float64Array {
  const areas = edgeAreas(grid, dimension);
  const surfaces = new Float64Array(grid.master.length);
  eachEnd(grid, (edge, _, node) => (surfaces[grid.master[node]] += areas[edge]));
  return surfaces;
}

/**
 * About 1 for a round cell, and falling with the square root of the aspect ratio. It lengthens the pseudo-time step of
 * thin cells, which would otherwise wait on sound that crosses them.
 */
export function cellRoundness(grid: Grid, dimension: number): Float64Array {
  const surfaces = surfaceAreas(grid, dimension);
  return Float64Array.from(grid.master, (node) =>
    Math.min(1, (2.5 * dimension * grid.geometry.volumes.mean[node] ** (1 - 1 / dimension)) / surfaces[node]),
  );
}

export const jstStencilSize = 6;

/**
 * For each edge: whether it counts in the Laplacian at either end, the neighbours that do, and `JstScales`.
 * At a boundary node only edges along the boundary count; a one-sided sum would be a first difference.
 */
export function jstStencil(grid: Grid, dimension: number): Float64Array {
  const { master } = grid;
  const onBoundary = new Uint8Array(master.length);
  // In 3D a bit for each sort of boundary, so that in a corner only the edges along the corner count.
  grid.wallNodes.forEach(
    (node, face) => (onBoundary[master[node]] |= dimension === 2 ? 1 : 2 << grid.bladeFaces[face]),
  );
  for (const node of grid.open.nodes) onBoundary[node] |= 1;
  const [degree, counted] = [new Int32Array(master.length), new Int32Array(master.length)];
  const stencil = new Float64Array((grid.edges.length / 2) * jstStencilSize);
  eachEnd(grid, (edge, end, node, other) => {
    const counts = Number((onBoundary[master[node]] & ~onBoundary[master[other]]) === 0);
    stencil[edge * jstStencilSize + end] = counts;
    degree[master[node]]++;
    counted[master[node]] += counts;
  });
  const surfaces = surfaceAreas(grid, dimension);
  edgeAreas(grid, dimension).forEach((area, edge) => {
    const [a, b] = [master[grid.edges[2 * edge]], master[grid.edges[2 * edge + 1]]];
    const { valence, stretching } = jstScales([degree[a], degree[b]], [surfaces[a], surfaces[b]], area);
    stencil.set([counted[a] || 1, counted[b] || 1, valence, stretching], edge * jstStencilSize + 2);
  });
  return stencil;
}
