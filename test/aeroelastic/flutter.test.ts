import { beforeAll, describe, expect, test } from 'vitest';
import { flutter, InputError, type FlutterReport } from '../../src/index.ts';
import { load, middle, one, pitching, plates, plunging, relativeError, vibrating, write } from './cases.ts';

const total = (values: number[]) => values.reduce((a, b) => a + b);

describe('pitching flat plates', () => {
  const modalMass = 1e-4;
  let report: FlutterReport;
  beforeAll(async () => {
    const mistuning = { pattern: [0] };
    const loaded = load(vibrating({ modalMass }, { blades: 4, resolution: 0.5 }, { flutter: { mistuning } }));
    report = await flutter(loaded, one);
  });

  test('have all nodal diameters, and the damping of linear theory', () => {
    expect(report.points.map((point) => [point.nodalDiameter, point.interBladePhase])).toEqual([
      [-1, -90],
      [0, 0],
      [1, 90],
      [2, 180],
    ]);
    // -Im(cm) per radian, by the theory of Smith (1972).
    expect(relativeError(report.points[0].damping, 1.85494)).toBeLessThan(0.03);
    expect(relativeError(report.points[3].damping, 1.7554)).toBeLessThan(0.03);
    expect(report.stable).toBe(true);
    expect(report.leastStable!.damping).toBe(Math.min(...report.points.map((point) => point.damping)));
  });

  test('resonate at -29.4 and 107.3 degrees', () => {
    const angles = [expect.closeTo(-29.4, 1), expect.closeTo(107.3, 1)];
    expect(report.resonances).toEqual({ inlet: angles, outlet: angles });
  });

  test('take work and modal force from the moment, and the log decrement from the energy', () => {
    const { density, velocity } = report.reference;
    const perMoment = 0.5 * density * Math.hypot(...velocity) ** 2 * 1e-3;
    const energy = 0.5 * modalMass * (2 * Math.PI * report.frequencies[1]) ** 2;
    for (const { loads, work, modalForce, logDecrement, workByChord } of report.points) {
      expect(loads.cm).toHaveLength(2);
      expect(relativeError(work, Math.PI * perMoment * loads.cm[1][1])).toBeLessThan(1e-6);
      expect(relativeError(modalForce[0], perMoment * loads.cm[1][0])).toBeLessThan(1e-3);
      expect(logDecrement).toBeCloseTo(-work / (2 * energy), 12);
      expect(total([...workByChord.upper, ...workByChord.lower])).toBeCloseTo(work, 12);
    }
  });

  test('keep their tuned damping under a mistuning of zero', () => {
    const { tuned, mistuned } = report.eigenvalues!;
    const ratios = tuned.map((value) => value.dampingRatio).sort((a, b) => a - b);
    expect(mistuned!.map((value) => value.dampingRatio)).toEqual(ratios.map((ratio) => expect.closeTo(ratio, 10)));
    expect(relativeError(2 * Math.PI * ratios[0], report.leastStable!.logDecrement!)).toBeLessThan(0.01);
  });
});

describe('on a coarse mesh', () => {
  const phases = [180, -90, 270, 105];
  let linear: FlutterReport;
  beforeAll(async () => {
    linear = await flutter(load(vibrating()), { ...one, phases });
  });

  test('angles come in the order given, and the report says what they leave out', () => {
    expect(linear.points.map((point) => point.interBladePhase)).toEqual(phases);
    expect(linear.points[2].work).toBeCloseTo(linear.points[1].work, 12);
    expect(linear.points.map((point) => point.nearResonance)).toEqual([false, false, false, true]);
    expect([linear.influenceCoefficients, linear.eigenvalues, linear.points[0].logDecrement]).toEqual([
      null,
      null,
      null,
    ]);
    expect(linear.omitted).toEqual([expect.stringMatching(/all 24 .* hold 3/), expect.stringMatching(/modalMass/)]);
  });

  test.each([
    ['harmonic-balance', 1, 0.002],
    ['time-marching', 0, 0.02],
  ])('%s agrees with the linear solve at a small amplitude', async (method, p, tolerance) => {
    const timeMarching = method === 'time-marching' ? { stepsPerPeriod: 48, tolerance: 3e-3 } : undefined;
    const keys = { flutter: { method }, timeMarching };
    // The shock sensor feels the singular leading edge, as the square of the amplitude.
    const smaller = { pitching: { ...pitching, amplitude: pitching.amplitude / 2 } };
    const { points, converged } = await flutter(load(vibrating(smaller, {}, keys)), { ...one, phases: [phases[p]] });
    expect(converged).toBe(true);
    expect(relativeError(points[0].damping, linear.points[p].damping)).toBeLessThan(tolerance);
    expect(relativeError(4 * points[0].modalForce[0], linear.points[p].modalForce[0])).toBeLessThan(tolerance);
    expect(total(points[0].faceWork)).toBeCloseTo(points[0].work, 12);
  });

  test('a mode-shape file of the rigid rotation does its work', async () => {
    const lines = Array.from({ length: 11 }, (_, i) => {
      const along = (i / 10) * Math.SQRT1_2;
      return [along, along, 1e-3 * (along - middle[1]), 1e-3 * (middle[0] - along)].join(' ');
    });
    const modeShape = write('rotation.txt', lines.join('\n'));
    const report = await flutter(load(vibrating({ pitching: undefined, modeShape })), { ...one, phases: [-90] });
    expect(relativeError(report.points[0].work, linear.points[1].work)).toBeLessThan(0.005);
    // A mode's amplitude is its largest displacement: half of chord x angle.
    expect(relativeError(report.points[0].damping, 4 * linear.points[1].damping)).toBeLessThan(0.005);
  });

  test.each(['linear', 'harmonic-balance'])(
    'by %s, a row behind an empty one has its damping alone',
    async (method) => {
      const { rows, ...keys } = vibrating({}, { origin: [0, 0] }, { flutter: { method } });
      const duct = {
        name: 'duct',
        section: 'none',
        chord: 0.5,
        pitch: 1.5,
        origin: [-2, 0],
        speed: 50,
        resolution: 0.25,
      };
      const report = await flutter(load({ ...keys, rows: [duct, ...rows] }), { ...one, phases: [-90] });
      expect(report.row).toBe('plate');
      expect(relativeError(report.points[0].damping, linear.points[1].damping)).toBeLessThan(0.02);
    },
  );

  test('a sliding row has the damping and resonances of its relative flow', async () => {
    const { velocity, mach } = linear.reference;
    const heating = 1 + 0.2 * mach ** 2;
    const ratio = (1 + 0.1 * mach ** 2) / heating;
    const inlet = { totalPressure: 101325 * ratio ** 3.5, totalTemperature: 288.15 * ratio, flowAngle: 0 };
    const report = await flutter(load(vibrating({}, { speed: -velocity[1] }, { inlet })), { ...one, phases: [-90] });
    expect(relativeError(report.points[0].damping, linear.points[1].damping)).toBeLessThan(0.005);
    expect(report.resonances.outlet).toEqual([expect.closeTo(-29.4, 1), expect.closeTo(107.3, 1)]);
  });
});

