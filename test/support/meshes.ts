/** Small meshes whose every node is known. */
import { packElements, Shape, type Element, type Mesh } from '../../src/mesh/mesh.ts';
import { listOf } from './numbers.ts';

export interface PassageShape {
  /** The x, or the radius, of the inflow and the outflow. */
  from: number;
  to: number;
  /** Metres along y; or give `blades` for an annular row. */
  pitch?: number;
  blades?: number;
  cells?: [along: number, across: number];
  /** In pitches. */
  offset?: number;
  /** A lens over the middle half of the row. Its thickness and the rise of its trailing edge are in pitches. */
  blade?: { thickness: number; rise: number };
  /** The grid line, counted from the blade, that the periodic faces follow. 0 lies between two half blades. */
  seam?: number;
}

/** A sheared grid of quadrilaterals and triangles. Every seam gives the same cells. */
export function passageMesh(shape: PassageShape): Mesh {
  const { from, to, blades, blade, offset = 0, cells: [along, across] = [16, 8] } = shape;
  const { pitch = (2 * Math.PI) / blades!, seam = across / 2 } = shape;
  const chordwise = (i: number) => Math.min(1, Math.max(0, (2 * i) / along - 0.5));
  const thicknessAt = (i: number) => 4 * (blade?.thickness ?? 0) * chordwise(i) * (1 - chordwise(i));
  const coordinates: number[] = [];
  const numbers = new Map<string, number>();
  /** Line j of the passage above the blade (side 0) or of the one below it (side -1). */
  const node = (i: number, j: number, side: number): number => {
    if (side < 0 && j === across && thicknessAt(i) === 0) return node(i, 0, 0);
    const key = [i, j, side].join();
    if (numbers.has(key)) return numbers.get(key)!;
    const wobble = Math.sin((2 * Math.PI * j) / across) * Math.sin((Math.PI * i) / along);
    const m = from + ((to - from) * (i + 0.2 * wobble)) / along;
    const camber = (blade?.rise ?? 0) * chordwise(i) ** 2;
    const fraction = (j + 0.15 * Math.sin((2 * Math.PI * j) / across)) / across;
    const y = pitch * (offset + side + camber + thicknessAt(i) / 2 + fraction * (1 - thicknessAt(i)));
    coordinates.push(...(blades ? [m * Math.cos(y), m * Math.sin(y)] : [m, y]));
    numbers.set(key, numbers.size);
    return numbers.size - 1;
  };

  const cells: Element[] = [];
  const faces: Record<string, number[][]> = { inflow: [], outflow: [], lower: [], upper: [], blade: [] };
  for (let j = 0; j < across; j++) {
    const side = seam > 0 && j >= seam ? -1 : 0;
    for (let i = 0; i < along; i++) {
      const [a, b, c, d] = [node(i, j, side), node(i + 1, j, side), node(i + 1, j + 1, side), node(i, j + 1, side)];
      if ((i + 2 * j) % 5) cells.push({ shape: Shape.quadrilateral, nodes: [a, b, c, d] });
      else cells.push({ shape: Shape.triangle, nodes: [a, b, c] }, { shape: Shape.triangle, nodes: [a, c, d] });
      const onBlade = thicknessAt(i + 0.5) > 0;
      if (i === 0) faces.inflow.push([d, a]);
      if (i === along - 1) faces.outflow.push([b, c]);
      if (j === 0 && onBlade) faces.blade.push([a, b]);
      else if (j === seam) faces.lower.push([a, b]);
      if (j === across - 1 && onBlade) faces.blade.push([c, d]);
      else if (j === (seam || across) - 1) faces.upper.push([c, d]);
    }
  }
  return {
    dimension: 2,
    coordinates: Float64Array.from(coordinates),
    cells: packElements(cells),
    boundaries: Object.entries(faces)
      .filter(([, list]) => list.length)
      .map(([name, list]) => ({ name, faces: packElements(list.map((nodes) => ({ shape: Shape.line, nodes }))) })),
  };
}

const cubeCorners = ['000', '100', '110', '010', '001', '101', '111', '011'].map((digits) => [...digits].map(Number));
/** Corner 8 is the centre of the cube. */
const cubeSplits = {
  hexahedron: ['01234567'],
  prism: ['021465', '032476'],
  pyramid: ['01238', '76548', '04518', '15628', '26738', '37408'],
  tetrahedron: ['0126', '0236', '0376', '0746', '0456', '0516'],
};
export const solidShapes = Object.keys(cubeSplits) as (keyof typeof cubeSplits)[];

/** The unit cube in 27 smaller ones, each split into one shape, with the inner nodes moved by `jitter`. */
export function cubeMesh(name: keyof typeof cubeSplits, faceLists: number[][], jitter: () => number): Mesh {
  const coordinates: number[] = [];
  const numbers = new Map<string, number>();
  const node = (point: number[]) => {
    if (!numbers.has(point.join())) {
      numbers.set(point.join(), numbers.size);
      const inner = point.every((x) => x > 0 && x < 3);
      coordinates.push(...point.map((x) => (x + (inner ? jitter() : 0)) / 3));
    }
    return numbers.get(point.join())!;
  };
  const cells = listOf(27, (n) => [n % 3, Math.floor(n / 3) % 3, Math.floor(n / 9)]).flatMap((origin) =>
    cubeSplits[name].map((corners) => ({
      shape: Shape[name],
      nodes: [...corners].map((c) => node(origin.map((x, d) => x + (cubeCorners[Number(c)]?.[d] ?? 0.5)))),
    })),
  );
  const outer = cells
    .flatMap(({ nodes }) => faceLists.map((face) => face.map((corner) => nodes[corner])))
    .filter((nodes) => [0, 1, 2].some((d) => [0, 1].some((x) => nodes.every((n) => coordinates[3 * n + d] === x))))
    .map((nodes) => ({ shape: nodes.length === 3 ? Shape.triangle : Shape.quadrilateral, nodes }));
  return {
    dimension: 3,
    coordinates: Float64Array.from(coordinates),
    cells: packElements(cells),
    boundaries: [{ name: 'outside', faces: packElements(outer) }],
  };
}
