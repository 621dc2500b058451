export interface ElementType {
  /** Undefined for a point. */
  shape?: number;
  nodeCount: number;
}

/** A format's element types by their numbers. Each entry of `types` is such a number and a count of nodes: "9:6". */
export function elementTypes(
  point: number,
  ofShapes: readonly [shape: number, types: string][],
): Map<number, ElementType> {
  const table = new Map<number, ElementType>([[point, { nodeCount: 1 }]]);
  for (const [shape, types] of ofShapes)
    for (const entry of types.split(' ')) {
      const [type, nodeCount] = entry.split(':').map(Number);
      table.set(type, { shape, nodeCount });
    }
  return table;
}

export const highOrderNote = 'High-order elements are taken by their corners.';
