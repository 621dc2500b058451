import { magnitude, times, type Complex } from '../../src/physics/complex.ts';
import { uniformFlow } from '../air.ts';
import { complexSeries, interBladeAxis, largest, percentApart, polar } from '../measures.ts';
import { referenceTable, type Overrides, type ValidationCase } from '../trial.ts';
import { linearTheory } from './theory.ts';

const stagger = 45;
const midChord = polar(0.5, stagger);
const resonances = [-29.4, 107.3];
/** In chords or radians. */
const amplitude = 1e-3;
/** From the inlet to the plates, and from them to the outlet, in chords. */
const length = 0.75;

const loadColumns = ['plunging', 'pitching'].flatMap((motion) =>
  ['lift re', 'lift im', 'moment re', 'moment im'].map((load) => `${motion} ${load}`),
);

function vibrationCase(motion: 'plunging' | 'pitching', shape: unknown): ValidationCase {
  return {
    name: `flat-plate-${motion}`,
    title: `Flat plates ${motion}, against linear theory`,
    reference: 'Lift and moment of unloaded flat plates at Mach 0.7, stagger 45 degrees, pitch/chord 1 and k = 0.5.',
    source: linearTheory,
    notes:
      'Every tabulated angle more than 20 degrees from an acoustic resonance is solved. An error is the distance ' +
      'between two complex loads, over the largest exact load at those angles.',
    async run(trial) {
      const table = referenceTable('flat-plate-cascade/vibration-loads.csv', ['sigma', 'distance', ...loadColumns]);
      const judged = table.filter(([sigma, distance]) => distance > 20 && sigma > -180);
      const phases = judged.map(([sigma]) => sigma);
      const curves = async (ends: number): Promise<Complex[][]> => {
        const set: Overrides = {
          ...uniformFlow(0.7, stagger).keys,
          reference: { momentCenter: midChord },
          'rows.0.stagger': stagger,
          'rows.0.inletLength': ends,
          'rows.0.outletLength': ends,
          'rows.0.vibration': { reducedFrequency: 0.5, [motion]: shape },
        };
        const { points } = await trial.flutter('flat-plate-cascade/plates.yaml', phases, set);
        return (['cl', 'cm'] as const).map((load) => points.map(({ loads }) => times(1 / amplitude, loads[load][1])));
      };
      const [usual, halved] = [await curves(length), await curves(length / 2)];

      ['lift', 'moment'].forEach((load, i) => {
        const column = 2 + loadColumns.indexOf(`${motion} ${load} re`);
        const exactOf = (row: number[]): Complex => [row[column], row[column + 1]];
        const exact = judged.map(exactOf);
        const scale = largest(exact.map(magnitude));
        const apart = (other: Complex[]): number =>
          largest(usual[i].map((value, p) => percentApart(value, other[p], scale)));
        trial.atMost(`${load}: largest error at ${phases.length} angles`, apart(exact), 3, '%');
        trial.atMost(`${load}: largest change with inlet and outlet halved`, apart(halved[i]), 1, '%');
        trial.plot({
          x: interBladeAxis,
          y: { label: `Coefficient of ${load}`, unit: motion === 'pitching' ? 'per radian' : 'per chord of plunge' },
          verticals: resonances.map((x) => ({ x, label: 'resonance' })),
          series: [
            ...complexSeries(
              'theory',
              table.map((row) => [row[0], exactOf(row)]),
              'line',
            ),
            ...complexSeries(
              'phaselag',
              usual[i].map((value, p) => [phases[p], value]),
              'markers',
            ),
          ],
        });
      });
    },
  };
}

export const plateVibrations: ValidationCase[] = [
  vibrationCase('plunging', polar(amplitude, stagger + 90)),
  { ...vibrationCase('pitching', { amplitude: (amplitude * 180) / Math.PI, axis: midChord }), quick: true },
];
