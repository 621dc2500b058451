import type { Mesh } from '../mesh/mesh.ts';
import { boundaryAlong, frontSources, meshAround, planeMesh } from './assemble.ts';
import { growLayers } from './layers.ts';
import { periodicLine } from './periodic-line.ts';
import { between, cyclic, distance, nearestOnPath, type Point, shifted, simplified } from './plane.ts';
import { chordOf, type Section } from './section.ts';
import { SizeField, spreadAlong } from './size-field.ts';
import { wakeDirection, wakeSources } from './wake.ts';
import { type MeshSettings, scaledGrowth, wallNodes } from './wall.ts';

/** One pitch of a linear cascade between two planes x = const, in metres. */
export interface Passage {
  pitch: number;
  inlet: number;
  outlet: number;
}

/** At resolution 1. This many carry wakes and gusts through the whole passage. */
export const cellsInPitch = 32;
const growth = 0.18;

/** The passage round one blade. The boundaries are `blade`, `lower`, `outflow`, `upper` and `inflow`. */
export function meshPassage(section: Section, passage: Passage, settings: MeshSettings = {}): Mesh {
  const { pitch, inlet, outlet } = passage;
  const { resolution = 1 } = settings;
  const chord = chordOf(section);
  const line = periodicLine(section, pitch, inlet, outlet);
  const coarseLine = simplified(line, 2e-4 * chord);
  const sides = [coarseLine, shifted(coarseLine, 0, -pitch)];
  const clearance = (point: Point): number =>
    Math.min(point[0] - inlet, outlet - point[0], ...sides.map((side) => distance(point, nearestOnPath(side, point))));
  const largest = pitch / cellsInPitch;
  const around = { clearance, largest, pitch };
  const layers = growLayers(wallNodes(section, around, settings), around, settings);

  const field = new SizeField(scaledGrowth(growth, resolution), largest / resolution, pitch);
  field.add(frontSources(layers));
  const [first, spread] = settings.firstLayerHeight === undefined ? [0.01, 0.02] : [0.004, 0.008];
  const wakeLength = (outlet - section.trailingEdge[0]) / Math.max(0.1, Math.cos(wakeDirection(section)));
  field.add(wakeSources(section, wakeLength, (s) => (first * chord + spread * s) / resolution));

  const [inflowFaces, outflowFaces] = [inlet, outlet].map((x) => refinePlane(field, x, pitch, resolution));
  const upper = spreadAlong(line, (point) => field.at(point));
  const lower = shifted(upper, 0, -pitch);
  return meshAround(
    layers,
    [
      { name: 'lower', points: lower },
      { name: 'outflow', points: evenly(cyclic(lower, -1), cyclic(upper, -1), outflowFaces) },
      { name: 'upper', points: upper.toReversed() },
      { name: 'inflow', points: evenly(upper[0], lower[0], inflowFaces) },
    ],
    field,
  );
}

/** A passage without a blade: a regular grid of near squares, from y = `bottom` up. */
export function meshEmptyPassage({ pitch, inlet, outlet }: Passage, bottom: number, resolution = 1): Mesh {
  const rows = Math.ceil(cellsInPitch * resolution);
  const columns = Math.max(2, Math.ceil(((outlet - inlet) / pitch) * rows - 1e-9));
  const node = (i: number, j: number): number => i * (rows + 1) + j;
  const points: Point[] = [];
  const cells: number[][] = [];
  for (let i = 0; i <= columns; i++) {
    const x = i === columns ? outlet : inlet + ((outlet - inlet) * i) / columns;
    points.push(...evenly([x, bottom], [x, bottom + pitch], rows));
    for (let j = 0; j < rows && i < columns; j++)
      cells.push([node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)]);
  }
  const chain = (faces: number, at: (k: number) => number): number[] =>
    Array.from({ length: faces + 1 }, (_, k) => at(k));
  const chains = {
    lower: chain(columns, (i) => node(i, 0)),
    outflow: chain(rows, (j) => node(columns, j)),
    upper: chain(columns, (i) => node(columns - i, rows)),
    inflow: chain(rows, (j) => node(0, rows - j)),
  };
  return planeMesh(
    points,
    cells,
    Object.entries(chains).map(([name, nodes]) => boundaryAlong(name, nodes)),
  );
}

function evenly(from: Point, to: Point, faces: number): Point[] {
  return Array.from({ length: faces + 1 }, (_, k) => between(from, to, k / faces));
}

/** Chooses the number of equal faces on a plane from the smallest cells that reach it, and refines the field to match. */
function refinePlane(field: SizeField, x: number, pitch: number, resolution: number): number {
  const sizeAt = (point: Point): number => field.at(point);
  const least = spreadAlong(evenly([x, 0], [x, pitch], 1), sizeAt).reduce(
    (size, point) => Math.min(size, sizeAt(point)),
    Infinity,
  );
  const faces = Math.ceil(Math.max(cellsInPitch * resolution, pitch / (1.25 * least)));
  field.add(evenly([x, 0], [x, pitch], faces).map((at) => ({ at, size: pitch / faces })));
  return faces;
}
