/** What the residual takes from the shape of a grid, beside its `geometry`. Open faces do not move with a blade. */
import { gradientStencil } from './gradient-stencil.ts';
import type { Geometry, Grid } from './problem.ts';
import { jstStencil, surfaceAreas } from './stencils.ts';

export const shapeArrays = {
  surfaceAreas,
  gradientStencil,
  jstStencil,
  layerNodes: (grid: Grid): Float64Array => grid.layer!.nodes,
  layerFaces: (grid: Grid): Float64Array => grid.layer!.faces,
};

export type ShapeArray = keyof typeof shapeArrays;

/** The derivatives of some quantity by one rank's items of such an array, as [item][component][lane]. */
export interface ShapeWeights {
  name: ShapeArray | keyof Geometry;
  rows: Int32Array;
  items: Int32Array;
  components: number;
  lanes: number;
  values: Float64Array;
}
