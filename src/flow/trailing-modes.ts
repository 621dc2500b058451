/**
 * Non-reflecting inlets and outlets in a march. The conditions need frequencies, so they work on the harmonics of the
 * period that has just passed, and become those of harmonic balance as the flow settles.
 */
import { compileProgram } from '../kernel/program.ts';
import { instantBasis, sampledBasis } from '../spectral/basis.ts';
import type { Domain } from './domain.ts';
import { ModalSides } from './modal-sides.ts';
import { modeConditions } from './mode-conditions.ts';
import { isPlaneBetweenRows, type OpenBoundaries } from './open-boundaries.ts';

export interface TrailingModes {
  /** Keeps the present state as that of time level `level`. */
  record(level: number): void;
  /** Sets the outside states for the clock's time. */
  apply(): void;
  /** The levels that `record` must have seen before the first `apply`. */
  window: number;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** All frequencies must be whole multiples of that of `steps` steps of `step`. */
export function trailingModes(domain: Domain, open: OpenBoundaries, step: number, steps: number): TrailingModes {
  const { problem, machine } = domain;
  const sides = problem.sides.filter((side) => !isPlaneBetweenRows(side));
  const rows = problem.rows.map(({ harmonics }, row) => {
    const cycles = harmonics.map(({ frequency }) => Math.round((frequency * step * steps) / (2 * Math.PI)));
    const window =
      cycles.some(Boolean) && sides.some((side) => side.row === row)
        ? steps / cycles.reduce(greatestCommonDivisor, steps)
        : 1;
    const basis = sampledBasis(harmonics, window, ({ frequency }, level) => frequency * level * step);
    return { basis, values: new Float64Array(open.inside.values.length * window) };
  });
  const group = new ModalSides(domain, sides, (row) => problem.rows[row].harmonics);
  const [inside, outside] = [group.newField(), group.newField()];
  const sample = compileProgram(machine, [open.sample()], domain.values);
  const conditions = compileProgram(
    machine,
    modeConditions(domain, group, false, open.backPressure, inside, outside),
    domain.values,
  );
  return {
    window: Math.max(...rows.map(({ basis }) => basis.lanes)),
    record(level) {
      sample();
      for (const {
        basis: { lanes },
        values,
      } of rows)
        open.inside.values.forEach((value, i) => (values[i * lanes + (((level % lanes) + lanes) % lanes)] = value));
    },
    apply() {
      if (sides.length === 0) return;
      group.toModes((row) => rows[row], inside);
      conditions();
      group.toStates(outside, (row) => ({
        values: open.outside.values,
        basis: instantBasis(problem.rows[row].harmonics, domain.clock.time),
      }));
    },
  };
}
