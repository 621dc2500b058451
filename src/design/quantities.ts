/** The quantities of a design, from the code that makes the summary. */
import { modalForce } from '../analysis/aeroelastic/modal-force.ts';
import { bladeForces, type BladeForces } from '../analysis/blade-forces.ts';
import { cascadeSummary } from '../analysis/cascade.ts';
import { rawPerformance } from '../analysis/performance.ts';
import { rowLoads } from '../analysis/row-loads.ts';
import type { Case } from '../case/case.ts';
import { sum } from '../physics/complex.ts';
import type { Outcome } from '../run/balance.ts';
import { frequencyGroups } from '../spectral/harmonics.ts';
import { areaOf, pointsOf, thicknessOf } from './outline.ts';
import type { Quantity } from './plan.ts';
import { unrolled } from './unrolled.ts';

/** NaN where the flow has no such quantity. */
export function quantityValue(loaded: Case, outcome: Outcome, quantity: Quantity): number {
  const { quantity: name, row: r, harmonic = 0, outline, section } = quantity;
  const [row, harmonics] = [loaded.rows[r], outcome.spectrum.harmonics[r]];
  const forces = (): BladeForces => bladeForces(loaded, outcome, r, harmonics);
  const points = (): number[][] => (section ? unrolled(row, section) : pointsOf(row, outline!));
  switch (name) {
    case 'massFlow':
    case 'pressureRatio':
    case 'efficiency':
    case 'power':
      return rawPerformance(loaded, outcome)?.[name] ?? NaN;
    case 'loss':
    case 'exitAngle':
      return cascadeSummary(loaded, outcome, r)?.[name] ?? NaN;
    case 'turning': {
      const cascade = cascadeSummary(loaded, outcome, r);
      return cascade ? cascade.inlet.relativeAngle - cascade.exitAngle : NaN;
    }
    case 'area':
      return areaOf(points());
    case 'thickness':
      return thicknessOf((section ?? row.blade!).ends, points(), quantity.at);
    case 'damping':
      return rowLoads(loaded, outcome, r, forces()).vibration?.damping ?? NaN;
    case 'modalForce': {
      const { positions, harmonics: onFaces } = forces();
      const group = frequencyGroups(harmonics.map(({ frequency }) => frequency))[harmonic];
      return Math.hypot(...sum(...group.map((h) => modalForce(positions, onFaces[h], row.modes[quantity.mode]))));
    }
    default: {
      const { loads } = rowLoads(loaded, outcome, r, forces());
      if (name === 'force')
        return Math.hypot(...[loads.forceX, loads.forceY, loads.forceZ].flatMap((load) => load?.[harmonic] ?? []));
      return harmonic ? Math.hypot(...loads[name]![harmonic]) : loads[name]![0][0];
    }
  }
}
