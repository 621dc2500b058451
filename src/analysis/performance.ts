/** Mass flows, the stage's performance, and the balance across each plane. */
import type { Case } from '../case/case.ts';
import { flowsAtEnds } from '../flow/through-flow.ts';
import { heatCapacity, soundSpeed, totalEnthalpy } from '../physics/gas.ts';
import { norm } from '../physics/vector.ts';
import type { Outcome } from '../run/balance.ts';
import { unitsOf } from '../case/units.ts';
import type { Performance, PlaneBalance, RowSummary } from '../solution/summary.ts';
import { hasIsothermalWall, wallHeat } from './wall-heat.ts';

/** Below this fraction of the kinetic energy, work is lost in the error of the averages, and has no efficiency. */
const leastWork = 0.01;
/** Numerical error can take an inviscid flow a little over 1. Beyond this it is all that the ratio shows. */
const greatestEfficiency = 1.1;

/** How many of a row's grids make what is reported: the annulus, or one passage. */
export function gridsReported(loaded: Case, outcome: Outcome, r: number): number {
  const { settings, breadth } = loaded.rows[r];
  return ((settings.blades ?? 1) * breadth) / outcome.copies[r];
}

export function massFlows(loaded: Case, outcome: Outcome, r: number): Pick<RowSummary, 'massFlowIn' | 'massFlowOut'> {
  const { density, velocity } = unitsOf(loaded.settings);
  const unit = density * velocity * gridsReported(loaded, outcome, r);
  const [entry, exit] = flowsAtEnds(outcome, r);
  return { massFlowIn: entry ? -entry.mass * unit : null, massFlowOut: exit ? exit.mass * unit : null };
}

/** Per unit mass, of the mean flow at either end of any row, in the absolute frame or in the row's. */
export function greatestKineticEnergy(outcome: Outcome): number {
  const energies = outcome.problem.rows.flatMap(({ kinematics }, r) =>
    flowsAtEnds(outcome, r).flatMap((flow) => {
      if (!flow) return [];
      const [through, swirl] = flow.mean.velocity;
      return [swirl, swirl - kinematics.speed * flow.scale].map((sideways) => 0.5 * (through ** 2 + sideways ** 2));
    }),
  );
  return Math.max(...energies);
}

/** Its efficiency is the plain ratio wherever work is done, of any size or sign, as a search needs to find its way. */
export function rawPerformance(loaded: Case, outcome: Outcome): Performance | null {
  const last = loaded.rows.length - 1;
  const [[inlet], [, outlet]] = [flowsAtEnds(outcome, 0), flowsAtEnds(outcome, last)];
  if (!inlet || !outlet) return null;
  const widthOf = (r: number): number => outcome.problem.rows[r].grid.periodicity?.pitch ?? 1;
  const { pressure, velocity } = unitsOf(loaded.settings);
  const powerUnit = pressure * velocity * gridsReported(loaded, outcome, 0);
  const isAdiabatic = !loaded.rows.some((_, r) => hasIsothermalWall(loaded, r));
  const heat = loaded.rows.reduce((sum, _, r) => sum + (wallHeat(loaded, outcome, r) * widthOf(0)) / widthOf(r), 0);
  const taken = -inlet.energy - (outlet.energy * widthOf(0)) / widthOf(last) - heat;
  const works = loaded.rows.some(({ kinematics, blade }) => kinematics.speed !== 0 && blade);

  const [cp, massFlow] = [heatCapacity(outcome.problem.gas), -inlet.mass];
  const pressureRatio = outlet.total.pressure / inlet.total.pressure;
  const temperatureRatio = outlet.total.temperature / inlet.total.temperature;
  const ideal = pressureRatio ** (1 / cp) - 1;
  const actual = temperatureRatio - 1 + heat / (massFlow * cp * inlet.total.temperature);
  const efficiency = actual < 0 ? actual / ideal : ideal / actual;
  const hasWork = works && massFlow > 0 && Math.abs(taken) > leastWork * massFlow * greatestKineticEnergy(outcome);
  return {
    massFlow: massFlows(loaded, outcome, 0).massFlowIn!,
    pressureRatio,
    temperatureRatio,
    efficiency: hasWork ? efficiency : null,
    power: works ? taken * powerUnit : 0,
    ...(!isAdiabatic && { wallHeat: heat * powerUnit }),
  };
}

export function stagePerformance(loaded: Case, outcome: Outcome): Performance | null {
  const raw = rawPerformance(loaded, outcome);
  if (!raw || raw.efficiency === null) return raw;
  // A cooled compressor can beat the isentropic one.
  const isEfficiency = raw.efficiency > 0 && (raw.efficiency < greatestEfficiency || raw.wallHeat !== undefined);
  return isEfficiency ? raw : { ...raw, efficiency: null };
}

export function planeBalances(loaded: Case, outcome: Outcome): PlaneBalance[] {
  const { gas, rows } = outcome.problem;
  return loaded.rows.slice(1).map(({ name }, r) => {
    const [before, after] = [flowsAtEnds(outcome, r)[1]!, flowsAtEnds(outcome, r + 1)[0]!];
    const ratio = rows[r].grid.periodicity!.pitch / rows[r + 1].grid.periodicity!.pitch;
    // In still air there is no flux to compare with.
    const speed = Math.max(norm(before.mean.velocity), 1e-3 * soundSpeed(gas, before.mean));
    const mass = Math.max(
      Math.abs(before.mass),
      1e-3 * before.mean.density * soundSpeed(gas, before.mean) * before.area,
    );
    const gap = (key: 'mass' | 'momentum' | 'energy', scale: number): number =>
      Math.abs(before[key] + ratio * after[key]) / (mass * scale);
    return {
      upstream: loaded.rows[r].name,
      downstream: name,
      imbalance: {
        mass: gap('mass', 1),
        momentum: gap('momentum', speed * before.scale),
        energy: gap('energy', totalEnthalpy(gas, before.mean)),
      },
    };
  });
}
