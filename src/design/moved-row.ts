import type { CaseRow } from '../case/case.ts';
import { movedInfluences } from '../mesh/deformation.ts';

/** The row with its nodes elsewhere. Its `blade` is the old one, so that chord and centre of moments are held. */
export function movedRow(row: CaseRow, coordinates: Float64Array): CaseRow {
  const { dual } = row.passage;
  const passage = { ...row.passage, dual: { ...dual, mesh: { ...dual.mesh, coordinates } } };
  const { vibration } = row;
  return {
    ...row,
    passage,
    vibration: vibration && {
      ...vibration,
      influences: movedInfluences(passage, vibration.influences, vibration.shapes),
    },
  };
}
