import { times, type Complex } from '../../src/physics/complex.ts';
import { phasor } from '../../src/spectral/basis.ts';
import { uniformFlow } from '../air.ts';
import { complexSeries, largest, percentApart, steps } from '../measures.ts';
import type { ValidationCase } from '../trial.ts';
import { alongSeam, waveField } from './field.ts';

const flow = uniformFlow(0.5, 30);
const [amplitude, frequency] = [20, 300];

export const acousticDuct: ValidationCase = {
  name: 'acoustic-duct',
  title: 'Sound through a passage without blades',
  reference:
    'A plane and two oblique sound waves on a uniform flow keep their amplitude. Their power is the energy ' +
    'density p^2 / (2 rho c^2), times the ratio of the fixed to the convected frequency, times the axial group velocity.',
  source: 'Linear acoustics of a moving medium.',
  quick: true,
  async run(trial) {
    const {
      sound,
      density,
      velocity: [u, v],
    } = flow;
    for (const sigma of [0, 300, -240]) {
      const { rows, summary } = await trial.solve('waves/duct.yaml', {
        ...flow.keys,
        'inlet.gusts': [{ kind: 'acoustic', amplitude, frequency, interBladePhase: sigma }],
      });
      // The root of (omega + u kx + v ky)^2 = c^2 (kx^2 + ky^2) that travels downstream.
      const [omega, ky] = [2 * Math.PI * frequency, (sigma * Math.PI) / 180];
      const [seen, margin] = [omega + v * ky, sound ** 2 - u ** 2];
      const kx = (u * seen - sound * Math.sqrt(seen ** 2 - margin * ky ** 2)) / margin;
      const convected = seen + u * kx;
      const power =
        (amplitude ** 2 / (2 * density * sound ** 2)) * (omega / convected) * (u - (sound ** 2 * kx) / convected);
      const exact = (x: number, y: number): Complex => times(amplitude, phasor(kx * x + ky * y));

      const [upstream, downstream] = ['inlet', 'outlet'].map((end) =>
        summary.tones.filter(({ boundary }) => boundary === end),
      );
      const tone = downstream.find(({ waveNumber, cutOn }) => cutOn && Math.abs(waveNumber + ky) < 1e-6);
      const field = waveField(rows[0], 1, flow);
      const errors = field.map(({ x, y, pressure }) => percentApart(pressure, exact(x, y)));
      trial.compare(`sigma ${sigma}: amplitude of the leaving tone`, tone?.amplitude ?? 0, amplitude, 1);
      trial.compare(`sigma ${sigma}: its sound power`, tone?.power ?? 0, power, 2);
      trial.atMost(
        `sigma ${sigma}: reflection`,
        (100 * Math.hypot(...upstream.map((back) => back.amplitude))) / amplitude,
        1,
        '%',
      );
      trial.atMost(`sigma ${sigma}: largest error of the pressure`, largest(errors), 2, '%');
      const seam = alongSeam(field);
      trial.plot({
        title: `Sigma ${sigma} degrees`,
        x: { label: 'x', unit: 'm' },
        y: { label: 'Pressure', unit: 'Pa' },
        series: [
          ...complexSeries(
            'phaselag',
            seam.map(({ x, pressure }) => [x, pressure]),
            'line',
          ),
          ...complexSeries(
            'exact',
            steps(0, 1, 20).map((x) => [x, exact(x, seam[0].y)]),
            'markers',
          ),
        ],
      });
    }
  },
};
