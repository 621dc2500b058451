/** Linear maps that act on each harmonic of a field by itself. */
import { compileLaneMap } from '../kernel/lane-map.ts';
import type { Field } from '../kernel/machine.ts';
import { conjugate, type Complex } from '../physics/complex.ts';
import { spectralOperator, type Basis } from '../spectral/basis.ts';
import type { Harmonic } from '../spectral/harmonics.ts';
import type { Domain, FlowStep } from './domain.ts';

/** Multiplies each harmonic of `from` by `factor` into `to`, at the masters of every row. */
export function spectralMap(
  domain: Domain,
  bases: readonly Basis[],
  [from, to]: Field[],
  factor: (harmonic: Harmonic) => Complex,
  accumulate = false,
): () => void {
  const maps = domain.partition.masterRanges.map(([begin, end], row) => {
    const matrix = domain.machine.constants(1, spectralOperator(bases[row], factor), from.type);
    const map = compileLaneMap(domain.machine, from, to, matrix, accumulate);
    return () => map(begin, end);
  });
  return () => maps.forEach((map) => map());
}

export function spectralStep(
  domain: Domain,
  fields: Field[],
  factor: (harmonic: Harmonic) => Complex,
  accumulate = false,
): FlowStep {
  return {
    linear: (space) => spectralMap(domain, space.bases, fields.map(space.for), factor, accumulate),
    transposed(space) {
      const [from, to] = fields.map(space.for);
      const map = spectralMap(domain, space.bases, [to, from], (harmonic) => conjugate(factor(harmonic)), true);
      return () => {
        map();
        if (!accumulate) to.values.fill(0, 0, domain.partition.masters * to.stride);
      };
    },
  };
}
