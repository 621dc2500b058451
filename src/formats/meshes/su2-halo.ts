/** Old versions of SU2 copied a layer of cells from one periodic side to beyond the other. This takes it off again. */
import {
  nodeCount,
  nodePosition,
  packElements,
  unpackElements,
  type Element,
  type Elements,
  type Mesh,
} from '../../mesh/mesh.ts';
import { graphOf, neighboursOf } from '../../mesh/graph.ts';
import { NodeSets } from '../../mesh/node-sets.ts';
import { shapes } from '../../mesh/shapes.ts';

/** The named boundaries still lie where they did, so the mesh is the largest region that they enclose. */
export function withoutHalo(mesh: Mesh): Mesh {
  const faces = new NodeSets(nodeCount(mesh), 2 * mesh.dimension - 2);
  for (const boundary of mesh.boundaries) for (const { nodes } of unpackElements(boundary.faces)) faces.add(nodes);
  const named = faces.count;
  const cells = unpackElements(mesh.cells);
  const facesOf = ({ shape, nodes }: Element): number[] =>
    shapes[shape].faces.map((face) => faces.add(face.map((k) => nodes[k])));
  const firstCell: number[] = [];
  const links: number[] = [];
  cells.forEach((cell, c) => {
    for (const face of facesOf(cell)) if (face >= named) links.push(c, (firstCell[face] ??= c));
  });
  const graph = graphOf(cells.length, links);
  const seen = new Set<number>();
  let largest = new Set<number>();
  for (const start of cells.keys()) {
    if (seen.has(start)) continue;
    const region = new Set([start]);
    for (const cell of region) for (const other of neighboursOf(graph, cell)) region.add(other);
    for (const cell of region) seen.add(cell);
    if (region.size > largest.size) largest = region;
  }

  const kept = cells.filter((_, c) => largest.has(c));
  const keptFaces = new Set(kept.flatMap(facesOf));
  const nodes = [...new Set(kept.flatMap((cell) => Array.from(cell.nodes)))].sort((a, b) => a - b);
  const numbers = new Map(nodes.map((node, i) => [node, i]));
  const renumbered = (elements: Element[]): Elements =>
    packElements(
      elements.map((element) => ({ ...element, nodes: Array.from(element.nodes, (node) => numbers.get(node)!) })),
    );
  return {
    dimension: mesh.dimension,
    coordinates: Float64Array.from(nodes.flatMap((node) => nodePosition(mesh, node))),
    cells: renumbered(kept),
    boundaries: mesh.boundaries.map(({ name, faces: all }) => ({
      name,
      faces: renumbered(unpackElements(all).filter((face) => keptFaces.has(faces.find(face.nodes)))),
    })),
  };
}
