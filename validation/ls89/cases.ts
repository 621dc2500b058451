import { uniformFlow } from '../air.ts';
import { rootMeanSquare } from '../measures.ts';
import { atTap, roundBlade } from '../surface.ts';
import { referenceTable, type ValidationCase } from '../trial.ts';

const runs = [
  { run: 43, totalPressure: 143500, mach: 0.84 },
  { run: 47, totalPressure: 159600, mach: 1.02 },
];

export const ls89 = runs.map(({ run, totalPressure, mach }): ValidationCase => ({
  name: `ls89-mur${run}`,
  title: `VKI LS89 turbine vane, run MUR${run}`,
  reference: `The isentropic Mach number at 27 taps, with an isentropic exit Mach number of ${mach}.`,
  source: 'Measured by Arts, Lambert de Rouvroit and Rutherford (1990), VKI TN 174; taken at second hand.',
  notes: 'Spalart-Allmaras, turbulent from the leading edge. Every tap counts, that on the trailing edge too.',
  async run(trial) {
    const solution = await trial.solve('ls89/vane.yaml', {
      'inlet.totalPressure': totalPressure,
      'outlet.staticPressure': (totalPressure * uniformFlow(mach, 0).pressure) / 101325,
    });
    const ours = solution.rows[0].blade!.isentropicMach!;
    const taps = referenceTable(`ls89/mur${run}.csv`, ['x', 'y', 'mach']);
    const errors = taps.map(([x, y, measured]) => atTap(solution, ours, [x / 1000, y / 1000]) - measured);
    const [{ cascade }] = solution.summary.rows;
    trial.atMost('RMS error of the isentropic Mach number', rootMeanSquare(errors), 0.03);
    trial.report('exit angle', cascade!.exitAngle, 'deg');
    trial.report('loss of kinetic energy', 100 * cascade!.energyLoss, '%');
    trial.plot({
      x: { label: 'x', unit: 'mm' },
      y: { label: 'Isentropic Mach number' },
      series: [
        { name: 'phaselag', points: roundBlade(solution, ours).map(([x, value]) => [1000 * x, value]) },
        { name: 'measured', points: taps.map(([x, , value]) => [x, value]), style: 'markers' },
      ],
    });
  },
}));
