import { plateMesh, stretched, withMeshFile } from '../grids.ts';
import { largest, steps, type Point } from '../measures.ts';
import { alongX } from '../surface.ts';
import type { ValidationCase } from '../trial.ts';

const friction = (x: number): number => 0.66411 / Math.sqrt(1e6 * x);

export const blasius: ValidationCase = {
  name: 'blasius',
  title: 'Laminar flat plate',
  reference: 'The similarity solution, cf = 0.664 / sqrt(Re_x), at Mach 0.2 and a Reynolds number of 1e6.',
  source: 'Blasius (1908).',
  notes: 'Judged from 10% to 90% of the plate, which has 48 cells along it.',
  quick: true,
  async run(trial) {
    const series = await withMeshFile(plateMesh(48, stretched(0.5, 64, 2000)), async (mesh) => {
      const curves = [];
      for (const flux of ['roe', 'matrix']) {
        const solution = await trial.solve('laminar/plate.yaml', { 'rows.0.mesh': mesh, 'numerics.flux': flux });
        const points = alongX(solution, solution.rows[0].blade!.skinFriction!).filter(([x]) => x > 0.02);
        const errors = points.filter(([x]) => x > 0.1 && x < 0.9).map(([x, cf]) => 100 * (cf / friction(x) - 1));
        trial.atMost(`${flux}: largest error of the friction`, largest(errors), 2, '%');
        curves.push({ name: flux, points });
      }
      return curves;
    });
    const theory = steps(0.04, 1, 24).map((x): Point => [x, friction(x)]);
    trial.plot({
      x: { label: 'Position along the plate' },
      y: { label: 'Skin friction' },
      series: [...series, { name: 'Blasius', points: theory, style: 'markers' }],
    });
  },
};
