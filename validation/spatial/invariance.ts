/** What must not matter: a third dimension along which nothing varies, and where the axis points. */
import { rotationMatrix, transformed } from '../../src/mesh/periodicity.ts';
import { times } from '../../src/physics/complex.ts';
import { plus } from '../../src/physics/vector.ts';
import type { Solution } from '../../src/solution/solution.ts';
import type { Loads } from '../../src/solution/summary.ts';
import { largest, percentApart } from '../measures.ts';
import { radialStageFile } from '../stages/radial-stage.ts';
import type { ValidationCase } from '../trial.ts';
import { fanFile } from './fan.ts';
import { extruded, mapped } from './meshes.ts';
import { solveOn, type MeshedRow } from './on-meshes.ts';

function rowsOf({ rows }: Solution, change: (mesh: MeshedRow['mesh'], r: number) => MeshedRow['mesh']): MeshedRow[] {
  return rows.map(({ name, mesh, speed }, r) => ({ name, mesh: change(mesh, r), rpm: (30 * speed) / Math.PI }));
}

export const extrudedStage: ValidationCase = {
  name: 'extruded-stage',
  title: 'The radial stage, extruded, against itself in 2D',
  reference: 'The loads of the 2D stage, times the span. The two rows have one and two layers of cells.',
  source: "Computed in this run, with Roe's flux and one harmonic.",
  async run(trial) {
    const set = { harmonics: 1, numerics: { flux: 'roe', tolerance: 1e-6 } };
    const span = 0.02;
    const levels = [
      [0, span],
      [0, 0.4 * span, span],
    ];
    const plane = await trial.solve(radialStageFile, set);
    const rows = rowsOf(plane, (mesh, r) => extruded(mesh, levels[r]));
    const { summary } = await solveOn(trial, radialStageFile, rows, set);
    summary.rows.forEach(({ name, loads }, r) =>
      ['mean', 'first harmonic'].forEach((part, n) => {
        const errors = (['forceX', 'forceY', 'torque'] as const).map((load) =>
          percentApart(loads[load][n], times(span, plane.summary.rows[r].loads[load][n])),
        );
        trial.atMost(`${name}: ${part} of forces and torque`, largest(errors), n ? 1 : 0.1, '%');
      }),
    );
    for (const [quantity, imbalance] of Object.entries(summary.planes[0].imbalance))
      trial.atMost(`imbalance of ${quantity} across the cylinder`, imbalance, 1e-10);
  },
};

export const turnedAxis: ValidationCase = {
  name: 'turned-axis',
  title: 'A fan stage, turned to a skew axis and moved',
  reference: 'The same stage about z. Its forces turn with it, and its torque and performance stay.',
  source: 'Computed in this run, with one harmonic.',
  async run(trial) {
    const set = { harmonics: 1, 'numerics.tolerance': 1e-9 };
    const turn = rotationMatrix({ kind: 'annular', pitch: 2, axis: [0.6, 0.64, 0.48], centre: [0, 0, 0] }, 3, 1);
    const upright = await trial.solve(fanFile, set);
    const rows = rowsOf(upright, (mesh) => mapped(mesh, (point) => plus(transformed(turn, point), [0.1, -0.2, 0.3])));
    const { summary } = await solveOn(trial, fanFile, rows, set);
    const force = ({ forceX, forceY, forceZ }: Loads, n: number, part: number): number[] =>
      [forceX, forceY, forceZ!].map((load) => load[n][part]);
    const [ours, theirs] = [summary.performance!, upright.summary.performance!];
    trial.compare('pressure rise', ours.pressureRatio - 1, theirs.pressureRatio - 1, 1e-3);
    summary.rows.forEach(({ name, loads }, r) =>
      ['mean', 'first harmonic'].forEach((label, n) => {
        const before = upright.summary.rows[r].loads;
        const expected = [0, 1].flatMap((part) => transformed(turn, force(before, n, part)));
        const errors = [0, 1].flatMap((part) => force(loads, n, part)).map((value, i) => value - expected[i]);
        trial.atMost(
          `${name}: ${label} of the force`,
          (100 * Math.hypot(...errors)) / Math.hypot(...expected),
          1e-3,
          '%',
        );
        trial.atMost(`${name}: ${label} of the torque`, percentApart(loads.torque[n], before.torque[n]), 1e-3, '%');
      }),
    );
  },
};
