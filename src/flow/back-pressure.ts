/** The pressure that an outlet holds: a given one, or the one that brings about a given mass flow. */
import { trace, type Item } from '../kernel/kernel.ts';
import type { Field } from '../kernel/machine.ts';
import { sumOverRanks } from '../parallel/communicator.ts';
import { throttledPressure } from '../physics/boundary-states.ts';
import { fromPrimitive } from '../physics/gas.ts';
import { scaled } from '../physics/vector.ts';
import { analyse, isMean } from '../spectral/basis.ts';
import type { Domain, FlowStep } from './domain.ts';
import { referenceMachOf } from './problem.ts';

export interface BackPressure {
  steps: FlowStep[];
  read(item: Item): number;
}

export function backPressure(domain: Domain, inside: Field, sizes: Field): BackPressure {
  const { gas, problem, partition } = domain;
  const { outflow } = problem;
  if (!outflow || 'pressure' in outflow) return { steps: [], read: () => outflow?.pressure ?? NaN };

  // Of the upwind flux: half of it is central, and half has the preconditioned speed of sound.
  const slowing = referenceMachOf(problem.flux);
  const impedance = (2 * slowing * Math.sqrt(gas.gamma)) / (1 + slowing);
  const range = partition.openRanges.outlet;
  const terms = domain.field(partition.open, 3);
  const totals = domain.amplitudeField(1, 3);
  const kernel = trace('outletTerms', (face) => {
    const { density, velocity, pressure } = fromPrimitive(gas, face.read(inside));
    face.write(terms, scaled(face.read(sizes)[0], [1, pressure, ...scaled(density, velocity.slice(0, 1))]));
  });
  const sum: FlowStep = {
    linear(space) {
      const [from, to, basis] = [space.for(terms), space.for(totals), space.bases.at(-1)!];
      const size = 2 * basis.harmonics.length;
      const hasMean = basis.harmonics.some(isMean);
      return () => {
        const values = from.values.subarray(range[0] * from.stride, range[1] * from.stride);
        const amplitudes = analyse(basis, values, new Float64Array((size * values.length) / from.lanes));
        const sums = to.values.fill(0);
        for (let i = 0; hasMean && i * size < amplitudes.length; i++) sums[i % 3] += amplitudes[i * size];
        sumOverRanks(domain.communicator, sums);
      };
    },
    transposed(space) {
      const [from, to, { lanes, analysis, harmonics }] = [space.for(terms), space.for(totals), space.bases.at(-1)!];
      return () => {
        const [weights, sums] = [from.values, sumOverRanks(domain.communicator, to.values)];
        for (let i = 3 * range[0]; harmonics.some(isMean) && i < 3 * range[1]; i++)
          for (let lane = 0; lane < lanes; lane++)
            weights[i * lanes + lane] += sums[i % 3] * analysis[2 * lane * harmonics.length];
        sums.fill(0);
      };
    },
  };
  return {
    steps: [{ kernel, range }, sum],
    read: (item) => throttledPressure(item.read(totals, 'first'), outflow.massFlow, impedance),
  };
}
