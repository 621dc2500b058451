import { product, times, type Complex } from '../../src/physics/complex.ts';
import { phasor } from '../../src/spectral/basis.ts';
import { uniformFlow } from '../air.ts';
import { percentApart, polar } from '../measures.ts';
import { referenceTable, type Overrides, type ValidationCase } from '../trial.ts';
import { linearTheory } from './theory.ts';

/** In m/s: small enough to be linear. */
const amplitude = 0.1;
const inletLength = 0.75;

interface Gust {
  /** In Hz and degrees, as the plates see them. */
  frequency: number;
  sigma: number;
}

/** The keys that bring the gust in, `inletLength` ahead of the leading edge. */
type Delivery = (gust: Gust, plates: Overrides) => Overrides;

const atInlet: Delivery = ({ frequency, sigma }, plates) => ({
  'inlet.gusts': [{ kind: 'vortical', amplitude, frequency, interBladePhase: sigma }],
  rows: [{ ...plates, inletLength }],
});

/** The upstream row is one wavelength wide, and moves with the gust. */
const throughPlane: Delivery = ({ frequency, sigma }, plates) => {
  const pitch = 360 / Math.abs(sigma);
  const carrier = { section: 'none', pitch, speed: -Math.sign(sigma) * frequency * pitch, chord: 0.25 };
  return {
    'inlet.gusts': [{ kind: 'vortical', amplitude, frequency: 0, interBladePhase: 360 * Math.sign(sigma) }],
    rows: [
      { ...carrier, origin: [-inletLength, 0] },
      { ...plates, origin: [0, 0] },
    ],
  };
};

function gustCase(name: string, title: string, deliver: Delivery): ValidationCase {
  return {
    name,
    title,
    reference: 'Lift and moment of unloaded flat plates in a convected vortical gust, at Mach 0.5 and pitch/chord 1.',
    source: linearTheory,
    notes: 'An error is the distance between two complex loads, over the size of the exact one.',
    async run(trial) {
      const columns = ['mach', 'stagger', 'k', 'sigma', 'distance', 'lift re', 'lift im', 'moment re', 'moment im'];
      const results: Record<'ours' | 'exact', Complex[]>[] = [];
      for (const [mach, stagger, k, sigma, , ...loads] of referenceTable(
        'flat-plate-cascade/gust-loads.csv',
        columns,
      )) {
        const {
          speed,
          velocity: [u, v],
          keys,
        } = uniformFlow(mach, stagger);
        const omega = 2 * k * speed;
        const plates = { section: 'flat-plate', pitch: 1, stagger, reference: { momentCenter: polar(0.5, stagger) } };
        const { summary } = await trial.solve('flat-plate-cascade/plates.yaml', {
          ...keys,
          ...deliver({ frequency: omega / (2 * Math.PI), sigma }, plates),
        });

        // The gust is exp(i (omega t + kx x + ky y)). Its velocity lies along its fronts, and points downstream.
        const ky = (sigma * Math.PI) / 180;
        const kx = -(omega + ky * v) / u;
        const [dx, dy] = times((Math.sign(ky) * amplitude) / Math.hypot(kx, ky), [ky, -kx]);
        const upwash = (dy * u - dx * v) / speed;
        const perUpwash = times(speed / upwash, phasor(-kx * inletLength));

        const { cl, cm } = summary.rows.at(-1)!.loads;
        const ours = [cl[1], cm[1]].map((load) => product(load, perUpwash));
        const exact = [0, 2].map((at): Complex => [loads[at], loads[at + 1]]);
        ['lift', 'moment'].forEach((load, i) =>
          trial.atMost(`stagger ${stagger}, k ${k}, sigma ${sigma}: ${load}`, percentApart(ours[i], exact[i]), 4, '%'),
        );
        results.push({ ours, exact });
      }
      ['Lift', 'Moment'].forEach((load, i) =>
        trial.plot({
          title: `${load} per unit of upwash / U`,
          x: { label: 'Real part' },
          y: { label: 'Imaginary part' },
          series: [
            { name: 'phaselag', points: results.map(({ ours }) => ours[i]), style: 'markers' },
            { name: 'linear theory', points: results.map(({ exact }) => exact[i]), style: 'markers' },
          ],
        }),
      );
    },
  };
}

export const plateGusts: ValidationCase[] = [
  gustCase('flat-plate-gust', 'Flat plates in a gust given at the inlet', atInlet),
  {
    ...gustCase('flat-plate-gust-sliding', 'Flat plates in a gust that a moving row carries', throughPlane),
    quick: true,
  },
];
