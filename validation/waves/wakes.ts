import { sum, times, type Complex } from '../../src/physics/complex.ts';
import { uniformFlow } from '../air.ts';
import { cycleAxis, largest, overCycle, type Point } from '../measures.ts';
import type { Overrides, ValidationCase } from '../trial.ts';
import { atOutlet, waveField } from './field.ts';

const flow = uniformFlow(0.5, 20);
const shedding = { pitch: 1.5, speed: 100 };
const gaussian = { depth: 0.02, width: 0.25, position: 0.3 };
const harmonics = 5;

/** The loss of speed, less its mean, at a position along the inlet in spacings. */
function deficit(position: number): number {
  const { depth, width } = gaussian;
  const offset = position - gaussian.position - Math.round(position - gaussian.position);
  const shape = [-1, 0, 1].reduce((total, wake) => total + 2 ** (-4 * ((offset + wake) / width) ** 2), 0);
  return depth * (shape - width * Math.sqrt(Math.PI / (4 * Math.LN2)));
}

export const convectedWakes: ValidationCase = {
  name: 'wakes',
  title: 'Wakes through a passage without blades',
  reference:
    'In the frame of the row that sheds them, wakes are a parallel shear flow, which reaches the outlet unchanged.',
  source: 'An exact solution of the Euler equations.',
  notes:
    'The same wake is given as a Gaussian and as a table. Errors are in percent of its depth, at one point of the outlet.',
  quick: true,
  async run(trial) {
    const relative = [flow.velocity[0], flow.velocity[1] - shedding.speed];
    const leaving = async (shape: Overrides): Promise<{ history: Point[]; origin: number }> => {
      const { rows } = await trial.solve('waves/duct.yaml', {
        ...flow.keys,
        harmonics,
        'inlet.wakes': { ...shedding, ...shape },
      });
      const points = rows[0].frequencies.map((_, n) => atOutlet(waveField(rows[0], n, flow))[0]);
      const losses = points.map(({ velocity }, n): Complex =>
        times(n && -1 / Math.hypot(...relative) ** 2, sum(...velocity.map((part, d) => times(relative[d], part)))),
      );
      const [{ x, y }] = points;
      return { history: overCycle(losses, 60), origin: (y - (x * relative[1]) / relative[0]) / shedding.pitch };
    };
    const { history, origin } = await leaving(gaussian);
    const { history: tabulated } = await leaving({ profile: 'wake-profile.csv' });
    const exact = history.map(([phase]): Point => [phase, deficit(origin - phase / 360)]);
    const apart = (a: Point[], b: Point[]): number =>
      (100 * largest(a.map(([, value], i) => value - b[i][1]))) / gaussian.depth;
    trial.atMost('Gaussian: largest error', apart(history, exact), 2, '%');
    trial.atMost('profile file: largest error', apart(tabulated, exact), 2, '%');
    trial.atMost('largest difference between the two', apart(tabulated, history), 0.2, '%');
    trial.plot({
      title: 'At the outlet',
      x: cycleAxis,
      y: { label: 'Loss of relative speed, less its mean' },
      series: [
        { name: 'Gaussian', points: history },
        { name: 'profile file', points: tabulated, style: 'dashed' },
        { name: 'exact', points: exact, style: 'markers' },
      ],
    });
  },
};
