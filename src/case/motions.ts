/** Blade motions from their keys, checked against the blade and the mesh. */
import { InputError, withPlace } from '../errors.ts';
import { readTable } from '../formats/table.ts';
import type { Blade } from '../mesh/blade.ts';
import { describeCell, signedVolumes } from '../mesh/cells.ts';
import { bladeInfluences, superpose, type BladeMotion } from '../mesh/deformation.ts';
import { distanceTo } from '../mesh/distance.ts';
import { formatPosition } from '../mesh/mesh.ts';
import { interpolateField, type VectorField } from '../mesh/radial-basis.ts';
import { minus, norm, scaled, type Vector } from '../physics/vector.ts';
import type { CaseRow, MeshMotion } from './case.ts';
import type { CaseDocument, KeyPath } from './document.ts';
import { besideCase } from './row-meshes.ts';
import type { PhaseSettings, ShapeSettings } from './schema.ts';

export const radiansPerDegree = Math.PI / 180;

/** In chords: how far a mode's points may lie outside the blade, and how far the blade may lie from all of them. */
const mostOffset = 0.02;
const mostUncovered = 0.25;

function isInside(blade: Blade, [x, y]: Vector): boolean {
  const crossed = blade.facets.filter(
    ([a, b]) => a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0]),
  );
  return crossed.length % 2 === 1;
}

function modeShapeField(file: string, scale: number, blade: Blade): VectorField {
  const rows = readTable(file, ['x', 'y', 'dx', 'dy']);
  const points = rows.map((row) => row.slice(0, 2));
  const chord = norm(minus(...blade.ends));
  const refuse = (what: string, point: Vector, gap: number, from: string): never => {
    throw new InputError(
      `${file}: the mode shape does not lie on the blade: ${what} ${formatPosition(point)} is ${gap.toPrecision(2)} m from ${from}. ` +
        `The blade runs from ${blade.ends.map(formatPosition).join(' to ')}. Give the points in metres, in the axes of the mesh.`,
    );
  };
  const toBlade = distanceTo(blade.facets, 2);
  for (const point of points)
    if (toBlade(point) > mostOffset * chord && !isInside(blade, point))
      refuse('its point', point, toBlade(point), 'the blade');
  const toPoints = distanceTo(
    points.map((point) => [point, point]),
    2,
  );
  for (const [corner] of blade.facets)
    if (toPoints(corner) > mostUncovered * chord) refuse('the blade at', corner, toPoints(corner), 'its nearest point');
  return interpolateField(
    points,
    rows.map((row) => scaled(scale, row.slice(2))),
    2 * chord,
  );
}

export function bladeMotion(
  document: CaseDocument,
  at: KeyPath,
  keys: ShapeSettings,
  blade: Blade | undefined,
): BladeMotion {
  const { pitching, plunging, modeShape, modeScale } = keys;
  if (!blade) document.fail(at, 'the row has no boundary of kind `blade` to move. Map one.');
  if (modeScale !== undefined && !modeShape)
    document.fail([...at, 'modeScale'], 'this has no effect without `modeShape`. Remove it.');
  const parts: { shape: VectorField; factor: (cosine: number) => number; slope: number }[] = [];
  const inProportion = { factor: (cosine: number) => cosine, slope: 1 };
  if (pitching) {
    const angle = pitching.amplitude * radiansPerDegree;
    const [x, y] = pitching.axis;
    parts.push(
      { shape: (point) => [point[1] - y, x - point[0]], factor: (cosine) => Math.sin(angle * cosine), slope: angle },
      { shape: (point) => minus(point, pitching.axis), factor: (cosine) => Math.cos(angle * cosine) - 1, slope: 0 },
    );
  }
  if (plunging) parts.push({ shape: () => [...plunging], ...inProportion });
  if (modeShape) {
    const shape = withPlace(document.place([...at, 'modeShape']), () =>
      modeShapeField(besideCase(document, modeShape), modeScale ?? 1, blade),
    );
    parts.push({ shape, ...inProportion });
  }
  if (parts.length === 0) document.fail(at, 'the motion has no shape. Give `pitching`, `plunging` or `modeShape`.');
  return {
    shapes: parts.map((part) => part.shape),
    factors: (angle) => parts.map((part) => part.factor(Math.cos(angle))),
    slopes: parts.map((part) => part.slope),
  };
}

export function meshMotion(row: Pick<CaseRow, 'passage' | 'kinds' | 'blade'>, motion: BladeMotion): MeshMotion {
  const { dual, periodicity } = row.passage;
  const fixed = [...row.kinds.keys()].filter((boundary) => !['blade', 'periodic'].includes(row.kinds[boundary]));
  return { ...motion, influences: bladeInfluences(dual, row.blade!, fixed, motion.shapes, periodicity) };
}

/** In radians, as given: not wrapped. */
export function interBladePhase(
  document: CaseDocument,
  at: KeyPath,
  keys: PhaseSettings,
  row: Pick<CaseRow, 'passage' | 'settings'>,
): number {
  const { interBladePhase: degrees, nodalDiameter } = keys;
  const { periodicity } = row.passage;
  if (degrees !== undefined && nodalDiameter !== undefined)
    document.fail(at, 'give `interBladePhase` or `nodalDiameter`, not both.');
  if (!periodicity && (degrees || nodalDiameter))
    document.fail(at, 'the row has no periodic faces, so there is no phase between blades. Remove it.');
  if (!nodalDiameter) return (degrees ?? 0) * radiansPerDegree;
  if (periodicity?.kind === 'annular') return nodalDiameter * periodicity.pitch;
  const blades =
    row.settings.blades ??
    document.fail(
      [...at, 'nodalDiameter'],
      'this needs the number of `blades` in the row. Give it, or `interBladePhase`.',
    );
  return (2 * Math.PI * nodalDiameter) / blades;
}

/** Refuses a vibration that the mesh cannot follow. */
export function checkAmplitude(
  place: string,
  { passage }: Pick<CaseRow, 'passage'>,
  motion: MeshMotion,
  phase: number,
): void {
  const { mesh, orientation } = passage.dual;
  const instants = phase === 0 ? 2 : 12;
  for (let instant = 0; instant < instants; instant++) {
    const angle = (2 * Math.PI * instant) / instants;
    const moved = superpose(
      motion.influences,
      (blade) => motion.factors(angle + blade * phase),
      mesh.coordinates.length,
    );
    const volumes = signedVolumes({ ...mesh, coordinates: moved.map((shift, i) => mesh.coordinates[i] + shift) });
    const cell = volumes.findIndex((volume, c) => !(volume * orientation[c] > 0));
    if (cell >= 0)
      throw new InputError(
        `${place}: this amplitude would invert ${describeCell(mesh, cell)}. Lower it, or leave more room between the blade and the other boundaries.`,
      );
  }
}
