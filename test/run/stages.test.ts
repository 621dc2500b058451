import { describe, expect, it } from 'vitest';
import { loadCase, solve } from '../../src/index.ts';
import { annularStage, cascade, forcesOf, inlet, linearStage, solved, vane } from '../support/cases.ts';
import { projectRoot } from '../support/command.ts';
import { passageMesh } from '../support/meshes.ts';
import { fromPolar, largest, polarGap, relativeGap } from '../support/numbers.ts';

/** SU2 8.3.0, marching the full annulus of the same meshes with 1,152 steps a revolution: mean, first harmonic, phase. */
const su2 = {
  massFlow: 47.79,
  rows: [
    { hertz: 1866.7, sigma: -120, torque: -28.78, forceX: [-132.0, 3.49, 160], forceY: [-233.9, 2.93, 146] },
    { hertz: 1400, sigma: -90, torque: 24.57, forceX: [-102.3, 3.92, -65], forceY: [307.0, 5.5, 5] },
  ],
};

it('the radial-stage example agrees with SU2, with its kind of wall', async () => {
  const { summary } = await solve(
    loadCase(`${projectRoot}stages/radial-stage.yaml`, {
      set: { harmonics: 5, numerics: { flux: 'jst', slipWall: 'stagnating' } },
    }),
  );
  expect(summary.residualDrop).toBeLessThan(1e-8);
  summary.rows.forEach(({ frequencies, interBladePhases, loads, massFlowIn, massFlowOut }, r) => {
    const expected = su2.rows[r];
    expect(frequencies[1]).toBeCloseTo(expected.hertz, 1);
    expect(interBladePhases[1]).toBeCloseTo(expected.sigma, 9);
    expect(relativeGap([massFlowIn, massFlowOut], [su2.massFlow, su2.massFlow])).toBeLessThan(0.01);
    expect(relativeGap([loads.torque[0][0]], [expected.torque])).toBeLessThan(0.03);
    for (const name of ['forceX', 'forceY']) {
      const [mean, size, phase] = expected[name];
      expect(relativeGap([loads[name][0][0]], [mean])).toBeLessThan(0.03);
      const gap = polarGap(loads[name][1], fromPolar(size, phase));
      expect(gap.size).toBeLessThan(0.2);
      expect(gap.degrees).toBeLessThan(15);
    }
  });
});

function threeRows(keys, pitch) {
  const last = { name: 'second stator', mesh: passageMesh({ ...vane, from: 0.4, to: 0.6, offset: 0.3, pitch }) };
  return linearStage({ rows: [...linearStage().rows, last], ...keys });
}

it.each([
  ['a linear stage', linearStage({}, [{}, { offset: 0.37, cells: [16, 12] }])],
  ['an annular stage', annularStage({ numerics: { flux: 'jst' } })],
  ['a mixing plane', annularStage({ method: 'steady' })],
  ['three rows', threeRows({}, 0.045)],
])('mass, momentum and energy balance across the planes of %s', async (_, keys) => {
  const { summary, rows } = await solved({ ...keys, numerics: { ...keys.numerics, tolerance: 1e-12 } });
  expect(summary.planes).toHaveLength(rows.length - 1);
  expect(largest(summary.planes.flatMap(({ imbalance }) => Object.values(imbalance)))).toBeLessThan(1e-10);

  // Apart from what the planes report: all that enters leaves, and the flow loses the work of the blade loads.
  const shares = rows.map(({ periodicity }) =>
    periodicity.kind === 'linear' ? rows[0].periodicity.pitch / periodicity.pitch : 1,
  );
  const flows = summary.rows.flatMap((row, r) => [row.massFlowIn * shares[r], row.massFlowOut * shares[r]]);
  expect(
    relativeGap(
      flows,
      flows.map(() => flows[0]),
    ),
  ).toBeLessThan(1e-10);
  const { loads } = summary.rows[1];
  // A torque takes its arms at the nodes, not at the centres of their faces, so it matches only to second order.
  const [push, limit] =
    rows[1].periodicity.kind === 'linear'
      ? [loads.forceY[0][0] * shares[1], 1e-8]
      : [loads.torque[0][0] * 16, 1 / 16 ** 2];
  expect(relativeGap([summary.performance.power], [push * rows[1].speed])).toBeLessThan(limit);
});

describe('a coarse march agrees with harmonic balance', () => {
  const vibration = { frequency: 400, interBladePhase: 120, plunging: [0, 0.0005] };
  const wakes = { pitch: 0.135, speed: -60, depth: 0.05, width: 0.5 };
  // The two methods drop different modes at a plane; eight faces a pitch are too few for that not to show upstream.
  const fine = { cells: [12, 16] };
  // At 32 steps a period, BDF2 has the frequency wrong by (2 pi / 32)^2 / 3 = 1.3%. Three rows add faster beats.
  // The load on a linear stage's vanes is a hundredth of the rotor's, and what is left of terms that cancel.
  it.each([
    [
      'in a linear stage',
      linearStage({ harmonics: 3, timeMarching: { stepsPerPeriod: 64, tolerance: 3e-3 } }, [fine, fine]),
    ],
    ['in an annular stage', annularStage({ harmonics: 3, numerics: { flux: 'jst' } }, [fine, fine])],
    [
      'in three rows with clocked stators',
      threeRows({ harmonics: 3, timeMarching: { stepsPerPeriod: 128, tolerance: 3e-3 } }, vane.pitch),
    ],
    ['in a vibrating cascade of half blades', cascade({ vibration }, {}, { seam: 0 })],
    ['behind wakes', cascade({}, { inlet: { ...inlet, wakes } })],
  ])('%s', async (_, keys) => {
    const balanced = await solved({ ...keys, timeMarching: undefined });
    const timeMarching = { stepsPerPeriod: 32, tolerance: 3e-3 };
    const marched = await solved({ timeMarching, ...keys, method: 'time-marching' });
    balanced.summary.rows.forEach(({ frequencies, loads }, r) => {
      expect(marched.summary.rows[r].frequencies[1]).toBeCloseTo(frequencies[1], 6);
      const gap = polarGap(marched.summary.rows[r].loads.forceY[1], loads.forceY[1]);
      expect(relativeGap(forcesOf(marched, r, 'mean'), forcesOf(balanced, r, 'mean'))).toBeLessThan(0.003);
      expect(gap.size).toBeLessThan(0.05);
      expect(gap.degrees).toBeLessThan(3);
    });
  });
});
