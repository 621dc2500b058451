/**
 * The plane between two rows. A spinning mode that both rows carry is the outside state of each for the other, and
 * has one flux, the upstream row's. So every such mode is conserved, and the time mean among them. With only the
 * mean in common, this is a mixing plane. In 3D the two sides' bands share modes by the areas in which they overlap.
 */
import type { Field } from '../kernel/machine.ts';
import { phasor } from '../spectral/basis.ts';
import { indexKey, negatedIndex } from '../spectral/harmonics.ts';
import { remapWeights } from '../spectral/remap.ts';
import type { Domain, FlowStep } from './domain.ts';
import type { FaceValues, ModalSide, ModalSides } from './modal-sides.ts';
import type { SideMode } from './modes.ts';

export interface Link {
  mode: number;
  /** The same mode (or, with sense -1, its conjugate) in the bands of the other side. */
  partners: { mode: number; sense: number; weight: number }[];
  /** How fast the two drift apart in phase: zero, except in a march, where modes are taken at an instant. */
  drift: number;
  /** The other side's area over this one's. Flat faces leave the two slightly apart. */
  areaRatio: number;
}

/** The links of the bands that make one row's side of a plane. */
function bandLinks(domain: Domain, bands: ModalSide[], others: ModalSide[], marching: boolean): Link[] {
  const areaPerPitch = (sides: ModalSide[]): number =>
    sides.reduce((sum, side) => sum + side.area, 0) / domain.problem.rows[sides[0].row].grid.periodicity!.pitch;
  const areaRatio = areaPerPitch(others) / areaPerPitch(bands);
  // The two sectors of a march have one width, so there a mode is known by its own multiple alone.
  const indexOf = (mode: SideMode, row: number): number[] => (marching ? [mode.index[row]] : mode.index);
  const numbers = others.map((other) => new Map(other.modes.map((mode, m) => [indexKey(indexOf(mode, other.row)), m])));
  const overlaps = remapWeights(
    others.map((other) => other.area),
    bands.map((band) => band.area),
  );
  return bands.flatMap((band, b) =>
    band.modes.flatMap((mode, m) => {
      const [same, opposite] = [indexOf(mode, band.row), negatedIndex(indexOf(mode, band.row))].map(indexKey);
      const found = [...overlaps[b]].map(([o, weight]) => {
        const sense = numbers[o].has(same) ? 1 : -1;
        return { other: others[o], number: numbers[o].get(sense > 0 ? same : opposite), sense, weight };
      });
      if (found.some(({ number }) => number === undefined)) return [];
      const partners = found.map(({ other, number, sense, weight }) => ({
        mode: other.first + number!,
        sense,
        weight,
      }));
      const drift = marching ? found[0].other.modes[found[0].number!].frequency - mode.frequency : 0;
      return [{ mode: band.first + m, partners, drift, areaRatio }];
    }),
  );
}

/** Of all the sides with `role`. */
export function planeLinks(
  domain: Domain,
  group: ModalSides,
  role: 'upstream' | 'downstream',
  marching: boolean,
): Link[] {
  const [step, facing] = role === 'upstream' ? [-1, 'downstream'] : [1, 'upstream'];
  const bandsOf = (row: number, wanted: string): ModalSide[] =>
    group.sides.filter((side) => side.row === row && side.role === wanted);
  return domain.problem.rows.flatMap((_, row) =>
    bandsOf(row, role).length ? bandLinks(domain, bandsOf(row, role), bandsOf(row + step, facing), marching) : [],
  );
}

/** What multiplies variable `v` on its way across. The two sides' normals are opposed. */
function factorAcross({ gas }: Domain, v: number, areaRatio: number, isFlux: boolean): number {
  // Momentum that is not conserved goes across for each unit of area, so that a uniform pressure stays so.
  const isMeridional = v === 1 || (v === 3 && gas.dimension === 3);
  return (v === 1 ? -1 : 1) * (isFlux ? (isMeridional ? -1 : -areaRatio) : 1);
}