test('an aerofoil has one point, and flutters in slow pitching about its nose as Theodorsen found', async () => {
  const vibration = { reducedFrequency: 0.015, pitching: { amplitude: 0.1, axis: [0, 0] } };
  const rows = [{ section: 'flat-plate', resolution: 0.25, farfieldRadius: 1000, vibration }];
  const report = await flutter(load({ freestream: { mach: 0.5 }, rows }), one);
  expect(report.points).toHaveLength(1);
  expect([report.stable, report.points[0].work > 0]).toEqual([false, true]);
  expect(report.resonances).toEqual({ inlet: [], outlet: [] });
});

test('the upper side of a thick aerofoil lies above its chord', async () => {
  const rows = [{ section: 'naca0012', resolution: 0.25, vibration: { reducedFrequency: 0.2, plunging: [0, 0.01] } }];
  const { surface } = await flutter(load({ freestream: { mach: 0.5 }, rows }), one);
  const sides = (sign: number) => new Set(surface.side.filter((_, face) => sign * surface.y[face] > 1e-6));
  expect([sides(1), sides(-1)]).toEqual([new Set(['upper']), new Set(['lower'])]);
  // The leading edge is a node, and this mesh has none within 0.004 of the nose.
  expect(surface.chordFraction).toEqual(surface.x.map((x) => expect.closeTo(x, 2)));
});

test('an interruption gives no verdict', async () => {
  const controller = new AbortController();
  const onProgress = ({ phase }: { phase: string }) => phase.startsWith('waves 5') && controller.abort();
  const report = await flutter(load(vibrating()), { ...one, onProgress, signal: controller.signal });
  expect([report.status, report.stable]).toEqual(['interrupted', null]);
  expect(report.points.length).toBeGreaterThanOrEqual(4);
  expect(report.points.length).toBeLessThan(24);
});

test.each([
  ['no vibration', plates(), /no row vibrates/],
  ['no amplitude', vibrating({ pitching: { ...pitching, amplitude: 0 } }), /amplitude is zero/],
  ['an unknown row', vibrating({}, {}, { flutter: { row: 'plates' } }), /flutter\.row.*plate/],
  ['mistuning without a mass', vibrating({}, {}, { flutter: { mistuning: { pattern: [0] } } }), /modalMass/],
  [
    'a pattern that does not fit',
    vibrating({ modalMass: 1, plunging }, { blades: 5 }, { flutter: { mistuning: { pattern: [0, 0.1] } } }),
    /2 values .* 5 blades/,
  ],
  [
    'no harmonic',
    vibrating({}, {}, { harmonics: 0, flutter: { method: 'harmonic-balance' } }),
    /at least one harmonic/,
  ],
  [
    'neighbours that would collide',
    vibrating(
      { pitching: undefined, plunging: [0, 0.3] },
      { inletLength: 3, outletLength: 3 },
      { flutter: { method: 'harmonic-balance' } },
    ),
    /would invert/,
  ],
])('%s is refused', async (_, settings, message) => {
  const error = await (async () => flutter(load(settings), one))().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
