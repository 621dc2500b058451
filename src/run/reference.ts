/** What a row's coefficients and reduced frequency are based on. In SI units. */
import type { Case } from '../case/case.ts';
import { throughFlow } from '../flow/through-flow.ts';
import { Meridian } from '../flow/meridian.ts';
import type { RowSummary } from '../solution/summary.ts';
import { soundSpeed } from '../physics/gas.ts';
import { combination, minus, norm, scaled } from '../physics/vector.ts';
import { conditionsOf } from './conditions.ts';
import type { JobResult } from './solver-pool.ts';
import { unitsOf } from '../case/units.ts';

export type Reference = RowSummary['reference'];

/** Without a free stream, the inflow is that of `result`. */
export function referenceOf(loaded: Case, r: number, result?: JobResult): Reference {
  const { settings, blade, passage } = loaded.rows[r];
  const units = unitsOf(loaded.settings);
  const { gas, freestream } = conditionsOf(loaded);
  const ends = blade?.ends ?? [0, 1].map((x) => [x, 0, 0].slice(0, gas.dimension));
  let spanAxis = [0, 0, 1];
  let flow = freestream!;
  let velocityAt = (_point: readonly number[]): number[] => [...flow.velocity];
  if (!freestream) {
    const inflow = throughFlow(result!.problem, result!.fields, r, ['inlet', 'upstream'])!;
    flow = inflow.mean;
    const relative = [flow.velocity[0], flow.velocity[1] - result!.problem.rows[r].kinematics.speed * inflow.scale];
    const meridian = Meridian.of(passage)!;
    velocityAt = (point) => combination(relative, meridian.axes(point));
    spanAxis = meridian.spanAxis(ends[0]);
  }
  const [leading, trailing] = ends;
  const given = { ...loaded.settings.reference, ...settings.reference };
  const chord = given.chord ?? settings.chord ?? norm(minus(trailing, leading));
  return {
    chord,
    area: blade?.frontalArea ?? chord * (blade?.height ?? 1),
    spanAxis,
    momentCenter: combination([0.75, 0.25], [leading, trailing]).map((x, d) => given.momentCenter?.[d] ?? x),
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
