/** Small stored solutions of each kind, and the command on them without a new process. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { inject, vi } from 'vitest';
import type { ExportFlags } from '../../src/cli/export-flags.ts';
import exportSolution from '../../src/cli/export.ts';
import { openSolution, saveSolution } from '../../src/index.ts';
import { meshAroundNose } from '../../validation/layers/ogives.ts';
import { extruded, mapped } from '../../validation/spatial/meshes.ts';
import { annularStage, cascade, newFolder, solved, vane, type CaseKeys } from '../support/cases.ts';
import { passageMesh } from '../support/meshes.ts';

const loose = { numerics: { tolerance: 1e-5 } };
const plunging = { frequency: 300, plunging: [0, 0.001], interBladePhase: 90 };
const flat = passageMesh({ ...vane, cells: [12, 4] });
export const cone = (x: number) => x * Math.tan(Math.PI / 9);

/** 20 vanes about x, on a cone. */
export function ontoCone([x, y, span]: number[]): number[] {
  const [radius, angle] = [0.26 + 0.1 * x + span, (y * 2 * Math.PI) / (20 * vane.pitch)];
  return [x, radius * Math.cos(angle), radius * Math.sin(angle)];
}

export const cases = {
  annular: () => annularStage({ harmonics: 3, ...loose }, [{ cells: [12, 12] }, { cells: [12, 12] }]),
  /** Between two half blades. */
  vibrating: () => cascade({ vibration: plunging }, { harmonics: 1, ...loose }, { seam: 0 }),
  marched: () =>
    cascade(
      { vibration: { ...plunging, interBladePhase: 180 } },
      { method: 'time-marching', harmonics: 1, timeMarching: { stepsPerPeriod: 8, tolerance: 0.2 } },
      { cells: [8, 4] },
    ),
  solid: () =>
    cascade(
      {
        blades: 20,
        mesh: mapped(extruded(flat, [0, 0.02, 0.04, 0.06]), ontoCone),
        vibration: { ...plunging, plunging: [0, 0, 0.001] },
      },
      { harmonics: 1, ...loose },
    ),
  streamSurface: () =>
    cascade(
      { blades: 20, rpm: 500, mesh: flat },
      {
        method: 'steady',
        streamSurface: [
          [0, 0.3, 0.05],
          [0.2, 0.3, 0.05],
        ],
        ...loose,
      },
    ),
  axisymmetric: () => ({
    method: 'steady',
    axisymmetric: true,
    freestream: { mach: 2 },
    numerics: { tolerance: 1e-3 },
    rows: [{ mesh: meshAroundNose(cone, 0.5), boundaries: { axis: 'symmetry', body: 'blade', far: 'farfield' } }],
  }),
} satisfies Record<string, () => CaseKeys>;

/** Solved once for all test files. */
export async function stored(kind: string) {
  const path = join(inject('solutionsFolder'), `${kind}.h5`);
  if (!existsSync(path)) await saveSolution(await solved(cases[kind]()), path);
  return { solution: await openSolution(path), path };
}

/** What `export --json` prints. */
export async function exported(path: string, flags: ExportFlags) {
  const [stdout, stderr] = [process.stdout, process.stderr].map((to) => vi.spyOn(to, 'write').mockReturnValue(true));
  try {
    await exportSolution(path, { out: newFolder(), ...flags, json: true });
    return JSON.parse(stdout.mock.calls.at(-1)![0] as string);
  } finally {
    for (const spy of [stdout, stderr]) spy.mockRestore();
  }
}
