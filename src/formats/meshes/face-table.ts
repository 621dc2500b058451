/** Every face of a draft's cells, with the cell on each side and the group that has it. */
import { IntegerList } from '../../mesh/lists.ts';
import { elementNodes, type Elements } from '../../mesh/mesh.ts';
import { NodeSets } from '../../mesh/node-sets.ts';
import { shapes } from '../../mesh/shapes.ts';
import { standings, type Draft, type FaceGroup } from './draft.ts';

export class FaceTable {
  /** The second cell of each face, or -1 on the surface. */
  readonly neighbours: Int32Array;
  /** 8 times the first cell, plus the face's number within it. */
  private readonly owners: Int32Array;
  private readonly sets: NodeSets;
  private readonly cells: Elements;

  constructor({ cells, coordinates, dimension }: Pick<Draft, 'cells' | 'coordinates' | 'dimension'>) {
    this.cells = cells;
    this.sets = new NodeSets(coordinates.length / 3, 2 * dimension - 2);
    const [owners, neighbours] = [new IntegerList(), new IntegerList()];
    const scratch = [0, 1, 2, 3, 4].map((length) => Array<number>(length).fill(0));
    for (let cell = 0; cell < cells.shapes.length; cell++) {
      const { faces } = shapes[cells.shapes[cell]];
      for (let side = 0; side < faces.length; side++) {
        const nodes = scratch[faces[side].length];
        for (let k = 0; k < nodes.length; k++) nodes[k] = cells.nodes[cells.offsets[cell] + faces[side][k]];
        const face = this.sets.add(nodes);
        if (face < owners.length) neighbours.values[face] = cell;
        else {
          owners.push(8 * cell + side);
          neighbours.push(-1);
        }
      }
    }
    this.owners = owners.values.subarray(0, owners.length);
    this.neighbours = neighbours.values.subarray(0, owners.length);
  }

  owner(face: number): number {
    return this.owners[face] >> 3;
  }

  /** Outward from the owner, if its volume is positive. */
  nodes(face: number): number[] {
    const { cells } = this;
    const cell = this.owner(face);
    return shapes[cells.shapes[cell]].faces[this.owners[face] & 7].map((k) => cells.nodes[cells.offsets[cell] + k]);
  }

  surface(): number[] {
    const faces: number[] = [];
    this.neighbours.forEach((cell, face) => cell < 0 && faces.push(face));
    return faces;
  }

  /** The group of each face, or -1. Of two groups of one standing the smaller has it, as it says more. */
  claims(groups: readonly FaceGroup[]): Int32Array {
    const claims = new Int32Array(this.neighbours.length).fill(-1);
    const rank = (g: number): number => standings.indexOf(groups[g].standing);
    const order = [...groups.keys()].sort(
      (a, b) => rank(a) - rank(b) || groups[a].faces.length - groups[b].faces.length,
    );
    for (const g of order) {
      const faces = groups[g].faces.toElements();
      for (let e = 0; e < faces.shapes.length; e++) {
        const face = this.sets.find(elementNodes(faces, e));
        if (face >= 0 && claims[face] < 0) claims[face] = g;
      }
    }
    return claims;
  }
}
