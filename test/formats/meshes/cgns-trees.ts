/** CGNS trees in the forms that the standard allows. */
import type { CgnsNode } from '../../../src/formats/meshes/cgns-tree.ts';
import { nodeCount, Shape, unpackElements, type Element, type Mesh } from '../../../src/mesh/mesh.ts';
import { loadHdf5 } from '../../../src/solution/hdf5.ts';
import { eachNode, facesOf, saved, type Grid } from './files.ts';

export function node(
  name: string,
  label: string,
  data: string | number[] | Float64Array = [],
  children: CgnsNode[] = [],
): CgnsNode {
  const values =
    typeof data === 'string' ? new TextEncoder().encode(data) : Array.isArray(data) ? Int32Array.from(data) : data;
  return { name, label: `${label}_t`, data: values, children };
}

export const tree = (dimension: number, children: CgnsNode[]) =>
  node('', 'Root', [], [node('Base', 'CGNSBase', [dimension, dimension], children)]);

function zone(name: string, type: string, size: number[], axes: Float64Array[], children: CgnsNode[]) {
  const arrays = axes.map((values, d) => node(`Coordinate${'XYZ'[d]}`, 'DataArray', values));
  return node(name, 'Zone', size, [
    node('ZoneType', 'ZoneType', type),
    node('GridCoordinates', 'GridCoordinates', [], arrays),
    ...children,
  ]);
}

export function structuredZone(name: string, { size, at }: Grid, children: CgnsNode[] = []) {
  const axes = size.map((_, d) => Float64Array.from(eachNode(size, at), (point) => point[d]));
  return zone(name, 'Structured', [...size, ...size.map((n) => n - 1), ...size.map(() => 0)], axes, children);
}

export function condition(name: string, location: string, key: string, indices: number[], children: CgnsNode[] = []) {
  const label = key.endsWith('Range') ? 'IndexRange' : 'IndexArray';
  return node(name, 'BC', 'BCGeneral', [
    node('GridLocation', 'GridLocation', location),
    node(key, label, indices),
    ...children,
  ]);
}

function typed({ shape, nodes }: Element): number[] {
  const type = { 3: 3, 5: 5, 9: 7, 10: 10, 14: 12, 13: 14, 12: 17 }[shape];
  const order = shape === Shape.prism ? [0, 2, 1, 3, 5, 4] : Array.from(nodes, (_, k) => k);
  return [type, ...order.map((k) => nodes[k] + 1)];
}

export const unstructuredForms = ['sections', 'nodes of conditions', 'NGON', 'NGON before 4.0', 'NGON with parents'];

export function unstructuredZone(mesh: Mesh, form: string, name = 'Zone') {
  let last = 0;
  const section = (title: string, type: number, lists: number[][], others: CgnsNode[] = []) => {
    const isCounted = form === 'NGON before 4.0';
    const offsets = lists.reduce((starts, list) => [...starts, starts.at(-1)! + list.length], [0]);
    return node(
      title,
      'Elements',
      [type, 0],
      [
        node('ElementRange', 'IndexRange', [last + 1, (last += lists.length)]),
        node(
          'ElementConnectivity',
          'DataArray',
          lists.flatMap((list) => (isCounted ? [list.length, ...list] : list)),
        ),
        ...(isCounted ? [] : [node('ElementStartOffset', 'DataArray', offsets)]),
        ...others,
      ],
    );
  };
  const children: CgnsNode[] = [];
  const conditions: CgnsNode[] = [];
  if (form.startsWith('NGON')) {
    const groups = facesOf(mesh);
    const faces = groups.flatMap((group) => group.faces);
    const parents = [0, 1].flatMap((side) => faces.map(({ cells }) => cells[side] && cells[side] + faces.length));
    const hasParents = form.endsWith('parents');
    const polygons = faces.map(({ nodes }) => nodes.map((n) => n + 1));
    children.push(section('Faces', 22, polygons, hasParents ? [node('ParentElements', 'DataArray', parents)] : []));
    const polyhedra = Array.from(mesh.cells.shapes, (_, cell) =>
      faces.flatMap(({ cells }, f) => (cells[0] === cell + 1 ? [f + 1] : cells[1] === cell + 1 ? [-f - 1] : [])),
    );
    if (!hasParents) children.push(section('Cells', 23, polyhedra));
    for (const group of groups.slice(1))
      conditions.push(
        condition(
          group.name,
          'FaceCenter',
          'PointList',
          group.faces.map((face) => faces.indexOf(face) + 1),
        ),
      );
  } else {
    children.push(section('Cells', 20, unpackElements(mesh.cells).map(typed)));
    for (const { name: title, faces } of mesh.boundaries)
      if (form === 'sections') children.push(section(title, 20, unpackElements(faces).map(typed)));
      else
        conditions.push(
          condition(
            title,
            'Vertex',
            'PointList',
            [...new Set(faces.nodes)].map((n) => n + 1),
          ),
        );
  }
  const axes = Array.from({ length: mesh.dimension }, (_, d) =>
    mesh.coordinates.filter((_x, i) => i % mesh.dimension === d),
  );
  const size = [nodeCount(mesh), mesh.cells.shapes.length, 0];
  return zone(name, 'Unstructured', size, axes, [...children, node('ZoneBC', 'ZoneBC', [], conditions)]);
}

/** With 64-bit integers, as a library built for large meshes writes them. */
export async function savedAsHdf5(root: CgnsNode): Promise<string> {
  const path = saved('');
  const file = new (await loadHdf5()).library.File(path, 'w');
  const write = (parent, { name, label, data, children }: CgnsNode) => {
    const group = parent.create_group(name);
    group.create_attribute('label', label);
    const values = data instanceof Int32Array ? BigInt64Array.from(data, BigInt) : data;
    if (data.length > 0) group.create_dataset({ name: ' data', data: values });
    for (const child of children) write(group, child);
  };
  for (const child of root.children) write(file, child);
  file.close();
  return path;
}
