import { readText } from '../formats/text.ts';
import { findBlade } from '../mesh/blade.ts';
import { wrapAngle } from '../spectral/harmonics.ts';
import type { Case, CaseRow } from './case.ts';
import { CaseDocument } from './document.ts';
import { inletPatterns, shaftSpeed } from './inlet-patterns.ts';
import { bladeMotion, checkAmplitude, interBladePhase, meshMotion } from './motions.ts';
import { buildPassages } from './passages.ts';
import { loadRowMeshes, type RowMesh } from './row-meshes.ts';
import type { Settings } from './schema.ts';
import { parseSettings } from './settings.ts';

export interface LoadOptions {
  /** Values that replace the file's, by key path, such as `{ 'rows.rotor.rpm': 6500 }`. Null removes a key. */
  set?: Readonly<Record<string, unknown>>;
}

function checkConditions(document: CaseDocument, settings: Settings, meshes: readonly RowMesh[]): void {
  for (const [kind, key] of [
    ['inlet', 'inlet'],
    ['outlet', 'outlet'],
    ['farfield', 'freestream'],
  ] as const) {
    const r = meshes.findIndex(({ kinds }) => kinds.includes(kind));
    if (r >= 0 && !settings[key])
      document.fail(['rows', r], `a boundary is of kind \`${kind}\`, but the case has no \`${key}\`. Add that key.`);
    // A free stream also gives the start and the reference values.
    if (r < 0 && settings[key] && key !== 'freestream')
      document.fail([key], `no boundary is of kind \`${kind}\`. Map one to it, or remove this key.`);
  }
  if (!settings.freestream && !(settings.inlet && settings.outlet))
    document.fail(
      [],
      'nothing drives the flow. Give `inlet` and `outlet`, or `freestream`, and map boundaries to them.',
    );
  if (meshes.length > 1)
    meshes.forEach(({ kinds }, r) => {
      if (kinds.includes('inlet') !== (r === 0) || kinds.includes('outlet') !== (r === meshes.length - 1))
        document.fail(
          ['rows', r],
          'the inlet belongs to the first row and the outlet to the last. List the rows in the order of the flow, and map the boundaries between them to `interface`.',
        );
    });
  for (const key of ['k2', 'k4'] as const)
    if (settings.numerics[key] !== undefined && settings.numerics.flux === 'roe')
      document.fail(['numerics', key], 'this has no effect on `flux: roe`. Remove it, or set `flux: jst`.');
}

function withMotions(document: CaseDocument, r: number, row: CaseRow): CaseRow {
  const modes = (row.settings.modes ?? []).map((mode, m) =>
    bladeMotion(document, ['rows', r, 'modes', m], mode, row.blade),
  );
  const keys = row.settings.vibration;
  if (!keys) return { ...row, modes };
  const at = ['rows', r, 'vibration'];
  if ((keys.frequency === undefined) === (keys.reducedFrequency === undefined))
    document.fail(at, 'give either `frequency` or `reducedFrequency`.');
  const phase = wrapAngle(interBladePhase(document, at, keys, row));
  const motion = meshMotion(row, bladeMotion(document, at, keys, row.blade));
  checkAmplitude(document.place(at), row, motion, phase);
  return { ...row, modes, vibration: { ...motion, phase } };
}

/** Reads a case and its meshes, and checks them. Throws `InputError` on anything that the user has to mend. */
export function loadCase(path: string, options: LoadOptions = {}): Case {
  const text = readText(path);
  const document = new CaseDocument(path, text, options.set ?? {});
  const settings = parseSettings(document);
  const names = settings.rows.map((row, r) => row.name ?? `row ${r + 1}`);
  names.forEach((name, r) => {
    if (names.indexOf(name) < r) document.fail(['rows', r, 'name'], `two rows are named "${name}". Rename one.`);
  });
  const meshes = loadRowMeshes(document, settings);
  const passages = buildPassages(document, settings, meshes);
  checkConditions(document, settings, meshes);
  const rows = passages.map((passage, r) => {
    const { kinds } = meshes[r];
    const blades = [...kinds.keys()].filter((boundary) => kinds[boundary] === 'blade');
    return withMotions(document, r, {
      name: names[r],
      settings: settings.rows[r],
      passage,
      kinds,
      kinematics: { pitch: passage.periodicity?.pitch ?? 0, speed: shaftSpeed(settings.rows[r]) },
      blade: blades.length ? findBlade(passage.dual, blades, passage.master, passage.periodicity) : undefined,
      modes: [],
    });
  });
  return { path, settings, text, document, rows, patterns: inletPatterns(document, settings.inlet, rows[0]) };
}
