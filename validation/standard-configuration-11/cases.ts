import { magnitude, type Complex } from '../../src/physics/complex.ts';
import type { Solution } from '../../src/solution/solution.ts';
import { interBladeAxis, interpolate, largest, phaseOf, polar, rootMeanSquare, type Point } from '../measures.ts';
import { alongChord } from '../surface.ts';
import { referenceTable, type Trial, type ValidationCase } from '../trial.ts';

const file = 'standard-configuration-11/cascade.yaml';
const amplitudeInChords = 1e-4 / 0.0778;
/** The sources count their blades towards -y. All angles here are theirs. */
const sense = -1;
const positionAxis = { label: 'Position along the chord, negative on the pressure side' };

function unwrapped(solution: Solution, valueAt: (face: number) => number): Point[] {
  const [suction, pressure] = alongChord(solution, valueAt);
  return [...pressure.map(([x, value]): Point => [-x, value]).reverse(), ...suction];
}

function steadyMach(trial: Trial, steady: Solution): void {
  const ours = unwrapped(steady, (face) => steady.rows[0].blade!.isentropicMach![face]);
  const taps = referenceTable('standard-configuration-11/steady.csv', ['position', 'mach']);
  const errors = taps.map(([x, mach]) => interpolate(ours, x) - mach);
  trial.atMost('RMS error of the isentropic Mach number', rootMeanSquare(errors), 0.03);
  trial.report('inlet Mach number, measured as 0.31', steady.summary.rows[0].cascade!.inlet.mach);
  trial.plot({
    x: positionAxis,
    y: { label: 'Isentropic Mach number' },
    series: [
      { name: 'phaselag', points: ours },
      { name: 'measured', points: taps.map(([x, mach]) => [x, mach]), style: 'markers' },
    ],
  });
}

async function unsteadyPressure(trial: Trial, steady: Solution, head: number, angle: number): Promise<void> {
  const solution = await trial.solve(file, { 'rows.0.vibration.interBladePhase': sense * angle }, steady);
  const { pressure } = solution.rows[0].blade!;
  const [re, im] = [0, 1].map((part) =>
    unwrapped(solution, (face) => pressure[pressure.length / 2 + 2 * face + part] / (head * amplitudeInChords)),
  );
  const ours = (x: number): Complex => [interpolate(re, x), interpolate(im, x)];
  const columns = ['interBladePhase', 'position', 'amplitude', 'phase'];
  const taps = referenceTable('standard-configuration-11/unsteady.csv', columns)
    .filter(([sigma]) => sigma === angle)
    .map(([, x, amplitude, phase]) => ({ x, value: polar(amplitude, phase) }));
  const errors = taps.flatMap(({ x, value }) => ours(x).map((part, i) => part - value[i]));
  const size = Math.hypot(...taps.flatMap(({ value }) => value));
  trial.report(`${angle} degrees: RMS error of the complex pressure`, (100 * Math.hypot(...errors)) / size, '%');
  for (const [y, of] of [
    [{ label: 'Amplitude of the pressure coefficient', range: [0, 40] }, magnitude],
    [{ label: 'Phase of the pressure', unit: 'degrees', range: [0, 360] }, (z: Complex) => (phaseOf(z) + 360) % 360],
  ] as const)
    trial.plot({
      title: `Inter-blade phase angle ${angle} degrees`,
      x: positionAxis,
      y,
      series: [
        { name: 'phaselag', points: re.map(([x]) => [x, of(ours(x))]) },
        { name: 'measured', points: taps.map(({ x, value }) => [x, of(value)]), style: 'markers' },
      ],
    });
}

async function dampingCurve(trial: Trial, steady: Solution, head: number): Promise<void> {
  const table = referenceTable('standard-configuration-11/damping.csv', ['interBladePhase', 'elsa', 'potential']);
  const phases = table.slice(1).map(([phase]) => phase);
  const { points, amplitude } = await trial.flutter(
    file,
    phases.map((phase) => sense * phase),
    {},
    steady,
  );
  const ours = points.map(({ work }, p): Point => [phases[p], -work / (Math.PI * head * amplitude ** 2)]);
  const [elsa, potential] = [1, 2].map((column) => table.slice(1).map((row): Point => [row[0], row[column]]));
  const apart = (curve: Point[], from: Point[]): number =>
    (100 * rootMeanSquare(curve.map(([, value], p) => value - from[p][1]))) / largest(elsa.map(([, value]) => value));
  trial.report("damping: RMS difference from elsA's, of its peak", apart(ours, elsa), '%');
  trial.report("its RMS difference from the potential code's, of that peak", apart(ours, potential), '%');
  trial.report('that between those two', apart(potential, elsa), '%');
  const [angle, least] = ours.reduce((a, b) => (b[1] < a[1] ? b : a));
  trial.atLeast('least damping', least, 0);
  trial.report('its angle, -36 by elsA', angle, 'deg');
  trial.plot({
    x: interBladeAxis,
    y: { label: 'Aerodynamic damping' },
    zeroLine: true,
    series: [
      { name: 'phaselag', points: ours },
      { name: 'elsA', points: elsa, style: 'markers' },
      { name: 'potential flow', points: potential, style: 'markers' },
    ],
  });
}

export const configuration11: ValidationCase = {
  name: 'sc11-subsonic',
  title: 'Standard Configuration 11: a turbine cascade in bending',
  reference: 'Measured steady and unsteady pressures, and the damping by two other codes, at exit Mach 0.69.',
  source: 'Measured by Fransson et al. (1999). All values and the section are model-digitised from Gomar (2014).',
  notes:
    "Pressures and damping are scaled by the amplitude and by the inlet's total less its static pressure. The unsteady " +
    'measurements come without an accuracy, and the two codes disagree, so those differences are only reported. The ' +
    'sources give no convention of signs: the direction of the motion and the sense of the phase angle are those that fit.',
  async run(trial) {
    const steady = await trial.solve(file, { method: 'steady' });
    const { totalPressure, pressure } = steady.summary.rows[0].cascade!.inlet;
    steadyMach(trial, steady);
    for (const angle of [180, -36]) await unsteadyPressure(trial, steady, totalPressure - pressure, angle);
    await dampingCurve(trial, steady, totalPressure - pressure);
  },
};
