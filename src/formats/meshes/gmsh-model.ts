/** The nodes, elements and groups of a Gmsh file, whatever its version. */
import { ElementList, IntegerList } from '../../mesh/lists.ts';
import { elementNodes, Shape } from '../../mesh/mesh.ts';
import { shapes } from '../../mesh/shapes.ts';
import { mirror, type Draft, type FaceGroup } from './draft.ts';
import { highOrderNote } from './element-types.ts';
import { checkLimit, copyAgain, type Fail } from './limits.ts';

const mostGroupsOfElement = 64;

/** Shared by elements that follow each other. */
export interface Tags {
  entity: number;
  physicals: number[];
}

interface Layer {
  elements: ElementList;
  /** For each element, a place in `GmshModel.tags`. */
  tags: IntegerList;
}

/** From a node's tag to its place, or -1. Tags may have gaps of any size. */
function tagIndex(tags: Float64Array): (tag: number) => number {
  const largest = tags.reduce((a, b) => Math.max(a, b), 0);
  if (largest <= 4 * tags.length) {
    const places = new Int32Array(largest + 1).fill(-1);
    tags.forEach((tag, node) => (places[tag] = node));
    return (tag) => places[tag] ?? -1;
  }
  const order = new Int32Array(tags.length).map((_, node) => node).sort((a, b) => tags[a] - tags[b]);
  return (tag) => {
    let [low, high] = [0, order.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (tags[order[middle]] < tag) low = middle + 1;
      else high = middle;
    }
    return tags[order[low]] === tag ? order[low] : -1;
  };
}

export class GmshModel {
  /** By dimension and tag, as in "2 7". */
  readonly names = new Map<string, string>();
  isHighOrder = false;
  private coordinates: Float64Array = new Float64Array();
  private placeOf = tagIndex(new Float64Array());
  private readonly tags: Tags[] = [];
  private readonly layers = [0, 1, 2, 3].map((): Layer => ({ elements: new ElementList(), tags: new IntegerList() }));
  private readonly corners = new Int32Array(8);
  private readonly previous = new Int32Array(8);
  private previousShape = 0;

  constructor(private readonly fail: Fail) {}

  setNodes(tags: Float64Array, coordinates: Float64Array): void {
    if (this.coordinates.length > 0) this.fail('there is a second $Nodes section. Save the mesh again with Gmsh');
    this.coordinates = coordinates;
    this.placeOf = tagIndex(tags);
  }

  add(shape: number, nodeTags: ArrayLike<number>, tags: Tags): void {
    const { nodes: count, dimension } = shapes[shape];
    const { corners, previous } = this;
    let isRepeat = shape === this.previousShape;
    for (let k = 0; k < count; k++) {
      corners[k] = this.placeOf(nodeTags[k]);
      if (corners[k] < 0)
        this.fail(`an element uses node ${nodeTags[k]}, which is not in $Nodes. The file is damaged: ${copyAgain}`);
      isRepeat &&= corners[k] === previous[k];
      previous[k] = corners[k];
    }
    this.previousShape = shape;
    // Version 2 writes an element once for each physical group that it is in.
    if (isRepeat) return this.addToLast(this.layers[dimension], tags);
    if (shape === Shape.prism) mirror(shape, corners);
    if (tags !== this.tags.at(-1)) this.tags.push(tags);
    this.layers[dimension].elements.add(shape, corners, count);
    this.layers[dimension].tags.push(this.tags.length - 1);
  }

  toDraft(): Draft {
    const dimension = this.layers[3].elements.length > 0 ? 3 : 2;
    const { elements, tags } = this.layers[dimension];
    const partNumbers = new Map<number | undefined, number>();
    const parts = tags.toArray().map((t) => {
      const [physical] = this.tags[t].physicals;
      if (!partNumbers.has(physical)) partNumbers.set(physical, partNumbers.size);
      return partNumbers.get(physical)!;
    });
    return {
      dimension,
      coordinates: this.coordinates,
      cells: elements.toElements(),
      parts,
      partNames: [...partNumbers.keys()].map((physical) => this.names.get(`${dimension} ${physical}`)),
      groups: this.faceGroups(dimension - 1),
      notes: this.isHighOrder ? [highOrderNote] : [],
    };
  }

  private addToLast(layer: Layer, { entity, physicals }: Tags): void {
    const all = [...this.tags.at(-1)!.physicals, ...physicals].slice(0, mostGroupsOfElement);
    layer.tags.values[layer.tags.length - 1] = this.tags.push({ entity, physicals: all }) - 1;
  }

  /** A face in no physical group is named after its curve or surface. */
  private faceGroups(dimension: number): FaceGroup[] {
    const groups = new Map<string, FaceGroup>();
    const groupNamed = (name: string, standing: FaceGroup['standing']): FaceGroup => {
      if (!groups.has(name)) groups.set(name, { name, standing, faces: new ElementList() });
      checkLimit(groups.size, 'groups', this.fail);
      return groups.get(name)!;
    };
    const faces = this.layers[dimension].elements.toElements();
    faces.shapes.forEach((shape, e) => {
      const { entity, physicals } = this.tags[this.layers[dimension].tags.values[e]];
      const own = physicals.map((tag) =>
        groupNamed(this.names.get(`${dimension} ${tag}`) || `group-${tag}`, 'condition'),
      );
      if (own.length === 0) own.push(groupNamed(`${dimension === 1 ? 'curve' : 'surface'}-${entity}`, 'label'));
      for (const group of own) group.faces.add(shape, elementNodes(faces, e));
    });
    return [...groups.values()];
  }
}
