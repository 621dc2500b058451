import { cycleAxis, overCycle, polar } from '../measures.ts';
import type { ValidationCase } from '../trial.ts';

/** The example itself. */
export const radialStageFile = '../stages/radial-stage.yaml';

/** In SI units, per metre of span: the mean, then the first harmonic's amplitude and its phase in degrees. */
const su2 = {
  massFlow: 47.79,
  rows: [
    { forceX: [-132.0, 3.49, 160], forceY: [-233.9, 2.93, 146], torque: [-28.78, 0.278, 135] },
    { forceX: [-102.3, 3.92, -65], forceY: [307.0, 5.5, 5], torque: [24.57, 0.5, 0] },
  ],
};

export const radialStage: ValidationCase = {
  name: 'radial-stage',
  title: 'Radial turbine stage, 12:16, against SU2',
  reference: 'Time marching of the full annulus on the same meshes, with JST and 1,152 steps a revolution.',
  source: 'Computed for this project with SU2 8.3.0.',
  notes:
    "The mesh is coarse and its wakes are numerical: halving k4 moves SU2's own first harmonics by up to 12% and " +
    '8 degrees, and doubling its step by up to 2% and 7 degrees. The tolerances allow for both. The walls here stagnate the flow at the trailing edges, as those of SU2 do.',
  quick: true,
  async run(trial) {
    const { rows } = (await trial.solve(radialStageFile, { harmonics: 5, 'numerics.slipWall': 'stagnating' })).summary;
    trial.compare('mass flow', rows[0].massFlowIn!, su2.massFlow, 1);
    rows.forEach(({ name, loads }, r) => {
      for (const load of ['forceX', 'forceY', 'torque'] as const)
        trial.compare(`${name} mean ${load}`, loads[load][0][0], su2.rows[r][load][0], 3);
      const series = (['forceX', 'forceY'] as const).flatMap((load, colour) => {
        const [, amplitude, phase] = su2.rows[r][load];
        const [ours, theirs] = [loads[load][1], polar(amplitude, phase)];
        trial.compareHarmonic(`${name} first harmonic of ${load}`, ours, theirs, 20, 15);
        return [
          { name: `${load}, phaselag`, points: overCycle([[0, 0], ours]), colour },
          { name: `${load}, SU2`, points: overCycle([[0, 0], theirs], 24), colour, style: 'markers' as const },
        ];
      });
      trial.plot({ title: `First harmonic on the ${name}`, x: cycleAxis, y: { label: 'Force', unit: 'N/m' }, series });
    });
  },
};
