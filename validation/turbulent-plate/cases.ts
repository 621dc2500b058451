import type { Series } from '../../src/report/plot.ts';
import { interpolate } from '../measures.ts';
import { alongX } from '../surface.ts';
import { referenceTable, type ValidationCase } from '../trial.ts';

const mesh = 'flatplate_turb_137x97.su2';
const station = 0.970084;
/** NASA's friction at that station, on this grid. */
const models = [
  { model: 'spalart-allmaras', variant: 'SA-neg-noft2', CFL3D: 0.00271115, FUN3D: 0.00270215, percent: 1 },
  { model: 'k-omega', variant: 'Wilcox2006-klim-m', CFL3D: 0.00269148, FUN3D: 0.00269406, percent: 2.5 },
  { model: 'k-omega-sst', variant: 'SST-V2003m', CFL3D: 0.00266477, FUN3D: 0.00265845, percent: 2.5 },
];

export const turbulentPlate: ValidationCase = {
  name: 'turbulent-plate',
  title: 'Turbulent flat plate, with each model',
  reference: `Friction at x = 0.97 by CFL3D and FUN3D on the same grid, at Mach 0.2 and a Reynolds number of 5e6 a metre.`,
  source: `NASA's Turbulence Modeling Resource. ${mesh} is its grid, as rans/flatplate/mesh_${mesh} of SU2's TestCases repository.`,
  notes: "NASA's variants are SA, Wilcox2006-klim-m and SST-Vm. The plot has its values on its finest grid.",
  needs: [mesh],
  async run(trial) {
    const table = referenceTable('turbulent-plate/friction.csv', ['x', 'sa', 'wilcox', 'sst']);
    const series: Series[] = [];
    for (const [colour, { model, variant, percent, ...codes }] of models.entries()) {
      const solution = await trial.solve('laminar/plate.yaml', {
        model,
        'freestream.reynolds': 5e6,
        'rows.0.mesh': trial.files[mesh],
      });
      const points = alongX(solution, solution.rows[0].blade!.skinFriction!);
      for (const [code, friction] of Object.entries(codes))
        trial.compare(`${variant} against ${code}`, interpolate(points, station), friction, percent);
      series.push(
        { name: variant, points: points.filter(([x]) => x > 0.05), colour },
        { name: `CFL3D, ${model}`, points: table.map((row) => [row[0], row[1 + colour]]), style: 'markers', colour },
      );
    }
    trial.plot({ x: { label: 'x', unit: 'm' }, y: { label: 'Skin friction' }, series });
  },
};
