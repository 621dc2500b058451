/** Phase-lagged periodicity: an image is its master, turned by a pitch and shifted by the inter-blade phase angle. */
import { places, trace } from '../kernel/kernel.ts';
import { compileLaneMap } from '../kernel/lane-map.ts';
import { compileKernel } from '../kernel/loop.ts';
import type { Field } from '../kernel/machine.ts';
import { rotationMatrix } from '../mesh/periodicity.ts';
import { exchangeHalo, foldHalo } from '../parallel/halo.ts';
import { chunks, dot } from '../physics/vector.ts';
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

/** From masters to images; or, `backward`, the transpose. The values go through two buffers, for the phase lag. */
function crossSeam(
  domain: Domain,
  bases: readonly Basis[],
  field: Field,
  turning: Turning,
  { backward, accumulate }: { backward: boolean; accumulate: boolean },
): () => void {
  const { machine, partition } = domain;
  const loops = partition.seams.flatMap((pairs, row) => {
    if (pairs.length === 0 || field.components === 0) return [];
    const count = pairs.length / 2;
    const [from, to] = backward ? places(machine.table(2, pairs)).toReversed() : places(machine.table(2, pairs));
    const matrix = turning(pitchRotation(domain, row));
    const lines = backward ? matrix.map((_, j) => matrix.map((line) => line[j])) : matrix;
    const [taken, shifted] = domain.buffers({ ...field, items: count });
    const lag = spectralOperator(bases[row], (harmonic) => phasor(backward ? -harmonic.phase : harmonic.phase));
    const take = trace('takeFromSeam', (pair) => pair.write(taken, pair.read(field, from)), field.type);
    const give = trace(
      'giveToSeam',
      (pair) => {
        const turned = lines.map((line) => dot(line, pair.read(shifted)));
        pair[accumulate ? 'add' : 'write'](field, turned, to);
      },
      field.type,
    );
    return [
      compileKernel(machine, take),
      compileLaneMap(machine, taken, shifted, machine.constants(1, lag, field.type)),
      compileKernel(machine, give),
    ].map((loop) => () => loop(0, count));
  });
  return () => loops.forEach((loop) => loop());
}

/** Brings images and other ranks' copies up to date with the masters. */
export function spreader(domain: Domain, bases: readonly Basis[], field: Field, turning: Turning): () => void {
  const copyToImages = crossSeam(domain, bases, field, turning, { backward: false, accumulate: false });
  return () => {
    copyToImages();
    exchangeHalo(domain.communicator, domain.partition.halo, field);
  };
}

/** Adds what edges and faces gave to images to their masters, so that one flux serves both sides of the seam. */
export function folder(domain: Domain, bases: readonly Basis[], field: Field, turning: Turning): () => void {
  return crossSeam(domain, bases, field, turning, { backward: true, accumulate: true });
}

export function spread(domain: Domain, field: Field, turning: Turning): FlowStep {
  const { communicator, partition } = domain;
  return {
    linear: (space) => spreader(domain, space.bases, space.for(field), turning),
    transposed(space) {
      const weights = space.for(field);
      const addToMasters = folder(domain, space.bases, weights, turning);
      return () => {
        foldHalo(communicator, partition.halo, weights);
        addToMasters();
        weights.values.fill(0, partition.masters * weights.stride, partition.owned * weights.stride);
      };
    },
  };
}

export function fold(domain: Domain, field: Field, turning: Turning): FlowStep {
  return {
    linear: (space) => folder(domain, space.bases, space.for(field), turning),
    transposed: (space) =>
      crossSeam(domain, space.bases, space.for(field), turning, { backward: false, accumulate: true }),
  };
}
