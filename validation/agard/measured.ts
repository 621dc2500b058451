/** The AGARD pitching cases against the wind tunnel. Every bound follows from the measurements alone. */
import { rootMeanSquare, valueAt } from '../measures.ts';
import { referenceTable, type ValidationCase } from '../trial.ts';
import { loopError, measuredLoop, motions, normalForce, plotLoops, solvePitching } from './loops.ts';
import type { Loop, Measured, Pitching } from './loops.ts';

/** How far Landon's drawn loops lie from his table, and his stated accuracy of incidence in degrees. */
const uncertainty = { force: 0.025, moment: 0.006, incidence: 0.1 };
/** Allowed for the missing boundary layer, as a fraction of the measured loop's RMS value. */
const inviscidBias = 0.1;
/** Dubuc et al. (1997) take the moment of CT1 and CT2 about this point, as the quoted one is suspect. */
export const suspectedCentre = 0.273;

const columnOf = (rows: Measured, column: number): number[] => rows.map((row) => row[column]);
const spanOf = (values: number[]): number => Math.max(...values) - Math.min(...values);

function allowance(measured: Measured, scatter: number): number {
  const [incidences, values] = [columnOf(measured, 0), columnOf(measured, 2)];
  const slope = spanOf(values) / spanOf(incidences);
  return Math.hypot(scatter, slope * uncertainty.incidence) + inviscidBias * rootMeanSquare(values);
}

const boundsNote =
  "The data are not shifted. A bound is the measurement's uncertainty (that of reading the loop, and of 0.1 degrees of " +
  "incidence) plus 10% of the measured loop's RMS value for the missing boundary layer.";

function landon(name: string, motion: Pitching): Omit<ValidationCase, 'run'> {
  return {
    name: `agard-${name}`,
    title: `AGARD ${name.toUpperCase()} against measurement`,
    reference: `NACA 0012 pitching about its quarter chord at Mach ${motion.mach}: ${motion.mean} +- ${motion.amplitude} degrees, k = ${motion.reducedFrequency}.`,
    source:
      "Measured by Landon (1982), AGARD R-702, data set 3. The loops are model-digitised from the report's figures.",
  };
}

/** `table` names printed values, if there are any. */
function liftingCase(name: string, motion: Pitching, bias: string, table?: string): ValidationCase {
  return {
    ...landon(name, motion),
    notes:
      `${boundsNote} ${bias} Published Euler solutions match the measured moment better about ${suspectedCentre} chords, and the ` +
      'quoted centre is thought to be wrong (Dubuc et al. 1997). That moment is judged, and the other is reported.',
    async run(trial) {
      const loads = await solvePitching(trial, motion);
      const cn = normalForce(motion, loads);
      const cm: Loop = (phase) => valueAt(loads.cm, phase);
      const moved: Loop = (phase) => cm(phase) + (suspectedCentre - 0.25) * cn(phase);
      const rows = table ? referenceTable(table, ['incidence', 'stroke', 'cn', 'cm']) : [];
      const [forces, moments] = ['cn', 'cm'].map((load, i) => ({
        'digitised loop': measuredLoop(`${name}-${load}`),
        ...(table && { 'printed table': rows.map((row) => [row[0], row[1], row[2 + i]]) }),
      }));
      for (const [kind, data] of Object.entries(forces))
        trial.atMost(`RMS error of cn, ${kind}`, loopError(motion, cn, data), allowance(data, uncertainty.force));
      for (const [kind, data] of Object.entries(moments)) {
        const bound = allowance(data, uncertainty.moment);
        trial.atMost(`RMS error of cm about ${suspectedCentre}, ${kind}`, loopError(motion, moved, data), bound);
        trial.report(`RMS error of cm about 0.25, ${kind}`, loopError(motion, cm, data));
      }
      plotLoops(trial, 'cn', motion, { Euler: cn }, forces);
      plotLoops(trial, 'cm', motion, { 'Euler, about 0.25': cm, [`Euler, about ${suspectedCentre}`]: moved }, moments);
    },
  };
}

const ct5: ValidationCase = {
  ...landon('ct5', motions.ct5),
  notes:
    `${boundsNote} The measured loop is centred well above zero, which a symmetric section at 0.016 degrees cannot ` +
    'give, so Euler is low throughout (Dubuc et al. 1997, who also find the shock too strong). That offset is added to ' +
    'the bound. The moment is only reported: its uncertainty is 40% of its peak.',
  async run(trial) {
    const loads = await solvePitching(trial, motions.ct5);
    const [cn, cm] = [normalForce(motions.ct5, loads), (phase: number): number => valueAt(loads.cm, phase)];
    const [forces, moments] = [measuredLoop('ct5-cn'), measuredLoop('ct5-cm')];
    const offset = Math.min(...columnOf(forces, 2)) + spanOf(columnOf(forces, 2)) / 2;
    trial.atMost('RMS error of cn', loopError(motions.ct5, cn, forces), allowance(forces, uncertainty.force) + offset);
    trial.report('centre of the measured cn loop', offset);
    trial.report('RMS error of cm', loopError(motions.ct5, cm, moments));
    plotLoops(trial, 'cn', motions.ct5, { Euler: cn }, { 'digitised loop': forces });
    plotLoops(trial, 'cm', motions.ct5, { Euler: cm }, { 'digitised loop': moments });
  },
};

const ct6: ValidationCase = {
  name: 'agard-ct6',
  title: 'AGARD CT6 against measurement',
  reference: 'NACA 64A010 pitching about its quarter chord at Mach 0.796: 0 +- 1.01 degrees, k = 0.202.',
  source: 'Measured by Davis (1982), AGARD R-702. Digitised at second hand, from AIAA paper 2013-0287.',
  notes:
    `${boundsNote} No accuracy comes with these points, so Landon's of incidence is taken, and none for reading. ` +
    'The section is the nominal one, not the model as it was built.',
  quick: true,
  async run(trial) {
    const motion = motions.ct6;
    const loads = await solvePitching(trial, motion, { 'rows.0.section': 'naca64a010.csv', harmonics: 3 });
    const [cl, lift] = [(phase: number): number => valueAt(loads.cl, phase), measuredLoop('ct6-cl')];
    trial.atMost('RMS error of cl', loopError(motion, cl, lift), allowance(lift, 0));
    plotLoops(trial, 'cl', motion, { Euler: cl }, { 'digitised loop': lift });
  },
};

export const measuredAerofoils: ValidationCase[] = [
  liftingCase('ct1', motions.ct1, "Euler's normal force is known to be a little high.", 'agard/ct1-table.csv'),
  liftingCase('ct2', motions.ct2, "Euler's shock is known to stand a little aft."),
  ct5,
  ct6,
];
