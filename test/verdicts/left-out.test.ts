import { expect, it } from 'vitest';
import { inspectCase } from '../../src/analysis/check/case-inspection.ts';
import { flutter, loadCase } from '../../src/index.ts';
import { cascade, inlet, writeCase } from '../support/cases.ts';
import { compressor, load, one, pitching, summaryOf } from './cases.ts';

const vibration = { frequency: 200, pitching };
const balance = { method: 'harmonic-balance', harmonics: 1 };
const sound = (amplitude: number, frequency: number, more = {}) => ({
  kind: 'acoustic',
  amplitude,
  frequency,
  ...more,
});
const withGusts = (gusts: object[], harmonics = 1) => cascade({}, { harmonics, inlet: { ...inlet, gusts } });

it.each([
  [{ ...balance, harmonics: 0 }, /rows\[0\].vibration: this is left out, as `harmonics` is 0/],
  [{ method: 'steady' }, /rows\[0\].vibration: this is left out, as `method` is `steady`/],
])('`run` and `check` say that a vibration is left out with %j', async (keys, message) => {
  const vibrating = compressor(keys, { vibration });
  for (const { warnings } of [await summaryOf(vibrating), inspectCase(load(vibrating), 1)])
    expect(warnings).toEqual([expect.stringMatching(message)]);
});

it('says so where an override makes the gusts idle', () => {
  const loaded = loadCase(writeCase(withGusts([sound(10, 500)])), { set: { method: 'steady' } });
  expect(inspectCase(loaded, 1).warnings).toEqual([expect.stringMatching(/inlet.gusts: this is left out/)]);
});

it('`flutter` names the gusts that it leaves out, and not the vibration that it solves', async () => {
  const keys = { ...balance, inlet: { ...inlet, flowAngle: 55, gusts: [sound(10, 500)] } };
  const { converged, warnings } = await flutter(load(compressor(keys, { vibration })), { ...one, phases: [90] });
  expect(converged).toBe(true);
  expect(warnings).toEqual([expect.stringMatching(/inlet.gusts: this is left out, as `flutter`/)]);
});

it('solves a gust at a multiple of another that is beyond `harmonics`, as it would alone', async () => {
  const both = await summaryOf(withGusts([sound(10, 500), sound(50, 2000)]));
  const alone = await summaryOf(withGusts([sound(50, 2000)]));
  expect(both).toMatchObject({
    converged: true,
    warnings: [],
    rows: [{ frequencies: [0, 500, 2000].map((f) => expect.closeTo(f, 6)) }],
  });
  const [[re, im], expected] = [both.rows[0].loads.forceY[2], alone.rows[0].loads.forceY[1]];
  expect(Math.hypot(re - expected[0], im - expected[1])).toBeLessThan(1e-3 * Math.hypot(...expected));
});

it('keeps one source for gusts that its harmonics hold', () => {
  const { rows, warnings } = inspectCase(load(withGusts([sound(10, 500), sound(50, 1500)], 3)), 1);
  expect([rows[0].modes.length, warnings]).toEqual([4, []]);
});

it('names a gust that is too short for the nodes of the inlet', () => {
  const { warnings } = inspectCase(load(withGusts([sound(10, 500), sound(10, 700, { interBladePhase: 7200 })])), 1);
  expect(warnings).toEqual([expect.stringMatching(/inlet.gusts\[1\]: this is left out, as the inlet has no mode/)]);
});

it('names a viscosity that a Reynolds number overrules', () => {
  const keys = { model: 'laminar', gas: { viscosity: 1e-3 }, rows: [{ section: 'naca0012', resolution: 0.25 }] };
  const warningsWith = (more: object) =>
    inspectCase(load({ ...keys, freestream: { mach: 0.3, reynolds: 500, ...more } }), 1).warnings;
  expect(warningsWith({ pressure: 1e5 })).toEqual([expect.stringMatching(/gas.viscosity: .*its value is left out/)]);
  expect(warningsWith({})).toEqual([]);
});

it('`harmonics: auto` stops at 3 for a small vibration whose frequency follows the inflow', async () => {
  const row = { vibration: { reducedFrequency: 0.25, pitching } };
  expect(await summaryOf(compressor({ ...balance, harmonics: 'auto' }, row))).toMatchObject({
    converged: true,
    harmonics: 3,
    warnings: [],
  });
});

it('`harmonics: auto` says so where it runs out of harmonics', async () => {
  const keys = {
    ...withGusts([sound(100, 500)]),
    harmonics: 'auto',
    numerics: { harmonicTolerance: 1e-15, tolerance: 1e-4 },
  };
  expect(await summaryOf(keys)).toMatchObject({
    harmonics: 15,
    warnings: [expect.stringMatching(/ended at its limit/)],
  });
});
