/** Phase-lagged periodicity: an image is its master, turned by a pitch and shifted by the inter-blade phase angle. */
import type { Field } from '../kernel/machine.ts';
import { rotationMatrix } from '../mesh/periodicity.ts';
import { exchangeHalo } from '../parallel/halo.ts';
import { chunks } from '../physics/vector.ts';
import { phasor, spectralOperator, type Basis } from '../spectral/basis.ts';
import type { Domain, FlowStep } from './domain.ts';

export type Matrix = number[][];

/** How the components of a field turn, given how a vector does. */
export type Turning = (rotation: Matrix) => Matrix;

/** For components that are a scalar, a vector, and then more scalars, as the state's are. */
export function stateTurning(components: number): Turning {
  const range = Array.from({ length: components }, (_, c) => c);
  return (rotation) => range.map((i) => range.map((j) => rotation[i - 1]?.[j - 1] ?? Number(i === j)));
}

/** For components that are listed as [outer][inner]. */
export function productTurning(outer: Turning, inner: Turning): Turning {
  return (rotation) =>
    outer(rotation).flatMap((a) => inner(rotation).map((b) => a.flatMap((x) => b.map((y) => x * y))));
}

export function pitchRotation(domain: Domain, row: number): Matrix {
  const { dimension } = domain.gas;
  return chunks(rotationMatrix(domain.problem.rows[row].grid.periodicity, dimension, 1), dimension);
}

/** From masters to images; or, `backward`, the transpose, which adds images to their masters. */
function crossSeam(
  domain: Domain,
  bases: readonly Basis[],
  field: Field,
  turning: Turning,
  backward: boolean,
): () => void {
  const { lanes, components, stride } = field;
  const shifted = new Float64Array(stride);
  const rows = domain.partition.seams.map((pairs, row) => {
    const direction = backward ? -1 : 1;
    const lag = spectralOperator(bases[row], (harmonic) => phasor(direction * harmonic.phase));
    const entries = turning(pitchRotation(domain, row)).flatMap((line, i) =>
      line.flatMap((weight, j) => (weight === 0 ? [] : backward ? [j, i, weight] : [i, j, weight])),
    );
    return { pairs, lag, entries };
  });
  return () => {
    const { values } = field;
    for (const { pairs, lag, entries } of rows)
      for (let pair = 0; pair < pairs.length; pair += 2) {
        const from = pairs[pair + (backward ? 1 : 0)] * stride;
        const to = pairs[pair + (backward ? 0 : 1)] * stride;
        for (let c = 0; c < components; c++)
          for (let lane = 0; lane < lanes; lane++) {
            let sum = 0;
            for (let other = 0; other < lanes; other++)
              sum += values[from + c * lanes + other] * lag[other * lanes + lane];
            shifted[c * lanes + lane] = sum;
          }
        if (!backward) for (let k = 0; k < stride; k++) values[to + k] = 0;
        for (let e = 0; e < entries.length; e += 3)
          for (let lane = 0; lane < lanes; lane++)
            values[to + entries[e] * lanes + lane] += entries[e + 2] * shifted[entries[e + 1] * lanes + lane];
      }
  };
}

/** Brings images and other ranks' copies up to date with the masters. */
export function spreader(domain: Domain, bases: readonly Basis[], field: Field, turning: Turning): () => void {
  const copyToImages = crossSeam(domain, bases, field, turning, false);
  return () => {
    copyToImages();
    exchangeHalo(domain.communicator, domain.partition.halo, field);
  };
}

/** Adds what edges and faces gave to images to their masters, so that one flux serves both sides of the seam. */
export function folder(domain: Domain, bases: readonly Basis[], field: Field, turning: Turning): () => void {
  return crossSeam(domain, bases, field, turning, true);
}

export function spread(domain: Domain, field: Field, turning: Turning): FlowStep {
  return { linear: (space) => spreader(domain, space.bases, space.for(field), turning) };
}

export function fold(domain: Domain, field: Field, turning: Turning): FlowStep {
  return { linear: (space) => folder(domain, space.bases, space.for(field), turning) };
}
