import { cycleAxis, overCycle, polar } from '../measures.ts';
import type { ValidationCase } from '../trial.ts';

const mesh = 'naca0012_inv.su2';
/** Phases are against the incidence, which in our cosine motion has the phase 0. */
const su2 = [
  { load: 'cl', first: polar(0.3537, -19.96), percent: 1.5, degrees: 1 },
  { load: 'cm', first: polar(0.01199, -108.6), percent: 6, degrees: 4 },
] as const;

export const ct5AgainstSu2: ValidationCase = {
  name: 'agard-ct5-su2',
  title: 'AGARD CT5 against SU2, on its mesh',
  reference: 'Time marching on the same mesh with JST (0.5, 0.02): the fourth period, at 128 steps a period.',
  source: `Computed for this project with SU2 8.3.0. ${mesh} is euler/naca0012/mesh_NACA0012_inv.su2 of its TestCases repository.`,
  quick: true,
  needs: [mesh],
  async run(trial) {
    const { summary } = await trial.solve('agard/aerofoil.yaml', {
      'rows.0.section': null,
      'rows.0.mesh': trial.files[mesh],
      'rows.0.boundaries': { airfoil: 'blade', farfield: 'farfield' },
    });
    for (const { load, first, percent, degrees } of su2) {
      const ours = summary.rows[0].loads[load][1];
      trial.compareHarmonic(`first harmonic of ${load}`, ours, first, percent, degrees);
      trial.plot({
        title: `First harmonic of ${load}`,
        x: cycleAxis,
        y: { label: load },
        series: [
          { name: 'phaselag', points: overCycle([[0, 0], ours]) },
          { name: 'SU2', points: overCycle([[0, 0], first], 24), style: 'markers' },
        ],
      });
    }
  },
};
