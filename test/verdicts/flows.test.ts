import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { verdictOf } from '../../src/analysis/verdict.ts';
import { flutter, forcedResponse, gradient, optimize, sweep, type Case } from '../../src/index.ts';
import type { Outcome } from '../../src/run/balance.ts';
import { unconvergedSteps } from '../../src/run/marching.ts';
import { runCase as solveCase } from '../../src/run/run.ts';
import { withPool } from '../../src/run/solver-pool.ts';
import { cascade, inlet, writeCase } from '../support/cases.ts';
import { runCase } from '../support/command.ts';
import { compressor, load, one, pitching, sonicFlux, summaryOf, turbine } from './cases.ts';

const outcomeOf = (loaded: Case) => withPool(one, (pool) => solveCase(pool, loaded));
const unphysical = { status: 'unphysical', converged: false };

describe('a mass flow above choke', () => {
  // The blades' throat is wider than the stream that comes in, so that chokes first.
  const choking = sonicFlux * 0.8 * Math.cos((55 * Math.PI) / 180);
  const outlet = { massFlow: 130 };
  const expectChoke = (warnings: string[]) =>
    expect(Number(/the flow chokes at ([\d.]+) kg\/s/.exec(warnings.join())?.[1]) / choking).toBeCloseTo(1, 2);

  it('ends `run` with 3, and the terminal, the summary and the page name the choking flow', async () => {
    const path = writeCase(compressor({ outlet }));
    const { code, stdout } = await runCase(path);
    const [summary, page] = ['summary.json', 'report.html'].map((name) =>
      readFileSync(join(dirname(path), 'out', name), 'utf8'),
    );
    expect(code).toBe(3);
    expect(JSON.parse(summary)).toMatchObject(unphysical);
    expect(stdout).toMatch(/^The case: NOT PHYSICAL/);
    expect(page).toContain('Not physical');
    for (const text of [stdout, summary, page]) expectChoke([text]);
  });

  it('fails that point of a sweep, and not one below choke', async () => {
    const report = await sweep(load(compressor({ outlet })), { ...one, key: 'outlet.massFlow', values: [100, 130] });
    expect(report).toMatchObject({
      ...unphysical,
      points: [{ summary: { converged: true, warnings: [] } }, { summary: unphysical }],
    });
    expectChoke(report.warnings);
  });

  it('gives no damping', async () => {
    const report = await flutter(load(compressor({ outlet }, { vibration: { frequency: 200, pitching } })), one);
    expect(report).toMatchObject({ ...unphysical, stable: null, points: [] });
    expectChoke(report.warnings);
  });

  it('gives no response', async () => {
    const gusts = [{ kind: 'entropy', amplitude: 0.001, frequency: 200 }];
    const keys = { outlet, method: 'harmonic-balance', harmonics: 1, inlet: { ...inlet, flowAngle: 55, gusts } };
    const modes = [{ name: 'twist', frequency: 300, pitching, modalMass: 1e-7 }];
    const report = await forcedResponse(load(compressor(keys, { modes })), one);
    expect(report).toMatchObject({ ...unphysical, rows: [] });
    expectChoke(report.warnings);
  });

  it('gives no gradient, and no search', async () => {
    const loaded = load(compressor({ outlet, design: { objective: { quantity: 'loss' }, shapes: [{ bumps: 1 }] } }));
    const [{ report }, search] = [await gradient(loaded, one), await optimize(loaded, one)];
    expect(report).toMatchObject({ ...unphysical, gradients: [] });
    expect(search).toMatchObject({ ...unphysical, best: null });
    for (const { warnings } of [report, search]) expectChoke(warnings);
  });

  it('is found however the solver stopped, unless it was interrupted', async () => {
    const loaded = load(compressor({ outlet }));
    const outcome = await outcomeOf(loaded);
    for (const status of ['stalled', 'exhausted', 'diverged'] as const) {
      const verdict = verdictOf(loaded, { ...outcome, status, residualDrop: 0.3 });
      expect(verdict.status).toBe('unphysical');
      expectChoke(verdict.warnings);
    }
    expect(verdictOf(loaded, { ...outcome, status: 'interrupted' }).status).toBe('interrupted');
  });

  it('is not taken for a run that is cut short below choke', async () => {
    const { status } = await summaryOf(compressor({ outlet: { massFlow: 100 }, numerics: { maxIterations: 2 } }));
    expect(status).toBe('exhausted');
  });
});

it('a flow that runs backwards is not physical, and the cause is named', async () => {
  const summary = await summaryOf(
    cascade({}, { method: 'steady', outlet: { staticPressure: 103000 }, numerics: { tolerance: 1e-5 } }),
  );
  expect(summary).toMatchObject({ ...unphysical, performance: { efficiency: null } });
  expect(summary.performance!.massFlow).toBeLessThan(0);
  expect(summary.warnings[0]).toMatch(/^The flow runs backwards/);
  expect(summary.warnings.at(-1)).toMatch(/staticPressure: no row does work/);
});

describe('ratios that cannot be', () => {
  const loaded = load(turbine());
  let sound: Outcome;
  beforeAll(async () => void (sound = await outcomeOf(loaded)));

  /** The verdict with the outflow's total pressure, which is the last but one of a face's values, times `factor`. */
  function withTotalPressure(factor: number) {
    const { open } = sound.fields[1];
    const { roles } = sound.problem.rows[1].grid.open;
    const stride = open.length / roles.length;
    const scaled = open.map((value, i) => (i % stride === stride - 4 ? factor * value : value));
    return verdictOf(loaded, { ...sound, fields: sound.fields.with(1, { ...sound.fields[1], open: scaled }) });
  }

  it('are not found in a sound stage', () =>
    expect(withTotalPressure(1)).toEqual({ status: 'converged', warnings: [] }));

  it.each([
    [-2, /cannot be/],
    [NaN, /cannot be/],
    [0.5, /cannot be/],
    [1.1, /would lower its entropy/],
  ])('are found with the total pressure times %f', (factor, message) =>
    expect(withTotalPressure(factor)).toMatchObject({
      status: 'unphysical',
      warnings: [expect.stringMatching(message)],
    }),
  );
});

