import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { fingerprint } from '../../src/analysis/fingerprint.ts';
import { forcedResponse, loadCase, optimize, type SearchProgress } from '../../src/index.ts';
import { bladePoints } from '../../src/mesh/mode-placement.ts';
import { frd } from '../aeroelastic/mode-files.ts';
import { cascade, inlet, writeCase, type CaseKeys } from '../support/cases.ts';
import { phaselag } from '../support/command.ts';
import { load, one } from './cases.ts';

const outline = bladePoints(load(cascade()).rows[0].blade!);
const plunge = (dx: number, dy: number) =>
  ['x,y,dx,dy', ...outline.map((point) => [...point, dx, dy].join())].join('\n');
const mode = { name: 'flap', frequency: 2000, modeShape: 'mode.csv', modalMass: 1e-6 };
const design = { objective: { quantity: 'modalForce' }, shapes: [{ bumps: 1 }], maxSteps: 1 };
const searched = cascade({ modes: [mode] }, { method: 'steady', design });

it('`optimize` starts anew when the file of a mode has changed', async () => {
  const folder = dirname(writeCase(searched));
  const firstValue = async (text: string) => {
    writeFileSync(join(folder, 'mode.csv'), text);
    const { stdout, stderr } = await phaselag(folder, ['optimize', 'case.yaml', '--threads=1', '--out=out', '--json']);
    expect(stderr).not.toMatch(/going on from/);
    return JSON.parse(stdout).designs[0].values[0];
  };
  // A modal force is linear in the shape.
  expect((await firstValue(plunge(0, 1e-3))) / (await firstValue(plunge(0, 2.5e-4)))).toBeCloseTo(4, 6);
});

it('the library refuses the progress of a search with another file', async () => {
  const progress: SearchProgress = { designs: [], best: null };
  await optimize(load(searched, { 'mode.csv': plunge(0, 1e-3) }), { ...one, progress });
  await expect(optimize(load(searched, { 'mode.csv': plunge(1e-3, 0) }), { ...one, progress })).rejects.toThrow(
    /that of another case/,
  );
});

it('a fingerprint changes with a wall that is named like an idle key, but not with the idle keys', () => {
  const path = writeCase(cascade({}, { model: 'laminar' }));
  const { settings, ...rest } = loadCase(path);
  const withWall = (temperature: number) =>
    fingerprint({
      ...rest,
      settings: { ...settings, rows: [{ ...settings.rows[0], walls: { title: { temperature } } }] },
    });
  expect(withWall(300)).not.toBe(withWall(400));
  const set = { title: 'Other', 'numerics.maxIterations': 7, sweep: { spacing: 0.1 }, design };
  expect(fingerprint(loadCase(path, { set }))).toBe(fingerprint(loadCase(path)));
});

const [hub, casing] = [0.22, 0.28];
const line = (radius: number) => [-0.1, 0.2].map((z) => [z, radius]);
const section = { span: 0.5, chord: 0.065, camber: { inletAngle: 0, exitAngle: 20 }, thickness: 0.07 };
const geometry = { hub: line(hub), casing: line(casing), z: 0, sections: [section] };

/** A vane at mid-span, and the file of a mode that grows with the square of the height, to `tip` at the casing. */
function midSpan(row: object, frequency: number, tip = 1e-4): [CaseKeys, Record<string, string>] {
  const gusts = [{ kind: 'acoustic', amplitude: 10, frequency: 500 }];
  const keys = { span: 0.5, harmonics: 1, inlet: { ...inlet, gusts }, outlet: { staticPressure: 95000 } };
  const bare = { blades: 30, resolution: 0.25, geometry };
  const cut = bladePoints(load({ ...keys, rows: [bare] }).rows[0].blade!);
  const points = [0, 0.5, 1].flatMap((span) =>
    cut.slice(0, 200).map(([x, y, z]) => {
      const stretch = (hub + span * (casing - hub)) / 0.25;
      return [stretch * x, stretch * y, z];
    }),
  );
  const shifts = points.map((_, i) => [0, 0, tip * [0, 0.25, 1][Math.floor((3 * i) / points.length)]]);
  return [{ ...keys, rows: [{ ...bare, ...row }] }, { 'mode.frd': frd(points, [{ frequency, shifts }]) }];
}

const fromFile = { modeShape: 'mode.frd', modalMass: 1e-8 };
it.each([{ vibration: fromFile }, { modes: [{ name: 'flap', ...fromFile }] }])(
  'a fingerprint changes with the frequency in the file of %j',
  (row) => {
    const [first, again, other] = [900, 900, 901].map((frequency) => fingerprint(load(...midSpan(row, frequency))));
    expect(again).toBe(first);
    expect(other).not.toBe(first);
  },
);

it("the response on a stream surface is that of the blade's peak, and not of the cut", async () => {
  const { converged, rows } = await forcedResponse(
    load(...midSpan({ modes: [{ name: 'flap', ...fromFile }] }, 900)),
    one,
  );
  expect(converged).toBe(true);
  expect(rows[0].modes[0].peakDisplacement).toBeCloseTo(1e-4, 9);
});
