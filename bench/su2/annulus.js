/** The radial stage's whole annulus as one SU2 mesh of two zones, from the project's two passages. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../process.js';

function readPassage(name) {
  const lines = readFileSync(join(root, 'meshes/radial-stage', `${name}.su2`), 'utf8').split('\n');
  const block = (at) =>
    lines.slice(at + 1, at + 1 + parseInt(lines[at].split('=')[1])).map((line) => line.trim().split(/\s+/).map(Number));
  const find = (start) => lines.findIndex((line) => line.startsWith(start));
  return {
    triangles: block(find('NELEM')).map((element) => element.slice(1, 4)),
    points: block(find('NPOIN')),
    boundary: (tag) => block(find(`MARKER_TAG= ${tag}`) + 1).map((element) => element.slice(1, 3)),
  };
}

function zone(name, blades, number) {
  const { triangles, points, boundary } = readPassage(name);
  const turned = ([x, y], pitches) => {
    const angle = (2 * Math.PI * pitches) / blades;
    return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
  };
  const [lower, upper] = ['lower', 'upper'].map((tag) => [...new Set(boundary(tag).flat())]);
  const partnerOf = (node) => {
    const [x, y] = turned(points[node], -1);
    return lower.find((other) => Math.hypot(points[other][0] - x, points[other][1] - y) < 1e-7);
  };
  const partners = new Map(upper.map((node) => [node, partnerOf(node)]));
  const own = [...points.keys()].filter((node) => !partners.has(node));
  const places = new Map(own.map((node, place) => [node, place]));
  const numberOf = (node, copy) =>
    partners.has(node) ? numberOf(partners.get(node), (copy + 1) % blades) : copy * own.length + places.get(node);
  const all = Array.from({ length: blades }, (_, copy) => copy);
  const listed = (type, elements, copies) =>
    copies.flatMap((copy) => elements.map((nodes) => [type, ...nodes.map((node) => numberOf(node, copy))].join(' ')));
  const markers = Object.entries({
    in: listed(3, boundary('inflow'), all),
    out: listed(3, boundary('outflow'), all),
    first: listed(3, boundary('blade'), [0]),
    others: listed(3, boundary('blade'), all.slice(1)),
  });
  return [
    [`IZONE= ${number}`, 'NDIME= 2', `NELEM= ${blades * triangles.length}`],
    listed(5, triangles, all),
    `NPOIN= ${blades * own.length}`,
    all.flatMap((copy) => own.map((node) => turned(points[node], copy).join(' '))),
    `NMARK= ${markers.length}`,
    markers.flatMap(([tag, faces]) => [`MARKER_TAG= ${name}_${tag}`, `MARKER_ELEMS= ${faces.length}`, ...faces]),
  ].flat();
}

export function annulusMesh() {
  return ['NZONE= 2', ...zone('stator', 12, 1), ...zone('rotor', 16, 2), ''].join('\n');
}