/** Sets each linked mode of `to` from its partners in `from`. */
function carryAcross(domain: Domain, links: readonly Link[], from: Field, to: Field, isFlux: boolean): void {
  const { variables, clock } = domain;
  const [source, target] = [from.values, to.values];
  for (const { mode, partners, drift, areaRatio } of links) {
    const [cosine, sine] = drift ? phasor(drift * clock.time) : [1, 0];
    for (let v = 0; v < variables; v++) {
      const factor = factorAcross(domain, v, areaRatio, isFlux);
      let re = 0;
      let im = 0;
      for (const partner of partners) {
        re += factor * partner.weight * source[2 * (partner.mode * variables + v)];
        im += factor * partner.weight * partner.sense * source[2 * (partner.mode * variables + v) + 1];
      }
      target[2 * (mode * variables + v)] = cosine * re - sine * im;
      target[2 * (mode * variables + v) + 1] = cosine * im + sine * re;
    }
  }
}

/** The transpose of `carryAcross`. */
function carryBack(domain: Domain, links: readonly Link[], from: Field, to: Field, isFlux: boolean): void {
  const { variables, clock } = domain;
  const [source, target] = [from.values, to.values];
  for (const { mode, partners, drift, areaRatio } of links) {
    const [cosine, sine] = drift ? phasor(drift * clock.time) : [1, 0];
    for (let v = 0; v < variables; v++) {
      const [factor, at] = [factorAcross(domain, v, areaRatio, isFlux), 2 * (mode * variables + v)];
      const re = factor * (cosine * target[at] + sine * target[at + 1]);
      const im = factor * (cosine * target[at + 1] - sine * target[at]);
      for (const partner of partners) {
        source[2 * (partner.mode * variables + v)] += partner.weight * re;
        source[2 * (partner.mode * variables + v) + 1] += partner.weight * partner.sense * im;
      }
    }
    target.fill(0, mode * to.stride, (mode + 1) * to.stride);
  }
}

export function shareStates(domain: Domain, links: readonly Link[], inside: Field, outside: Field): FlowStep {
  return {
    linear(space) {
      const [from, to] = [space.for(inside), space.for(outside)];
      return () => carryAcross(domain, links, from, to, false);
    },
    transposed(space) {
      const [from, to] = [space.for(inside), space.for(outside)];
      return () => carryBack(domain, links, from, to, false);
    },
  };
}

/** Gives the downstream row the upstream row's flux in every shared mode. */
export function shareFluxes(domain: Domain, planes: ModalSides, marching: boolean, flux: Field): FlowStep {
  const receivers = planes.sides.filter((side) => side.role === 'upstream');
  const links = planeLinks(domain, planes, 'upstream', marching);
  const [modes, correction] = [planes.newField(), planes.newField()];
  const subtractLinked = ({ values: from }: Field, { values: to }: Field): void => {
    for (const { mode } of links)
      for (let k = mode * modes.stride; k < (mode + 1) * modes.stride; k++) to[k] -= from[k];
  };
  return {
    linear(space) {
      const field = space.for(flux);
      return () => {
        const faces = (row: number): FaceValues => ({ values: field.values, basis: space.bases[row] });
        planes.toModes(faces, modes);
        carryAcross(domain, links, modes, correction, true);
        subtractLinked(modes, correction);
        planes.toFaces(correction, faces, true, receivers);
      };
    },
    transposed(space) {
      const transposes = planes.transposed(space.bases, space.for(flux));
      const [ofModes, ofCorrection] = [space.for(modes), space.for(correction)];
      return () => {
        ofCorrection.values.fill(0);
        transposes.toFaces(ofCorrection, receivers);
        subtractLinked(ofCorrection, ofModes);
        carryBack(domain, links, ofModes, ofCorrection, true);
        transposes.toModes(ofModes);
      };
    },
  };
}
