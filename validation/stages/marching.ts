/** Harmonic balance on one passage a row, against time marching of the periodic sector. */
import type { Solution } from '../../src/solution/solution.ts';
import { loadUnits } from '../../src/solution/summary.ts';
import { cycleAxis, overCycle, type Point } from '../measures.ts';
import type { Trial, ValidationCase } from '../trial.ts';
import { radialStageFile } from './radial-stage.ts';

type Load = Exclude<keyof typeof loadUnits, 'forceZ'>;

const harmonics = 5;
const periodicity = 1e-3;
const tolerance = { mean: 0.3, amplitude: 2, phase: 2 };

/** The mean of the first of `loads`, and the first harmonic of each. */
function compareLoads(trial: Trial, label: string, [ours, theirs]: Solution[], loads: Load[]): void {
  ours.summary.rows.forEach((row, r) => {
    const other = theirs.summary.rows[r].loads;
    const [main] = loads;
    trial.compare(`${label}: ${row.name} mean ${main}`, row.loads[main][0][0], other[main][0][0], tolerance.mean);
    for (const load of loads)
      trial.compareHarmonic(
        `${label}: ${row.name} first harmonic of ${load}`,
        row.loads[load][1],
        other[load][1],
        tolerance.amplitude,
        tolerance.phase,
      );
  });
}

function againstMarching(file: string, loads: Load[], stepsPerPeriod: number): Omit<ValidationCase, 'name' | 'title'> {
  return {
    reference: `Our own BDF2 time marching of the periodic sector, with ${stepsPerPeriod} steps in the shorter passing period.`,
    source: 'Computed in this run, on the same meshes and with the same fluxes.',
    notes:
      'A march with twice the step starts from the steady flow, and the finer one goes on from it, so neither sees the ' +
      `harmonic-balance solution. Each runs until a period differs from the last by ${periodicity} of the unsteadiness. ` +
      'Halving the step must change the loads by less than the tolerance: at second order, a third of that change ' +
      'is the error that remains.',
    async run(trial) {
      const balanced = await trial.solve(file, { harmonics });
      const march = (count: number, start?: Solution): Promise<Solution> =>
        trial.solve(
          file,
          { harmonics, method: 'time-marching', timeMarching: { stepsPerPeriod: count, tolerance: periodicity } },
          start,
        );
      const coarse = await march(stepsPerPeriod / 2);
      const fine = await march(stepsPerPeriod, coarse);
      compareLoads(trial, 'balance', [balanced, fine], loads);
      compareLoads(trial, 'double step', [coarse, fine], loads);
      const [main] = loads;
      balanced.summary.rows.forEach(({ name }, r) => {
        const history = ({ summary }: Solution, count?: number): Point[] =>
          overCycle(summary.rows[r].loads[main], count);
        trial.plot({
          title: `The ${name}, from ${harmonics} harmonics`,
          x: cycleAxis,
          y: { label: main, unit: `${loadUnits[main]}/m` },
          series: [
            { name: 'harmonic balance', points: history(balanced) },
            { name: `marching, ${stepsPerPeriod} steps`, points: history(fine, 45), style: 'markers' },
            { name: `marching, ${stepsPerPeriod / 2} steps`, points: history(coarse), style: 'dashed' },
          ],
        });
      });
    },
  };
}

export const marchedStages: ValidationCase[] = [
  {
    name: 'radial-stage-marching',
    title: 'Radial turbine stage, 12:16, against time marching',
    ...againstMarching(radialStageFile, ['torque', 'forceX', 'forceY'], 128),
  },
  {
    name: 'cascade-stage-marching',
    title: 'Linear turbine stage, 2:3, against time marching',
    ...againstMarching('stages/cascade-stage.yaml', ['forceY', 'forceX'], 128),
  },
];
