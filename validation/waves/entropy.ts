import { quotient, sum, times, type Complex } from '../../src/physics/complex.ts';
import type { Series } from '../../src/report/plot.ts';
import { phasor } from '../../src/spectral/basis.ts';
import { uniformFlow } from '../air.ts';
import { largest, percentApart, rootMeanSquare, type Point } from '../measures.ts';
import type { ValidationCase } from '../trial.ts';
import { atOutlet, waveField } from './field.ts';

const flow = uniformFlow(0.5, 30);
const amplitude = 1e-3;
/** One wave to a pitch of the still row. */
const waveNumber = (2 * Math.PI) / 1.5;
const resolutions = [0.5, 1, 2];

export const entropyWave: ValidationCase = {
  name: 'entropy-wave',
  title: 'An entropy wave across a 2:3 sliding plane',
  reference:
    'Density stripes that stand still in the first row are carried unchanged along the flow, into the moving row.',
  source: 'An exact solution of the Euler equations.',
  notes:
    'The wave is judged at the outlet, on the finest mesh. The order is that of its RMS error over all nodes of the ' +
    'moving row, between the two finest meshes.',
  quick: true,
  async run(trial) {
    const series: Series[] = [];
    for (const flux of ['roe', 'jst']) {
      const errors: Point[] = [];
      for (const resolution of resolutions) {
        const { rows, summary } = await trial.solve('waves/two-rows.yaml', {
          ...flow.keys,
          'inlet.gusts': [{ kind: 'entropy', amplitude, frequency: 0, interBladePhase: 360 }],
          'rows.0.resolution': resolution,
          'rows.1.resolution': resolution,
          numerics: { flux, tolerance: 1e-10 },
        });
        const field = waveField(rows[1], 1, flow);
        const overExact = ({ x, y, density }: (typeof field)[0]): Complex =>
          quotient(
            density,
            times(amplitude * flow.density, phasor(waveNumber * (y - (x * flow.velocity[1]) / flow.velocity[0]))),
          );
        errors.push([32 * resolution, rootMeanSquare(field.map((point) => percentApart(overExact(point), [1, 0])))]);
        if (resolution !== resolutions.at(-1)) continue;
        const leaving = atOutlet(field).map(overExact);
        trial.compareHarmonic(`${flux}: wave at the outlet`, times(1 / leaving.length, sum(...leaving)), [1, 0], 1, 1);
        trial.atMost(`${flux}: imbalance across the plane`, largest(Object.values(summary.planes[0].imbalance)), 1e-10);
      }
      trial.atLeast(`${flux}: order of the error`, Math.log2(errors[1][1] / errors[2][1]), 1.8);
      series.push({ name: flux, points: errors, style: 'line-markers' });
    }
    const [[cells, error]] = series[0].points;
    trial.plot({
      x: { label: 'Cells in a pitch', log: true, ticks: [16, 32, 64] },
      y: { label: 'RMS error in the moving row', unit: '%', log: true },
      series: [
        ...series,
        { name: 'second order', points: [1, 4].map((n) => [n * cells, error / 2 / n ** 2]), style: 'dashed' },
      ],
    });
  },
};
