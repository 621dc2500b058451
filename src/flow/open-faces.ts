/** The axes, sizes and places of the faces that the flow crosses. */
import { nodePosition } from '../mesh/mesh.ts';
import { stationOf, type Station } from '../mesh/periodicity.ts';
import { combination, cross, dot, minus, norm, scaled } from '../physics/vector.ts';
import { sidewaysOf, spanFraction } from './meridian.ts';
import type { Passage } from './passage.ts';
import { openRoles, type OpenFaces, type OpenRole } from './problem.ts';

/** The pitchwise coordinate of `station`, counted on from `origin` without a jump. */
export function pitchwiseFrom(
  { periodicity }: Pick<Passage, 'periodicity'>,
  origin: number,
  { pitchwise }: Station,
): number {
  return periodicity?.kind === 'annular'
    ? pitchwise - 2 * Math.PI * Math.round((pitchwise - origin) / (2 * Math.PI))
    : pitchwise;
}

/** For each node of the planes: the greatest pitchwise extent of the faces around it. */
function faceWidths(passage: Passage): Map<string, number> {
  const { dual, periodicity, master, roles, planes } = passage;
  const widths = new Map<string, number>();
  dual.outwardFaces.forEach((faces, boundary) => {
    for (const face of roles[boundary] in planes ? faces : []) {
      const stations = face.map((node) => stationOf(periodicity, nodePosition(dual.mesh, node)));
      const positions = stations.map((station) => pitchwiseFrom(passage, stations[0].pitchwise, station));
      const width = Math.max(...positions) - Math.min(...positions);
      for (const key of face.map((node) => roles[boundary] + master[node]))
        widths.set(key, Math.max(width, widths.get(key) ?? 0));
    }
  });
  return widths;
}

/** `geometry` has each face's normal and grid flux. */
export function openFaces(
  passage: Passage,
  faces: [node: number, role: OpenRole][],
  geometry: Float64Array,
): OpenFaces {
  const { dual, periodicity, planes } = passage;
  const { dimension } = dual.mesh;
  const widths = faceWidths(passage);
  const [axes, spread, sizes, scales, spans]: number[][] = [[], [], [], [], []];
  faces.forEach(([node, role], face) => {
    const normal = [...geometry.subarray(face * (dimension + 1), face * (dimension + 1) + dimension)];
    const station = stationOf(periodicity, nodePosition(dual.mesh, node));
    const plane = planes[role];
    const isArc = plane && dimension === 2 && periodicity?.kind === 'annular';
    const area = isArc ? 2 * station.scale * Math.asin(norm(normal) / (2 * station.scale)) : norm(normal);
    const unit = scaled(1 / norm(normal), normal);
    const tangents = [sidewaysOf(unit, station.along)];
    if (dimension === 3) {
      const spanwise = cross(unit, tangents[0]);
      const towardsCasing = combination(plane ? minus(plane.casing, plane.hub) : [0, 1], station.meridianAxes);
      tangents.push(scaled(dot(spanwise, towardsCasing) < 0 ? -1 : 1, spanwise));
    }
    const outward = station.meridianAxes[1];
    if (isArc) axes.push(...scaled(Math.sign(dot(normal, outward)), outward), ...station.along);
    else axes.push(...unit, ...tangents.flat());
    spread.push(...normal, ...tangents.flatMap((tangent, t) => scaled(t === 0 ? area / station.scale : area, tangent)));
    sizes.push(area, plane && dimension === 2 ? 0 : geometry[face * (dimension + 1) + dimension] / area);
    scales.push(station.scale);
    spans.push(plane && dimension === 3 ? spanFraction(plane, station.meridian) : 0);
  });
  return {
    nodes: Int32Array.from(faces, ([node]) => node),
    roles: Int32Array.from(faces, ([, role]) => openRoles.indexOf(role)),
    axes: Float64Array.from(axes),
    spread: Float64Array.from(spread),
    sizes: Float64Array.from(sizes),
    scales: Float64Array.from(scales),
    spans: Float64Array.from(spans),
    widths: Float64Array.from(faces, ([node, role]) => widths.get(role + node) ?? 0),
  };
}
