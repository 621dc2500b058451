/** Solves on meshes that a case has made itself. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatSu2 } from '../../src/formats/su2.ts';
import type { Mesh } from '../../src/mesh/mesh.ts';
import type { Solution } from '../../src/solution/solution.ts';
import type { Overrides, Trial } from '../trial.ts';

export type MeshedRow = Overrides & { mesh: Mesh };

/** The kinds of the boundaries of row `r` of `count`, from their usual names. */
export function usualBoundaries({ boundaries }: Mesh, r: number, count: number): Record<string, string> {
  const kinds: Record<string, string> = {
    inflow: r === 0 ? 'inlet' : 'interface',
    outflow: r === count - 1 ? 'outlet' : 'interface',
    blade: 'blade',
    hub: 'wall',
    casing: 'wall',
  };
  return Object.fromEntries(boundaries.map(({ name }) => [name, kinds[name] ?? 'periodic']));
}

/** `rows` replace those of the case file. */
export async function solveOn(trial: Trial, file: string, rows: MeshedRow[], set: Overrides): Promise<Solution> {
  const folder = mkdtempSync(join(tmpdir(), 'phaselag-'));
  try {
    const written = rows.map((row, r) => {
      const mesh = join(folder, `${r}.su2`);
      writeFileSync(mesh, formatSu2(row.mesh));
      return { ...row, mesh, boundaries: usualBoundaries(row.mesh, r, rows.length) };
    });
    return await trial.solve(file, { ...set, rows: written });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
