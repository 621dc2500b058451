import { AdaptedMeshes } from '../../src/adapt/meshes.ts';
import { solve } from '../../src/adapt/solve.ts';
import { magnitude } from '../../src/physics/complex.ts';
import { NotConverged, type ValidationCase } from '../trial.ts';
import { radialStageFile } from './radial-stage.ts';

export const slipWalls: ValidationCase = {
  name: 'slip-walls',
  title: 'The slip wall of the radial stage, by refinement',
  reference: "The first harmonic of the rotor's forceY on the example's mesh, halved twice, with the default wall.",
  source: 'Computed in this run: a check of convergence, and of no outside value.',
  notes: 'A wall that holds the sharp trailing edge sheds a wake, which goes only as the mesh is refined.',
  async run(trial) {
    const force = async (flux: string, slipWall: string, halvings: number): Promise<number> => {
      let meshes = AdaptedMeshes.of(
        trial.load(radialStageFile, {
          'numerics.flux': flux,
          'numerics.slipWall': slipWall,
          'numerics.loadTolerance': 0.001,
        }),
      );
      for (let level = 0; level < halvings; level++) meshes = AdaptedMeshes.of(meshes.halved().loaded);
      const { summary } = await solve(meshes.loaded, trial.options);
      trial.options.signal?.throwIfAborted();
      if (!summary.converged) throw new NotConverged(summary.warnings[0]);
      return magnitude(summary.rows[1].loads.forceY[1]);
    };
    const finest = await force('jst', 'strong', 2);
    trial.report('on the finest mesh', finest, 'N/m');
    for (const flux of ['jst', 'roe'])
      for (const wall of ['strong', 'weak']) trial.compare(`${flux}, ${wall}`, await force(flux, wall, 0), finest, 5);
    for (const halvings of [0, 1, 2])
      trial.report(`jst, stagnating, halved ${halvings} time(s)`, await force('jst', 'stagnating', halvings), 'N/m');
  },
};
