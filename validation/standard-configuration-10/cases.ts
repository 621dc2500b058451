import { product } from '../../src/physics/complex.ts';
import type { Series } from '../../src/report/plot.ts';
import type { Solution } from '../../src/solution/solution.ts';
import { uniformFlow } from '../air.ts';
import { interBladeAxis, interpolate, largest, polar, rootMeanSquare, steps, type Point } from '../measures.ts';
import { NotConverged, referenceTable, type Overrides, type Trial, type ValidationCase } from '../trial.ts';

const file = 'standard-configuration-10/cascade.yaml';
const inflow = uniformFlow(0.7, 55);
const totalPressure = 101325;
/** The ratio of static to total pressure as a coefficient, on the inlet's total less its static pressure. */
const coefficient = (ratio: number): number =>
  (ratio * totalPressure - inflow.pressure) / (totalPressure - inflow.pressure);

/** The case is defined by its inlet Mach number, so the outlet pressure is found by the secant method. */
async function operatingPoint(trial: Trial, keys: Overrides): Promise<{ steady: Solution; set: Overrides }> {
  let [set, slope] = [keys, -5e-5];
  let last: { steady: Solution; pressure: number; error: number } | undefined;
  for (let tries = 0; tries < 8; tries++) {
    const steady = await trial.solve(file, { ...set, method: 'steady' }, last?.steady);
    const { staticPressure: pressure } = steady.settings.outlet as { staticPressure: number };
    const error = steady.summary.rows[0].reference.mach - inflow.mach;
    if (Math.abs(error) < 2e-4) return { steady, set };
    if (last) slope = (error - last.error) / (pressure - last.pressure);
    last = { steady, pressure, error };
    set = { ...keys, 'outlet.staticPressure': pressure - error / slope };
  }
  throw new NotConverged(`${file}: no outlet pressure was found that gives inlet Mach ${inflow.mach}.`);
}

/** Pressure coefficients by position along the chord, on the side above (1) or below (-1) the camber line. */
function surfacePressure({ rows: [{ blade }] }: Solution, side: number): Point[] {
  return [...blade!.nodes.keys()]
    .flatMap((face): Point[] => {
      const [along, across] = product([blade!.positions[2 * face], blade!.positions[2 * face + 1]], polar(1, -45));
      const camber = Math.sqrt(2.525 ** 2 - (along - 0.5) ** 2) - 2.475;
      return side * (across - camber) > 0 ? [[along, coefficient(blade!.pressure[2 * face] / totalPressure)]] : [];
    })
    .sort(([a], [b]) => a - b);
}

const sides = [1, -1];

const steadyPressure: ValidationCase = {
  name: 'sc10-steady',
  title: 'Standard Configuration 10: steady pressure',
  reference: "Another code's inviscid solution for this compressor cascade at inlet Mach 0.7 and 55 degrees.",
  source: 'Computed and published by RPMTurbo. The configuration is that of Fransson and Verdon (1992).',
  notes:
    'The reference states no accuracy. The bounds are about 1% (RMS) and 3% (largest) of the range of the pressure ' +
    'coefficient, between 1% and 99% of the chord. JST raises the pressure on the last cells before the sharp trailing ' +
    'edge, and needs resolution 2 to meet them.',
  quick: true,
  async run(trial) {
    const table = referenceTable('standard-configuration-10/steady-pressure.csv', ['side', 'position', 'pressure']);
    const theirs = sides.map((side) =>
      table.filter((row) => row[0] === side).map(([, x, ratio]): Point => [x, coefficient(ratio)]),
    );
    const series: Series[] = [{ name: 'RPMTurbo', points: theirs.flat(), style: 'markers', colour: 1 }];
    for (const [flux, colour] of [
      ['roe', 0],
      ['jst', 2],
    ] as const) {
      const { steady } = await operatingPoint(trial, { 'numerics.flux': flux, 'rows.0.resolution': 2 });
      const ours = sides.map((side) => surfacePressure(steady, side));
      const errors = theirs.flatMap((points, side) =>
        points.filter(([x]) => x > 0.01 && x < 0.99).map(([x, value]) => interpolate(ours[side], x) - value),
      );
      trial.atMost(`${flux}: RMS error of the pressure coefficient`, rootMeanSquare(errors), 0.015);
      trial.atMost(`${flux}: its largest error`, largest(errors), 0.045);
      series.push({ name: flux, points: [...ours[0].toReversed(), ...ours[1]], colour });
    }
    trial.plot({
      x: { label: 'Position along the chord' },
      y: { label: 'Pressure coefficient, (p - p1) / (p01 - p1)', reverse: true },
      series,
    });
  },
};

const methods = [
  { method: 'harmonic-balance', phases: steps(-150, 180, 11) },
  { method: 'time-marching', phases: [-120, -90, 0, 90, 180] },
];

const damping: ValidationCase = {
  name: 'sc10-damping',
  title: 'Standard Configuration 10: damping by three methods',
  reference:
    'Our own linear solve, for pitching by 0.1 degrees about mid-chord at k = 0.5. Harmonic balance and time marching ' +
    'must each give its damping.',
  source: 'Computed in this run, on one mesh. No published damping was to hand.',
  notes:
    'Each difference is in percent of the damping at its own angle. The march has 64 steps a period, and starts from the steady flow.',
  async run(trial) {
    const { steady, set } = await operatingPoint(trial, { 'rows.0.resolution': 0.5 });
    const curve = async (method: string, phases: number[]): Promise<{ points: Point[]; resonances: number[] }> => {
      const { points, resonances } = await trial.flutter(file, phases, { ...set, flutter: { method } }, steady);
      return {
        points: points.map((point, p) => [phases[p], point.damping]),
        resonances: [...resonances.inlet, ...resonances.outlet],
      };
    };
    const linear = await curve('linear', steps(-180, 180, 36));
    const series: Series[] = [{ name: 'linear', points: linear.points }];
    for (const { method, phases } of methods) {
      const { points } = await curve(method, phases);
      const errors = points.map(([phase, value]) => 100 * (value / interpolate(linear.points, phase) - 1));
      trial.atMost(`${method}: largest difference at ${phases.length} angles`, largest(errors), 2, '%');
      series.push({ name: method, points, style: 'markers' });
    }
    trial.plot({
      x: interBladeAxis,
      y: { label: 'Aerodynamic damping' },
      title: 'Dotted lines mark acoustic resonances',
      zeroLine: true,
      verticals: linear.resonances.map((x) => ({ x })),
      series,
    });
  },
};

export const configuration10: ValidationCase[] = [steadyPressure, damping];
