/** The terms of a gradient in the arrays that the residual takes from a grid. */
import { stencilVectors } from '../flow/gradient-stencil.ts';
import type { Geometry, Grid } from '../flow/problem.ts';
import { shapeArrays, type ShapeArray, type ShapeWeights } from '../flow/shape-arrays.ts';
import { briefly, type Gradient } from '../kernel/tape.ts';
import type { Basis } from '../spectral/basis.ts';
import { laneWeights } from '../spectral/series.ts';
import * as taped from './functions.taped.ts';

/** The tape holds the gradient stencils of so many nodes at a time. */
const stencilNodes = 2000;

/** Visits the weight of each value of row `r` in an array, with the lanes summed by `ofLanes`. */
function eachWeight(
  { rows, items, components, lanes, values }: ShapeWeights,
  r: number,
  ofLanes: ArrayLike<number>,
  visit: (place: number, weight: number) => void,
): void {
  for (let i = 0; i < items.length; i++)
    for (let c = 0; c < components && rows[i] === r; c++) {
      let weight = 0;
      for (let lane = 0; lane < lanes; lane++) weight += ofLanes[lane] * values[(i * components + c) * lanes + lane];
      visit(items[i] * components + c, weight);
    }
}

/** Some of a grid's edges, with the nodes that they need numbered anew. */
function partOfGrid(grid: Grid, dimension: number, edges: readonly number[]): Grid {
  const ends = edges.flatMap((edge) => [grid.edges[2 * edge], grid.edges[2 * edge + 1]]);
  const nodes = [...new Set([...ends, ...ends.map((node) => grid.master[node])])];
  const numbers = new Map(nodes.map((node, i) => [node, i]));
  const vectors = (values: Float64Array, items: readonly number[]): Float64Array =>
    new Float64Array(dimension * items.length).map(
      (_, i) => values[dimension * items[Math.floor(i / dimension)] + (i % dimension)],
    );
  return {
    ...grid,
    coordinates: vectors(grid.coordinates, nodes),
    normals: vectors(grid.normals, edges),
    master: Int32Array.from(nodes, (node) => numbers.get(grid.master[node])!),
    edges: Int32Array.from(ends, (node) => numbers.get(node)!),
  };
}

/** An edge's weights at one end depend only on the edges round that node, so the nodes can be taken in batches. */
function addStencilTerms(gradients: Gradient[], weights: Float64Array[], grid: Grid, dimension: number): void {
  const batchAt = (edge: number, end: number): number =>
    Math.floor(grid.master[grid.edges[2 * edge + end]] / stencilNodes);
  const batches = Array.from({ length: Math.ceil(grid.master.length / stencilNodes) }, (): number[] => []);
  for (let edge = 0; 2 * edge < grid.edges.length; edge++)
    for (const batch of new Set([batchAt(edge, 0), batchAt(edge, 1)])) batches[batch].push(edge);
  const size = stencilVectors * dimension;
  batches.forEach((edges, batch) =>
    briefly(gradients, () => {
      const stencil = taped.shapeArrays.gradientStencil(partOfGrid(grid, dimension, edges), dimension);
      edges.forEach((edge, i) => {
        // The vector along the edge goes with its first end.
        for (let c = 0; c < size; c++)
          if (batchAt(edge, Number(c >= 3 * dimension)) === batch)
            gradients.forEach((gradient, g) => gradient.add(stencil[i * size + c], weights[g][edge * size + c]));
      });
    }),
  );
}

/** `grid` is that of row `r`, on the tape. `weights` has, for each gradient, those from all ranks. */
export function addArrayTerms(
  gradients: Gradient[],
  weights: ShapeWeights[][],
  grid: Grid,
  r: number,
  basis: Basis,
): void {
  const dimension = grid.coordinates.length / grid.master.length;
  for (const name of new Set(weights.flat().map((part) => part.name))) {
    const named = weights.map((parts) => parts.filter((part) => part.name === name));
    if (name === 'gradientStencil') {
      const sums = named.map((parts) => {
        const sum = new Float64Array((stencilVectors * dimension * grid.edges.length) / 2);
        for (const part of parts) eachWeight(part, r, [1], (place, weight) => (sum[place] += weight));
        return sum;
      });
      addStencilTerms(gradients, sums, grid, dimension);
      continue;
    }
    briefly(gradients, () => {
      const arrays =
        name in shapeArrays
          ? [{ values: taped.shapeArrays[name as ShapeArray](grid, dimension), weights: [1] }]
          : laneWeights(grid.geometry[name as keyof Geometry], basis);
      for (const { values, weights: ofLanes } of arrays)
        gradients.forEach((gradient, g) => {
          for (const part of named[g]) eachWeight(part, r, ofLanes, (at, weight) => gradient.add(values[at], weight));
        });
    });
  }
}
