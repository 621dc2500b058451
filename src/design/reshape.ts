/** A case whose blades have changed shape, on meshes that have followed them. */
import type { Case, CaseRow } from '../case/case.ts';
import { checkAmplitude } from '../case/motions.ts';
import { InputError } from '../errors.ts';
import { findBlade } from '../mesh/blade.ts';
import { signedVolumes } from '../mesh/cells.ts';
import { crossings, type Point } from '../mesher/plane.ts';
import { movedRow } from './moved-row.ts';
import { pointsOf } from './outline.ts';
import type { Shape } from './plan.ts';

function isTangled(before: CaseRow, after: CaseRow, { outline }: Shape): boolean {
  const { mesh, orientation } = after.passage.dual;
  if (signedVolumes(mesh).some((volume, cell) => !(volume * orientation[cell] > 0))) return true;
  const [were, are] = [before, after].map((row) => crossings(pointsOf(row, outline) as unknown as Point[]).length);
  if (are > were) return true;
  try {
    if (after.vibration) checkAmplitude(after.name, after, after.vibration, after.vibration.phase);
    return false;
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

function withNewSurface(row: CaseRow): CaseRow {
  const { dual, master, periodicity } = row.passage;
  const blade = row.blade!;
  const coordinates = { progress: blade.progress, span: blade.spanFraction };
  const { facets, section } = findBlade(dual, blade.boundaries, master, periodicity, coordinates);
  return { ...row, blade: { ...blade, facets, section } };
}

/** `shifts` has those of each shape's outline. None, if a cell turns inside out or a section crosses itself. */
export function shifted(loaded: Case, shapes: readonly Shape[], shifts: readonly Float64Array[]): Case | undefined {
  const rows = [...loaded.rows];
  for (const [s, shape] of shapes.entries()) {
    const row = rows[shape.row];
    const { coordinates } = row.passage.dual.mesh;
    const moved = shape.follower.follow(shifts[s]).map((shift, i) => coordinates[i] + shift);
    rows[shape.row] = withNewSurface(movedRow(row, moved));
    if (isTangled(row, rows[shape.row], shape)) return undefined;
  }
  return { ...loaded, rows };
}

/** `heights` has those of all bumps of all shapes, in chords. */
export function reshaped(loaded: Case, shapes: readonly Shape[], heights: readonly number[]): Case | undefined {
  const left = [...heights];
  const shifts = shapes.map(({ bumps }) => {
    const own = left.splice(0, bumps.length);
    return bumps[0].shifts.map((_, i) => bumps.reduce((sum, bump, b) => sum + own[b] * bump.shifts[i], 0));
  });
  return shifted(loaded, shapes, shifts);
}
