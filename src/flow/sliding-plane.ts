/**
 * The plane between two rows. A spinning mode that both rows carry is the outside state of each for the other, and
 * has one flux, the upstream row's. So every such mode is conserved, and the time mean among them. With only the
 * mean in common, this is a mixing plane.
 */
import type { Field } from '../kernel/machine.ts';
import { phasor } from '../spectral/basis.ts';
import { indexKey, negatedIndex } from '../spectral/harmonics.ts';
import type { Domain, FlowStep } from './domain.ts';
import type { FaceValues, ModalSide, ModalSides } from './modal-sides.ts';
import type { SideMode } from './modes.ts';

/** A mode, and the same mode (or, with sense -1, its conjugate) on the other side. */
export interface Link {
  mode: number;
  partner: number;
  sense: number;
  /** How fast the two drift apart in phase: zero, except in a march, where modes are taken at an instant. */
  drift: number;
}

export function planeLinks(group: ModalSides, side: ModalSide, marching: boolean): Link[] {
  const [step, role] = side.role === 'upstream' ? [-1, 'downstream'] : [1, 'upstream'];
  const other = group.sides.find((candidate) => candidate.row === side.row + step && candidate.role === role)!;
  // The two sectors of a march have one width, so there a mode is known by its own multiple alone.
  const indexOf = (mode: SideMode, row: number): number[] => (marching ? [mode.index[row]] : mode.index);
  const numbers = new Map(other.modes.map((mode, m) => [indexKey(indexOf(mode, other.row)), m]));
  return side.modes.flatMap((mode, m) => {
    const index = indexOf(mode, side.row);
    const sense = numbers.has(indexKey(index)) ? 1 : -1;
    const partner = numbers.get(indexKey(sense > 0 ? index : negatedIndex(index)));
    if (partner === undefined) return [];
    const drift = marching ? other.modes[partner].frequency - mode.frequency : 0;
    return [{ mode: side.first + m, partner: other.first + partner, sense, drift }];
  });
}

/** Sets each linked mode of `to` from its partner in `from`. The two sides' normals are opposed. */
function carryAcross(domain: Domain, links: readonly Link[], from: Field, to: Field, sign: number): void {
  const { variables, clock } = domain;
  const [source, target] = [from.values, to.values];
  for (const { mode, partner, sense, drift } of links) {
    const [cosine, sine] = phasor(drift * clock.time);
    for (let v = 0; v < variables; v++) {
      const factor = v === 1 ? -sign : sign;
      const re = factor * source[2 * (partner * variables + v)];
      const im = factor * sense * source[2 * (partner * variables + v) + 1];
      target[2 * (mode * variables + v)] = cosine * re - sine * im;
      target[2 * (mode * variables + v) + 1] = cosine * im + sine * re;
    }
  }
}

export function shareStates(domain: Domain, links: readonly Link[], inside: Field, outside: Field): FlowStep {
  return {
    linear(space) {
      const [from, to] = [space.for(inside), space.for(outside)];
      return () => carryAcross(domain, links, from, to, 1);
    },
  };
}

/** Gives the downstream row the upstream row's flux in every shared mode. */
export function shareFluxes(domain: Domain, planes: ModalSides, marching: boolean, flux: Field): FlowStep {
  const receivers = planes.sides.filter((side) => side.role === 'upstream');
  const links = receivers.flatMap((side) => planeLinks(planes, side, marching));
  const [modes, correction] = [planes.newField(), planes.newField()];
  return {
    linear(space) {
      const field = space.for(flux);
      return () => {
        const faces = (row: number): FaceValues => ({ values: field.values, basis: space.bases[row] });
        planes.toModes(faces, modes);
        carryAcross(domain, links, modes, correction, -1);
        const [own, change] = [modes.values, correction.values];
        for (const { mode } of links)
          for (let k = mode * modes.stride; k < (mode + 1) * modes.stride; k++) change[k] -= own[k];
        planes.toFaces(correction, faces, true, receivers);
      };
    },
  };
}
