/** What a row's coefficients and reduced frequency are based on. In SI units. */
import type { Case } from '../case/case.ts';
import { throughFlow } from '../flow/through-flow.ts';
import { stationOf } from '../mesh/periodicity.ts';
import { soundSpeed } from '../physics/gas.ts';
import { combination, minus, norm, scaled } from '../physics/vector.ts';
import { conditionsOf } from './conditions.ts';
import type { JobResult } from './solver-pool.ts';
import { unitsOf } from '../case/units.ts';

export interface Reference {
  chord: number;
  momentCenter: number[];
  leadingEdge: number[];
  trailingEdge: number[];
  /** Of the free stream, or of the row's mean relative inflow at the leading edge's angle. */
  velocity: number[];
  density: number;
  pressure: number;
  mach: number;
}

/** Without a free stream, the inflow is that of `result`. */
export function referenceOf(loaded: Case, r: number, result?: JobResult): Reference {
  const { settings, blade, passage } = loaded.rows[r];
  const units = unitsOf(loaded.settings);
  const { gas, freestream } = conditionsOf(loaded);
  const ends = blade?.ends ?? [
    [0, 0],
    [1, 0],
  ];
  let flow = freestream!;
  let velocityAt = (_point: readonly number[]): number[] => [...flow.velocity];
  if (!freestream) {
    const inflow = throughFlow(result!.problem, result!.fields, r, ['inlet', 'upstream'])!;
    flow = inflow.mean;
    const relative = [flow.velocity[0], flow.velocity[1] - result!.problem.rows[r].kinematics.speed * inflow.scale];
    velocityAt = (point) => {
      const { across, along } = stationOf(passage.periodicity, point);
      return combination(relative, [across, along]);
    };
  }
  const [leading, trailing] = ends;
  const given = { ...loaded.settings.reference, ...settings.reference };
  return {
    chord: given.chord ?? settings.chord ?? norm(minus(trailing, leading)),
    momentCenter: given.momentCenter ?? combination([0.75, 0.25], [leading, trailing]),
    leadingEdge: [...leading],
    trailingEdge: [...trailing],
    velocity: scaled(units.velocity, velocityAt(leading)),
    density: flow.density * units.density,
    pressure: flow.pressure * units.pressure,
    mach: norm(velocityAt(leading)) / soundSpeed(gas, flow),
  };
}

export function needsInflow({ settings }: Case): boolean {
  return !settings.freestream && settings.rows.some((row) => row.vibration?.reducedFrequency);
}

/** Angular, by row. A reduced frequency in a cascade needs the `steady` flow. */
export function vibrationFrequencies(loaded: Case, steady?: JobResult): (number | undefined)[] {
  return loaded.rows.map(({ settings: { vibration } }, r) => {
    if (!vibration?.reducedFrequency) return vibration && 2 * Math.PI * vibration.frequency!;
    const { velocity, chord } = referenceOf(loaded, r, steady);
    return (2 * vibration.reducedFrequency * norm(velocity)) / chord;
  });
}