it('a temperature in degrees Celsius gives no usable flow, and is named', async () => {
  const keys = { method: 'harmonic-balance', harmonics: 1, inlet: { ...inlet, totalTemperature: 15 } };
  const { converged, warnings } = await summaryOf(turbine(keys));
  expect(converged).toBe(false);
  expect(warnings).toContainEqual(expect.stringMatching(/15 K looks like degrees Celsius/));
});

it('a march that repeats itself is not physical if its steps did not converge', async () => {
  const keys = { method: 'time-marching', harmonics: 1, timeMarching: { stepsPerPeriod: 8, tolerance: 0.1 } };
  const loaded = load(compressor(keys, { vibration: { frequency: 200, pitching } }));
  const outcome = await outcomeOf(loaded);
  expect(outcome.history.at(-1)).toHaveProperty('unconvergedSteps', 0);
  expect(verdictOf(loaded, outcome)).toEqual({ status: 'converged', warnings: [] });
  const failed = { ...outcome, history: outcome.history.map((period) => ({ ...period, unconvergedSteps: 3 })) };
  expect(unconvergedSteps(failed)).toBe(3);
  expect(verdictOf(loaded, failed)).toMatchObject({
    status: 'unphysical',
    warnings: [expect.stringMatching(/^3 time step/)],
  });
});

it('blames one harmonic, and advises no restart, where the residual fell and climbed again', async () => {
  const loaded = load(turbine({ method: 'harmonic-balance', harmonics: 1, numerics: { maxIterations: 2 } }));
  const outcome = await outcomeOf(loaded);
  expect(verdictOf(loaded, outcome).warnings[0]).toContain('--restart');
  const history = [1e-3, ...Array(30).fill(0.02)].map((residualDrop) => ({ ...outcome.history[0], residualDrop }));
  const [warning] = verdictOf(loaded, { ...outcome, history, residualDrop: 0.02 }).warnings;
  expect(warning).toMatch(/fallen to 1.0e-3, and climbed again.*One harmonic is likely too few/);
  expect(warning).not.toContain('--restart');
});

it('a rotor that moves the wrong way is solved, with a warning that gives its incidence', async () => {
  const { converged, warnings, rows } = await summaryOf(turbine({}, { speed: -100 }));
  expect(converged).toBe(true);
  const incidence = Number(/rows\[1\].speed: .*wrong way: its incidence is (\d+) degrees/.exec(warnings[0])?.[1]);
  expect(Math.abs(incidence - (rows[1].cascade!.inlet.relativeAngle - 25))).toBeLessThan(2);
});

it.each([
  ['all but stands', 0.001],
  ['windmills', 265],
])('a rotor that %s has no efficiency, and raises no alarm', async (_, speed) =>
  expect(await summaryOf(turbine({}, { speed }))).toMatchObject({
    converged: true,
    performance: { efficiency: null },
    warnings: [],
  }),
);

it('says so where a supersonic outflow does not feel the back pressure', async () => {
  const { converged, warnings } = await summaryOf(turbine({ outlet: { staticPressure: 8000 } }));
  expect(converged).toBe(true);
  expect(warnings).toEqual([expect.stringMatching(/staticPressure: this is not held/)]);
});

it('heat into cooled walls is neither work nor a gain', async () => {
  const walls = { blade: { temperature: 800 } };
  const keys = {
    model: 'spalart-allmaras',
    turbulence: { wallFunctions: true },
    inlet: { totalPressure: 1.5e6, totalTemperature: 1700 },
    outlet: { staticPressure: 1.2e6 },
    numerics: { tolerance: 1e-6 },
  };
  const { converged, performance, rows } = await summaryOf(turbine(keys, { walls, speed: 250 }, { walls }));
  const { power, wallHeat, efficiency, massFlow, pressureRatio, temperatureRatio } = performance!;
  const enthalpy = massFlow * 3.5 * 287.058 * 1700;
  expect(converged).toBe(true);
  expect(power / (36 * 250 * rows[1].loads.forceY[0][0])).toBeCloseTo(1, 3);
  expect(wallHeat).toBeGreaterThan(0.05 * power);
  expect((power + wallHeat!) / (enthalpy * (1 - temperatureRatio))).toBeCloseTo(1, 2);
  expect(efficiency).toBeCloseTo(power / (enthalpy * (1 - pressureRatio ** (1 / 3.5))), 2);
  for (const { cascade: row } of rows) expect(Math.min(row!.loss, row!.energyLoss)).toBeGreaterThan(0);
});

it('the y+ of a blade is that of its area, and not of its corner with a still casing', async () => {
  const rows = [{ rpm: 12000, geometry: join(import.meta.dirname, 'rotor.geomTurbo'), resolution: 0.25, yPlus: 1 }];
  const keys = { model: 'spalart-allmaras', outlet: { staticPressure: 98000 }, numerics: { tolerance: 0.02 }, rows };
  const summary = await summaryOf(turbine(keys));
  expect(summary.rows[0].yPlus!.max).toBeGreaterThan(100);
  expect(Math.abs(Math.log2(summary.rows[0].yPlus!.mean))).toBeLessThan(1);
  expect(summary.warnings).toEqual([]);
});
