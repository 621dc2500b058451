/** Small cases, written to a folder that goes when the test file ends. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { stringify } from 'yaml';
import { formatSu2 } from '../../src/formats/su2.ts';
import { loadCase, solve, type Solution, type SolveOptions } from '../../src/index.ts';
import type { Mesh } from '../../src/mesh/mesh.ts';
import { usualBoundaries } from '../../validation/spatial/on-meshes.ts';
import { passageMesh, type PassageShape } from './meshes.ts';

export type RowKeys = { mesh?: Mesh | string; [key: string]: unknown };
export type CaseKeys = { rows: RowKeys[]; [key: string]: unknown };

const scratch = mkdtempSync(join(tmpdir(), 'phaselag-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

export function newFolder(): string {
  return mkdtempSync(join(scratch, 'case-'));
}

export const inlet = { totalPressure: 101325, totalTemperature: 288.15 };

/** Writes the case beside its meshes, with their boundaries mapped unless a row maps them. Gives its path. */
export function writeCase(keys: CaseKeys, files: Record<string, string> = {}): string {
  const folder = newFolder();
  const rows = keys.rows.map(({ mesh, ...row }, r) => {
    if (typeof mesh !== 'object') return { mesh, ...row };
    writeFileSync(join(folder, `row${r}.su2`), formatSu2(mesh));
    const boundaries = usualBoundaries(mesh, r, keys.rows.length);
    return { mesh: `row${r}.su2`, boundaries, ...row };
  });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  writeFileSync(join(folder, 'case.yaml'), stringify({ ...keys, rows }));
  return join(folder, 'case.yaml');
}

/** Solves on one thread unless told otherwise, and insists on convergence. */
export async function solved(keys: CaseKeys | string, options: SolveOptions = {}): Promise<Solution> {
  const solution = await solve(loadCase(typeof keys === 'string' ? keys : writeCase(keys)), { threads: 1, ...options });
  expect(solution.summary.status).toBe('converged');
  return solution;
}

export const vane = { from: 0, to: 0.2, pitch: 0.09, blade: { thickness: 0.1, rise: 0.2 } };
export const rotorBlade = { from: 0.2, to: 0.4, pitch: 0.06, blade: { thickness: 0.1, rise: -0.25 } };

/** Two vanes to three blades, in a linear cascade. */
export function linearStage(keys: object = {}, shapes: Partial<PassageShape>[] = []): CaseKeys {
  return {
    harmonics: 2,
    inlet,
    outlet: { staticPressure: 90000 },
    rows: [
      { name: 'stator', mesh: passageMesh({ ...vane, ...shapes[0] }) },
      { name: 'rotor', speed: 50, mesh: passageMesh({ ...rotorBlade, ...shapes[1] }) },
    ],
    ...keys,
  };
}

/** 12 vanes and 16 blades, with the flow running inwards. */
export function annularStage(keys: object = {}, shapes: Partial<PassageShape>[] = []): CaseKeys {
  const stator = { from: 0.3, to: 0.22, blades: 12, blade: { thickness: 0.04, rise: 0.05 }, ...shapes[0] };
  const rotor = { from: 0.22, to: 0.15, blades: 16, blade: { thickness: 0.05, rise: -0.1 }, ...shapes[1] };
  return linearStage({
    rows: [
      { name: 'stator', blades: 12, mesh: passageMesh(stator) },
      { name: 'rotor', blades: 16, rpm: 1500, mesh: passageMesh(rotor) },
    ],
    ...keys,
  });
}

/** One row of vanes. */
export function cascade(row: RowKeys = {}, keys: object = {}, shape: Partial<PassageShape> = {}): CaseKeys {
  return linearStage({ rows: [{ name: 'vane', mesh: passageMesh({ ...vane, ...shape }), ...row }], ...keys });
}

/** The forces on a row's blade, [re, im] for each frequency: of the mean alone, or of all but the mean. */
export function forcesOf({ summary }: Solution, r: number, part: 'mean' | 'unsteady'): number[] {
  const { forceX, forceY } = summary.rows[r].loads;
  return [forceX, forceY].flatMap((load) => (part === 'mean' ? load[0] : load.slice(1).flat()));
}
