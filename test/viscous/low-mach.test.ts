import { expect, it } from 'vitest';
import { inlet, solved } from '../support/cases.ts';

it.each(['roe', 'matrix'])('with %s, pressures scale with the square of the Mach number', async (flux) => {
  const at = async (mach: number, preconditioning?: boolean) => {
    const { rows, summary } = await solved({
      freestream: { mach, incidence: 2 },
      // The limiter's threshold is a fraction of the speed of sound, so it does not scale.
      numerics: { flux, preconditioning, tolerance: 1e-6, ...(flux === 'roe' && { limiter: 'none' }) },
      rows: [{ section: 'naca0012', resolution: 0.4, farfieldRadius: 20 }],
    });
    const { cl, cd } = summary.rows[0].loads;
    const peak = (Math.max(...rows[0].blade!.pressure) / 101325 - 1) / (0.7 * mach ** 2);
    return { cl: cl[0][0], cd: Math.abs(cd[0][0]), peak };
  };
  const [slow, faster, plain] = [await at(0.05), await at(0.15), await at(0.05, false)];
  expect(Math.abs(faster.peak / slow.peak - 1)).toBeLessThan(0.02);
  // Prandtl and Glauert's rule.
  expect(faster.cl / slow.cl).toBeCloseTo(Math.sqrt((1 - 0.05 ** 2) / (1 - 0.15 ** 2)), 2);
  // There should be no drag.
  expect(slow.cd).toBeLessThan(0.7 * plain.cd);
});

it("a turbulent fan stage at Mach 0.05 does the work of Euler's equation", async () => {
  const section = (inletAngle: number, exitAngle: number) => ({ camber: { inletAngle, exitAngle }, thickness: 0.08 });
  const [speed, massFlow, common] = [14, 1.2, { chord: 0.12, pitch: 0.1, resolution: 0.25 }];
  const { summary } = await solved({
    model: 'spalart-allmaras',
    method: 'steady',
    inlet,
    outlet: { massFlow },
    numerics: { tolerance: 1e-6 },
    rows: [
      { ...common, speed, section: section(-55, -33) },
      { ...common, gap: 0.04, section: section(32, -6) },
    ],
  });
  const [{ cascade, loads }, { massFlowOut }] = summary.rows;
  const { power, efficiency } = summary.performance!;
  expect(cascade!.inlet.relativeMach).toBeCloseTo(0.05, 2);
  expect(massFlowOut! / massFlow).toBeCloseTo(1, 4);
  const swirl = cascade!.outlet.mach * 340.3 * Math.sin((cascade!.outlet.angle * Math.PI) / 180);
  expect(-power / (massFlow * speed * swirl)).toBeCloseTo(1, 2);
  expect(power / (speed * loads.forceY[0][0])).toBeCloseTo(1, 2);
  expect(efficiency).toBeGreaterThan(0.8);
  expect(efficiency).toBeLessThan(0.97);
});
