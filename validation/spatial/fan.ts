import type { Solution } from '../../src/solution/solution.ts';
import { percentApart, type Point } from '../measures.ts';
import type { ValidationCase } from '../trial.ts';

export const fanFile = 'spatial/fan.yaml';
const stepsPerPeriod = 32;

/** On the vane: the real and imaginary parts of the first harmonic, face by face. */
function firstHarmonic({ rows }: Solution): number[] {
  const { nodes, pressure } = rows[1].blade!;
  return [...pressure.subarray(2 * nodes.length, 4 * nodes.length)];
}

export const fanStage: ValidationCase = {
  name: 'fan-stage-marching',
  title: 'Low-speed fan stage in 3D, 16:18, against time marching',
  reference: `Our own BDF2 time marching of the 8:9 sector, with ${stepsPerPeriod} steps in the shorter passing period.`,
  source: 'Computed in this run. The stage is after the NLR fan of Burgos, Contreras and Corral (2011).',
  notes:
    'The march starts from the balance. It runs until a period of the sector, in which eight blades pass and the ' +
    'flow crosses the mesh two and a half times, differs from the last by 1% of the unsteadiness.',
  async run(trial) {
    const balanced = await trial.solve(fanFile);
    const marching = { method: 'time-marching', timeMarching: { stepsPerPeriod, tolerance: 0.01 } };
    const marched = await trial.solve(fanFile, marching, balanced);
    const [ours, theirs] = [balanced, marched].map(firstHarmonic);
    const error = Math.hypot(...ours.map((value, i) => value - theirs[i])) / Math.hypot(...theirs);
    trial.atMost("first harmonic of the vane's pressure, RMS over its faces", 100 * error, 5, '%');
    trial.report('periods marched', marched.summary.iterations);
    balanced.summary.rows.forEach(({ name, loads: { torque } }, r) =>
      ['mean', 'first harmonic'].forEach((part, n) =>
        trial.report(
          `${name}: ${part} of the torque`,
          percentApart(torque[n], marched.summary.rows[r].loads.torque[n]),
          '%',
        ),
      ),
    );
    const { nodes, positions } = balanced.rows[1].blade!;
    const atMidSpan = (values: number[]): Point[] =>
      [...nodes.keys()]
        .filter((face) => Math.abs(Math.hypot(positions[3 * face], positions[3 * face + 1]) - 0.16) < 0.01)
        .map((face) => [positions[3 * face + 2], Math.hypot(values[2 * face], values[2 * face + 1])]);
    trial.plot({
      title: 'First harmonic on the vane, at mid-span',
      x: { label: 'z', unit: 'm' },
      y: { label: 'Amplitude of the pressure', unit: 'Pa' },
      series: [
        { name: 'harmonic balance', points: atMidSpan(ours), style: 'markers' },
        { name: 'marching', points: atMidSpan(theirs), style: 'markers' },
      ],
    });
  },
};
