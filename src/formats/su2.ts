/** Writes SU2's native text format. */
import { elementNodes, nodeCount, nodePosition, type Elements, type Mesh } from '../mesh/mesh.ts';

export function formatSu2(mesh: Mesh): string {
  const listed = (elements: Elements): string[] =>
    Array.from(elements.shapes, (shape, e) => `${shape} ${elementNodes(elements, e).join(' ')}`);
  return [
    `NDIME= ${mesh.dimension}`,
    `NELEM= ${mesh.cells.shapes.length}`,
    listed(mesh.cells),
    `NPOIN= ${nodeCount(mesh)}`,
    Array.from({ length: nodeCount(mesh) }, (_, node) => nodePosition(mesh, node).join(' ')),
    `NMARK= ${mesh.boundaries.length}`,
    mesh.boundaries.map(({ name, faces }) => [
      `MARKER_TAG= ${name}`,
      `MARKER_ELEMS= ${faces.shapes.length}`,
      listed(faces),
    ]),
    '',
  ]
    .flat(3)
    .join('\n');
}
