import { magnitude } from '../../src/physics/complex.ts';
import type { ValidationCase } from '../trial.ts';

export const turbineMesh: ValidationCase = {
  name: 'turbine-mesh',
  title: "The turbine example's error from its mesh",
  reference:
    'Its efficiency and the second harmonic on its rotor, extrapolated at second order from resolutions 1.4 and 2.',
  source: 'Computed in this run: a check of convergence, and of no outside value.',
  async run(trial) {
    const figures = async (resolution?: number): Promise<number[]> => {
      const set = resolution ? { 'rows.0.resolution': resolution, 'rows.1.resolution': resolution } : {};
      const { performance, rows } = (
        await trial.solve('../stages/turbine-stage.yaml', { ...set, 'numerics.loadTolerance': 0.001 })
      ).summary;
      return [100 * performance!.efficiency!, magnitude(rows[1].loads.forceY[2])];
    };
    const [own, fine, finest] = [await figures(), await figures(1.4), await figures(2)];
    const [efficiency, second] = finest.map((value, i) => value + (value - fine[i]) / ((2 / 1.4) ** 2 - 1));
    trial.report('efficiency without error from the mesh', efficiency, '%');
    trial.within('efficiency, less that', own[0] - efficiency, 0.3, 'points');
    trial.compare('second harmonic of forceY', own[1], second, 5);
  },
};
