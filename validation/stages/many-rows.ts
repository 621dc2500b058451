/** Three rows with clocking, and two shafts, against time marching of the periodic sector. */
import { difference, magnitude, type Complex } from '../../src/physics/complex.ts';
import type { Solution } from '../../src/solution/solution.ts';
import { cycleAxis, largest, overCycle, percentApart } from '../measures.ts';
import type { Overrides, Trial, ValidationCase } from '../trial.ts';

const source =
  'Computed in this run, on the same meshes and with the same fluxes. The march starts from the steady flow.';
const forces = ['forceX', 'forceY'] as const;

function marching(stepsPerPeriod: number, tolerance: number): Overrides {
  return { method: 'time-marching', timeMarching: { stepsPerPeriod, tolerance } };
}

function forceOf({ summary }: Solution, r: number, n: number): Complex {
  return summary.rows[r].loads.forceY[n];
}

/** An error is the distance between complex amplitudes, so it counts the phase. */
function compareRows(trial: Trial, label: string, balanced: Solution, marched: Solution): void {
  balanced.summary.rows.forEach(({ name, loads }, r) => {
    const other = marched.summary.rows[r].loads;
    trial.compare(`${label}${name} mean forceY`, loads.forceY[0][0], other.forceY[0][0], 0.3);
    for (const load of forces)
      trial.atMost(`${label}${name} first harmonic of ${load}`, percentApart(loads[load][1], other[load][1]), 5, '%');
    trial.plot({
      title: `${label}${name}`,
      x: cycleAxis,
      y: { label: 'forceY', unit: 'N/m' },
      series: [
        { name: 'harmonic balance', points: overCycle(loads.forceY) },
        { name: 'marching', points: overCycle(other.forceY, 45), style: 'markers' },
      ],
    });
  });
}

/** Gives the balance, then the march. */
async function threeRows(trial: Trial, label: string, set: Overrides): Promise<Solution[]> {
  const file = 'stages/three-rows.yaml';
  const balanced = await trial.solve(file, set);
  const coarse = await trial.solve(file, { ...set, ...marching(64, 5e-3) });
  const fine = await trial.solve(file, { ...set, ...marching(128, 5e-4) }, coarse);
  compareRows(trial, label, balanced, fine);
  const changes = fine.summary.rows.flatMap(({ loads }, r) =>
    forces.map((load) => percentApart(coarse.summary.rows[r].loads[load][1], loads[load][1])),
  );
  trial.report(`${label}largest change of a first harmonic with 64 steps`, largest(changes), '%');
  return [balanced, fine];
}

export const manyRows: ValidationCase[] = [
  {
    name: 'three-rows-marching',
    title: 'Stator, rotor and stator, 2:3:2, at two clocking positions',
    reference: 'Our own BDF2 time marching of the periodic sector, with 128 steps in the shortest passing period.',
    source,
    notes:
      'The rear stator is moved by half its pitch. That changes the first harmonic on the rotor, which feels both ' +
      'stators at one frequency, and the mean force on the rear stator, which stands in the wakes of the front one.',
    async run(trial) {
      const before = await threeRows(trial, 'in line: ', {});
      const after = await threeRows(trial, 'clocked: ', { 'rows.rear.origin.1': 0.03 });
      for (const [name, r, n] of [
        ['first harmonic on the rotor', 1, 1],
        ['mean force on the rear stator', 2, 0],
      ] as const) {
        const [ours, theirs] = [0, 1].map((m) => difference(forceOf(after[m], r, n), forceOf(before[m], r, n)));
        trial.report(`change of the ${name}, by marching`, magnitude(theirs), 'N/m');
        trial.atMost(`error of the change of the ${name}`, percentApart(ours, theirs), 10, '%');
      }
    },
  },
  {
    name: 'counter-rotating-marching',
    title: 'Counter-rotating pair, 2:3, against time marching',
    reference: 'Our own BDF2 time marching of the periodic sector, with 64 steps in the shorter passing period.',
    source,
    async run(trial) {
      const file = 'stages/counter-rotating.yaml';
      compareRows(trial, '', await trial.solve(file), await trial.solve(file, marching(64, 2e-3)));
    },
  },
];
