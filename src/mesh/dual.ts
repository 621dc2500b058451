/** The edges and boundary faces of the median dual, with the checks that make it well defined. */
import { InputError } from '../errors.ts';
import { centroid, invertedCell, orientations } from './cells.ts';
import { IntegerList } from './lists.ts';
import { elementNodes, formatPosition, nodeCount, nodePosition, type Mesh } from './mesh.ts';
import { NodeSets } from './node-sets.ts';
import { shapes } from './shapes.ts';

export interface Dual {
  mesh: Mesh;
  orientation: Int8Array;
  /** Two nodes each, the lower first. */
  edges: Int32Array;
  /** The edge of each side of each face of each cell, in the order of `eachCellFace`. */
  sideEdges: Int32Array;
  /** For each boundary, its faces' nodes, turned so that their normals point out. */
  outwardFaces: number[][][];
  /** A dual face is a node's share of one boundary: node, then boundary. */
  faces: Int32Array;
}

/** `nodes` runs counter-clockwise seen from outside the cell, and is reused between calls. */
export function eachCellFace(mesh: Mesh, orientation: Int8Array, visit: (cell: number, nodes: number[]) => void): void {
  const scratch = [0, 1, 2, 3, 4].map((length) => Array<number>(length).fill(0));
  const { shapes: cellShapes, offsets, nodes } = mesh.cells;
  for (let cell = 0; cell < cellShapes.length; cell++)
    for (const face of shapes[cellShapes[cell]].faces) {
      const corners = scratch[face.length];
      for (let k = 0; k < face.length; k++)
        corners[k] = nodes[offsets[cell] + face[orientation[cell] > 0 ? k : face.length - 1 - k]];
      visit(cell, corners);
    }
}

/** A face of a plane cell is its own one side. */
export function sideCount(face: readonly number[]): number {
  return face.length === 2 ? 1 : face.length;
}

/** Changes when a face is listed the other way round. */
function sense(nodes: readonly number[]): number {
  if (nodes.length === 2) return Number(nodes[0] < nodes[1]);
  const lowest = nodes.indexOf(Math.min(...nodes));
  return Number(nodes[(lowest + 1) % nodes.length] < nodes[(lowest + nodes.length - 1) % nodes.length]);
}

export function buildDual(mesh: Mesh): Dual {
  const orientation = orientations(mesh);
  const edges = new NodeSets(nodeCount(mesh), 2);
  const faces = new NodeSets(nodeCount(mesh), 2 * mesh.dimension - 2);
  const sideEdges = new IntegerList();
  const senses = new IntegerList();
  const uses = new IntegerList();
  eachCellFace(mesh, orientation, (cell, nodes) => {
    for (let k = 0; k < sideCount(nodes); k++) sideEdges.push(edges.add([nodes[k], nodes[(k + 1) % nodes.length]]));
    const face = faces.add(nodes);
    if (face === uses.length) {
      uses.push(1);
      senses.push(sense(nodes));
    } else if (++uses.values[face] > 2 || senses.values[face] === sense(nodes))
      throw invertedCell(mesh, cell, 'it overlaps a neighbour');
  });

  const dualFaces: number[] = [];
  const outwardFaces = mesh.boundaries.map(({ name, faces: elements }, boundary) => {
    const outward = Array.from(elements.shapes, (_, e) => {
      const nodes = [...elementNodes(elements, e)];
      const face = faces.find(nodes);
      if (face < 0 || uses.values[face]-- !== 1) {
        const fault = face >= 0 && uses.values[face] < 0 ? 'is listed twice' : 'is not on the surface of the mesh';
        const place = formatPosition(centroid(mesh, nodes));
        throw new InputError(`the face of boundary "${name}" at ${place} ${fault}. Remove it from that boundary.`);
      }
      return sense(nodes) === senses.values[face] ? nodes : nodes.reverse();
    });
    for (const node of new Set(outward.flat())) dualFaces.push(node, boundary);
    return outward;
  });
  const open = uses.values.indexOf(1);
  if (open >= 0) {
    const place = formatPosition(nodePosition(mesh, faces.members.values[open * (2 * mesh.dimension - 2)]));
    throw new InputError(`the surface of the mesh at ${place} belongs to no boundary. Put every outer face in one.`);
  }
  return {
    mesh,
    orientation,
    edges: edges.members.toArray(),
    sideEdges: sideEdges.toArray(),
    outwardFaces,
    faces: Int32Array.from(dualFaces),
  };
}
