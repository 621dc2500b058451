import type { Tone } from '../../src/solution/summary.ts';
import type { ValidationCase } from '../trial.ts';

/** At 2:3 the orders would come in pairs of both signs, and hide a wrong sense of spin. */
const [vanes, blades] = [20, 36];
const [circumference, speed] = [1.44, 140];
const passingFrequency = (blades * speed) / circumference;
const multiples = [1, 2, 3];

export const tylerSofrin: ValidationCase = {
  name: 'tyler-sofrin',
  title: 'Spinning modes of a stage with 20 vanes and 36 blades',
  reference:
    'Multiple n of the blade-passing frequency holds only the orders m = n B + k V. A mode propagates upstream ' +
    'if its frequency exceeds |wave number| times the root of (c^2 - u^2).',
  source: 'Tyler and Sofrin (1962), and the dispersion relation of sound in a uniform flow.',
  quick: true,
  async run(trial) {
    const stator = { 'rows.stator.blades': vanes, 'rows.stator.pitch': circumference / vanes };
    const { tones, rows } = (await trial.solve('stages/cascade-stage.yaml', stator)).summary;
    const multipleOf = (tone: Tone): number => tone.frequency / passingFrequency;
    const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-6;
    const strays = tones.filter(
      (tone) => !isWhole(multipleOf(tone)) || !isWhole((tone.order! - multipleOf(tone) * blades) / vanes),
    );
    trial.report('modes listed', tones.length);
    trial.atMost('modes that break the rule', strays.length, 0);

    // The inflow is axial, and the stator's frame is the absolute one.
    const { velocity, mach } = rows[0].reference;
    const cutOffSpeed = velocity[0] * Math.sqrt(1 / mach ** 2 - 1);
    const highestOrder = (n: number): number => (n * passingFrequency * circumference) / cutOffSpeed;
    const upstream = tones.filter(({ boundary }) => boundary === 'inlet');
    for (const n of multiples) {
      const expected = Array.from({ length: 41 }, (_, i) => n * blades + (i - 20) * vanes).filter(
        (order) => Math.abs(order) < highestOrder(n),
      );
      const found = upstream
        .filter((tone) => tone.cutOn && Math.round(multipleOf(tone)) === n)
        .map(({ order }) => order!);
      const wrong = [...expected, ...found].filter((order) => !(expected.includes(order) && found.includes(order)));
      trial.atMost(
        `n = ${n}: cut-on orders at the inlet that differ from ${expected.join(', ') || 'none'}`,
        wrong.length,
        0,
      );
    }
    const modes = (cutOn: boolean): [number, number][] =>
      upstream.filter((tone) => tone.cutOn === cutOn).map((tone) => [tone.order!, multipleOf(tone)]);
    trial.plot({
      title: 'Modes at the inlet',
      x: { label: 'Order' },
      y: { label: 'Multiple of the blade-passing frequency', ticks: [0, 1, 2, 3, 4, 5] },
      series: [
        { name: 'cut on', points: modes(true), style: 'markers' },
        { name: 'cut off', points: modes(false), style: 'markers' },
        { name: 'cut-off, by theory', points: [-5, 0, 5].map((n) => [highestOrder(n), Math.abs(n)]), style: 'dashed' },
      ],
    });
  },
};
