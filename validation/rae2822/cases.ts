import type { Solution } from '../../src/solution/solution.ts';
import { lastRise, polar, type Point } from '../measures.ts';
import { alongChord } from '../surface.ts';
import { NotConverged, referenceTable, type Trial, type ValidationCase } from '../trial.ts';

/** The incidence, in degrees, is the report's after its correction for the walls. It is only the first guess. */
const runs = [
  { run: 6, mach: 0.725, incidence: 2.54, cn: 0.743, cm: -0.095, cd: 0.0127 },
  { run: 9, mach: 0.73, incidence: 2.79, cn: 0.803, cm: -0.099, cd: 0.0168 },
];
type Run = (typeof runs)[number];

/** Added to the Mach number for the tunnel's walls, as SU2's own test of case 6 does. */
const blockage = 0.004;

const coefficient = (ratio: number, mach: number): number => (ratio - 1) / (0.7 * mach ** 2);

function pressures(solution: Solution): Point[][] {
  const { pressure, mach } = solution.summary.rows[0].reference;
  return alongChord(solution, (face) => coefficient(solution.rows[0].blade!.pressure[2 * face] / pressure, mach));
}

function shockOn(side: Point[], mach: number): number {
  return lastRise(side, coefficient(((1 + 0.2 * mach ** 2) / 1.2) ** 3.5, mach));
}

/** By the secant method. */
async function atNormalForce(
  trial: Trial,
  run: Run,
  start?: Solution,
): Promise<{ solution: Solution; incidence: number }> {
  let [incidence, slope] = [run.incidence, 0.18];
  let last: { solution: Solution; incidence: number; error: number } | undefined;
  for (let tries = 0; tries < 6; tries++) {
    const set = { 'freestream.mach': run.mach, 'freestream.incidence': incidence };
    const solution = await trial.solve('rae2822/aerofoil.yaml', set, last?.solution ?? start);
    const [{ cl, cd }, [cos, sin]] = [solution.summary.rows[0].loads, polar(1, incidence)];
    const error = cl[0][0] * cos + cd[0][0] * sin - run.cn;
    if (Math.abs(error) < 1e-3) return { solution, incidence };
    if (last) slope = (error - last.error) / (incidence - last.incidence);
    last = { solution, incidence, error };
    incidence -= error / slope;
  }
  throw new NotConverged(`No incidence was found that gives a normal force of ${run.cn}.`);
}

export const rae2822 = runs.map((run): ValidationCase => ({
  name: `rae2822-case${run.run}`,
  title: `RAE 2822, AGARD case ${run.run}`,
  reference: `The wind tunnel at Mach ${run.mach} and a Reynolds number of 6.5e6, tripped at 3% of the chord.`,
  source: 'Measured by Cook, McDonald and Firmin (1979), AGARD AR-138.',
  notes:
    'Spalart-Allmaras on the measured section. The incidence is moved until the normal force is the measured one; the ' +
    'Mach number is judged as tabulated, and a correction for the walls only reported. The shock is where the pressure rises through its sonic value.',
  async run(trial) {
    const table = referenceTable(`rae2822/case${run.run}.csv`, ['side', 'position', 'cp']);
    const taps = (rows: number[][]): Point[] => rows.map(([, x, cp]) => [x, cp]);
    const shock = shockOn(taps(table.filter(([side]) => side > 0)), run.mach);
    const { solution, incidence } = await atNormalForce(trial, run);
    const [upper, lower] = pressures(solution);
    const [{ loads }] = solution.summary.rows;
    trial.compare('drag', loads.cd[0][0], run.cd, 10);
    trial.within('position of the shock', 100 * (shockOn(upper, run.mach) - shock), 3, '% of the chord');
    trial.report('error of cm', loads.cm[0][0] - run.cm);
    trial.report('incidence', incidence, 'deg');

    const mach = run.mach + blockage;
    const { solution: faster } = await atNormalForce(trial, { ...run, mach, incidence: incidence - 0.05 }, solution);
    const label = `at Mach ${mach.toFixed(3)}`;
    trial.report(`${label}: drag`, 100 * (faster.summary.rows[0].loads.cd[0][0] / run.cd - 1), '%');
    trial.report(
      `${label}: position of the shock`,
      100 * (shockOn(pressures(faster)[0], mach) - shock),
      '% of the chord',
    );
    trial.plot({
      x: { label: 'Position along the chord' },
      y: { label: 'Pressure coefficient', reverse: true },
      series: [
        { name: 'phaselag', points: [...upper.toReversed(), ...lower] },
        { name: 'measured', points: taps(table), style: 'markers' },
      ],
    });
  },
}));
