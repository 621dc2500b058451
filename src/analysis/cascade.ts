/** What a cascade test reports: mixed-out states, turning and loss, and distributions along the blade. */
import type { Case } from '../case/case.ts';
import { unitsOf } from '../case/units.ts';
import { flowsAtEnds, type ThroughFlow } from '../flow/through-flow.ts';
import { stationOf } from '../mesh/periodicity.ts';
import {
  heatCapacity,
  isentropicSpeed,
  soundSpeed,
  temperature,
  totals,
  type Flow,
  type Gas,
  type Totals,
} from '../physics/gas.ts';
import { mixedOut } from '../physics/mixed-out.ts';
import { dot, minus, norm } from '../physics/vector.ts';
import { conditionsOf } from '../run/conditions.ts';
import type { Reference } from '../run/reference.ts';
import type { JobResult } from '../run/solver-pool.ts';
import type { BladeSurface } from '../solution/solution.ts';
import type { CascadeSummary, MixedState } from '../solution/summary.ts';
import type { BladeForces } from './blade-forces.ts';
import { dynamicPressure } from './loads.ts';
import { wallHeat } from './wall-heat.ts';

/** Mixed out, at one end of a row. */
interface End {
  absolute: Flow;
  relative: Flow;
  bladeSpeed: number;
  massFlow: number;
}

function endOf(gas: Gas, through: ThroughFlow | undefined, outward: number, speed: number): End | undefined {
  if (!through || !(outward * through.mass > 1e-6 * through.area)) return undefined;
  const { mass, thrust, momentum, energy, area, scale } = through;
  const absolute = mixedOut(gas, {
    mass: (outward * mass) / area,
    normalMomentum: thrust / area,
    tangentialMomentum: (outward * momentum) / (area * scale),
    energy: (outward * energy) / area,
  });
  const bladeSpeed = speed * scale;
  const relative = { ...absolute, velocity: minus(absolute.velocity, [0, bladeSpeed]) };
  return { absolute, relative, bladeSpeed, massFlow: outward * mass };
}

function endsOf(result: JobResult, r: number): (End | undefined)[] {
  const { gas, rows } = result.problem;
  return flowsAtEnds(result, r).map((flow, end) => endOf(gas, flow, end ? 1 : -1, rows[r].kinematics.speed));
}

/** The relative total values that the inflow would have, without loss, where the blade moves at `bladeSpeed`. */
function idealTotals(gas: Gas, inflow: Pick<End, 'relative' | 'bladeSpeed'>, bladeSpeed: number): Totals {
  const start = totals(gas, inflow.relative);
  const heat = start.temperature + (0.5 * (bladeSpeed ** 2 - inflow.bladeSpeed ** 2)) / heatCapacity(gas);
  return { temperature: heat, pressure: start.pressure * (heat / start.temperature) ** heatCapacity(gas) };
}

export function cascadeSummary(loaded: Case, result: JobResult, r: number): CascadeSummary | undefined {
  const { gas } = result.problem;
  const [entry, exit] = endsOf(result, r);
  if (!entry || !exit || !loaded.rows[r].passage.periodicity) return undefined;
  const units = unitsOf(loaded.settings);
  const angle = ({ velocity }: Flow): number => (Math.atan2(velocity[1], velocity[0]) * 180) / Math.PI;
  const mach = (flow: Flow): number => norm(flow.velocity) / soundSpeed(gas, flow);
  const state = ({ absolute, relative }: End): MixedState => ({
    pressure: absolute.pressure * units.pressure,
    temperature: temperature(absolute) * units.temperature,
    totalPressure: totals(gas, absolute).pressure * units.pressure,
    totalTemperature: totals(gas, absolute).temperature * units.temperature,
    mach: mach(absolute),
    angle: angle(absolute),
    relativeMach: mach(relative),
    relativeAngle: angle(relative),
  });
  const ideal = idealTotals(gas, entry, exit.bladeSpeed);
  const head = ({ relative }: End): number => totals(gas, relative).pressure - relative.pressure;
  const reached = totals(gas, exit.relative);
  // The entropy that leaves with the heat into a wall is no gain.
  const cooled = ideal.temperature - wallHeat(loaded, result, r) / (entry.massFlow * heatCapacity(gas));
  // From the entropy, as unsteady flow can change the relative total temperature too.
  const lost = ideal.pressure - reached.pressure * (cooled / reached.temperature) ** heatCapacity(gas);
  return {
    inlet: state(entry),
    outlet: state(exit),
    exitAngle: angle(exit.relative),
    loss: lost / Math.max(head(entry), head(exit)),
    energyLoss:
      1 -
      (norm(exit.relative.velocity) /
        isentropicSpeed(
          gas,
          { ...reached, pressure: reached.pressure / (1 - lost / ideal.pressure) },
          exit.relative.pressure,
        )) **
        2,
  };
}

/** From the time means on each face. */
export function surfaceDistributions(
  loaded: Case,
  result: JobResult,
  r: number,
  { positions, harmonics: [mean] }: BladeForces,
  reference: Reference,
): Pick<BladeSurface, 'isentropicMach' | 'skinFriction'> {
  const { gas, freestream } = conditionsOf(loaded);
  const units = unitsOf(loaded.settings);
  const inflow = freestream ? { relative: freestream, bladeSpeed: 0 } : endsOf(result, r)[0];
  const { periodicity } = loaded.rows[r].passage;
  const isentropicMach = Float64Array.from(positions, (position, face) => {
    if (!inflow) return 0;
    const bladeSpeed = freestream
      ? 0
      : result.problem.rows[r].kinematics.speed * stationOf(periodicity, position).scale;
    const total = idealTotals(gas, inflow, bladeSpeed);
    const speed = isentropicSpeed(gas, total, mean.pressure[face][0] / units.pressure);
    return speed / Math.sqrt(gas.gamma * (total.temperature - (0.5 * speed ** 2) / heatCapacity(gas)));
  });
  const chord = minus(reference.trailingEdge, reference.leadingEdge);
  const skinFriction =
    mean.friction &&
    Float64Array.from(
      mean.friction,
      ({ shear: [shear] }) => (Math.sign(dot(shear, chord)) * norm(shear)) / dynamicPressure(reference),
    );
  return skinFriction ? { isentropicMach, skinFriction } : { isentropicMach };
}
