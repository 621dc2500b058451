import type { Case } from '../case/case.ts';
import { norm } from '../physics/vector.ts';
import type { JobResult } from '../run/solver-pool.ts';

export function hasIsothermalWall({ rows }: Case, r: number): boolean {
  return rows[r].passage.walls.some((wall) => wall?.temperature);
}

/** The time mean of the heat that goes into all walls of a row's grid, in solver units. */
export function wallHeat(loaded: Case, { problem, fields }: JobResult, r: number): number {
  if (!hasIsothermalWall(loaded, r)) return 0;
  const { dimension } = problem.gas;
  const { grid, harmonics } = problem.rows[r];
  const { walls } = fields[r];
  const components = walls.length / (2 * harmonics.length * grid.wallNodes.length);
  // After the force, the pressure and the shear stress.
  const heatFlux = 2 * dimension + 1;
  const still = [...harmonics.keys()].filter((h) => harmonics[h].frequency === 0 && harmonics[h].phase === 0);
  let heat = 0;
  for (let face = 0; face < grid.wallNodes.length; face++) {
    const at = face * (dimension + 1);
    const area = norm([...grid.geometry.walls.mean.subarray(at, at + dimension)]);
    for (const h of still) heat += area * walls[2 * ((face * components + heatFlux) * harmonics.length + h)];
  }
  return heat;
}
