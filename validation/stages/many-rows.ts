/** Three rows with clocking, and two shafts, against time marching of the periodic sector. */
import { difference, magnitude, type Complex } from '../../src/physics/complex.ts';
import type { Solution } from '../../src/solution/solution.ts';
import { cycleAxis, overCycle, percentApart } from '../measures.ts';
import type { Overrides, Trial, ValidationCase } from '../trial.ts';

const marching = { method: 'time-marching', timeMarching: { stepsPerPeriod: 64, tolerance: 2e-3 } };
const description = {
  reference: 'Our own BDF2 time marching of the periodic sector, with 64 steps in the shortest passing period.',
  source: 'Computed in this run, on the same meshes and with the same fluxes. The march starts from the steady flow.',
};

function forceOf({ summary }: Solution, r: number, n: number): Complex {
  return summary.rows[r].loads.forceY[n];
}

/** Gives the balance, then the march. An error is the distance between complex amplitudes, so it counts the phase. */
async function byBothMethods(trial: Trial, label: string, file: string, set: Overrides = {}): Promise<Solution[]> {
  const balanced = await trial.solve(file, set);
  const marched = await trial.solve(file, { ...set, ...marching });
  balanced.summary.rows.forEach(({ name, loads }, r) => {
    const other = marched.summary.rows[r].loads;
    trial.compare(`${label}${name} mean forceY`, loads.forceY[0][0], other.forceY[0][0], 0.3);
    for (const load of ['forceX', 'forceY'] as const)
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
  return [balanced, marched];
}

export const manyRows: ValidationCase[] = [
  {
    name: 'three-rows-marching',
    title: 'Stator, rotor and stator, 2:3:2, at two clocking positions',
    ...description,
    notes:
      'The second stator is moved by half its pitch. That changes the first harmonic on the rotor, which feels both ' +
      'stators at one frequency, and the mean force on the second stator, which stands in the wakes of the first.',
    async run(trial) {
      const file = 'stages/three-rows.yaml';
      const before = await byBothMethods(trial, 'in line: ', file);
      const after = await byBothMethods(trial, 'clocked: ', file, { 'rows.second.origin.1': 0.03 });
      for (const [name, r, n] of [
        ['first harmonic on the rotor', 1, 1],
        ['mean force on the second stator', 2, 0],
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
    ...description,
    async run(trial) {
      await byBothMethods(trial, '', 'stages/counter-rotating.yaml');
    },
  },
];
