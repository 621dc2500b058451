/** Triangles that cover a plane mesh, or a surface through a solid one. */
import { elementNodes, nodeCount, type Element, type Mesh } from './mesh.ts';
import { shapes } from './shapes.ts';

export interface Slice {
  /** Each point as a weighted sum of the mesh's nodes. */
  points: { nodes: number[]; weights: number[] }[];
  /** Three points each. */
  triangles: number[];
  /** The segments, of two points each, in which boundary faces meet the slice. */
  traceOf(faces: readonly Element[]): number[][];
}

function wholePlane(mesh: Mesh): Slice {
  const triangles: number[] = [];
  mesh.cells.shapes.forEach((_, cell) => {
    const nodes = elementNodes(mesh.cells, cell);
    for (let k = 2; k < nodes.length; k++) triangles.push(nodes[0], nodes[k - 1], nodes[k]);
  });
  return {
    points: Array.from({ length: nodeCount(mesh) }, (_, node) => ({ nodes: [node], weights: [1] })),
    triangles,
    traceOf: (faces) => faces.map(({ nodes }) => Array.from(nodes)),
  };
}

/** Where `heights`, given at the nodes, pass through zero. Without them the mesh is plane, and is taken whole. */
export function sliceOf(mesh: Mesh, heights?: Float64Array): Slice {
  if (!heights) return wholePlane(mesh);
  const points: Slice['points'] = [];
  const numbers = new Map<number, number>();
  const crossing = (a: number, b: number): number => {
    const key = Math.min(a, b) * heights.length + Math.max(a, b);
    if (!numbers.has(key)) {
      const share = heights[a] / (heights[a] - heights[b]);
      numbers.set(key, points.push({ nodes: [a, b], weights: [1 - share, share] }) - 1);
    }
    return numbers.get(key)!;
  };
  const segmentsOn = (face: readonly number[]): number[][] => {
    const ends = face.flatMap((node, k) => {
      const next = face[(k + 1) % face.length];
      return heights[node] > 0 === heights[next] > 0 ? [] : crossing(node, next);
    });
    return [ends.slice(0, 2), ends.slice(2)].filter((segment) => segment.length);
  };

  const triangles: number[] = [];
  mesh.cells.shapes.forEach((shape, cell) => {
    const nodes = elementNodes(mesh.cells, cell);
    const isAbove = heights[nodes[0]] > 0;
    if (nodes.every((node) => heights[node] > 0 === isAbove)) return;
    const sides = shapes[shape].faces.flatMap((face) => segmentsOn(face.map((corner) => nodes[corner])));
    const apex = sides[0][0];
    for (const side of sides) if (!side.includes(apex)) triangles.push(apex, ...side);
  });
  return { points, triangles, traceOf: (faces) => faces.flatMap(({ nodes }) => segmentsOn(Array.from(nodes))) };
}
