/** A group of sides on one rank: their modes in one list, and the transforms to and from it. */
import type { Field } from '../kernel/machine.ts';
import type { Values } from '../parallel/communicator.ts';
import { analyse, isMean, synthesise, transposedBasis, type Basis } from '../spectral/basis.ts';
import type { Harmonic } from '../spectral/harmonics.ts';
import { bandSummer } from './band-sums.ts';
import type { Domain } from './domain.ts';
import { sideModes, type SideMode } from './modes.ts';
import type { Side } from './problem.ts';
import { SideTransform } from './side-transform.ts';

export interface ModalSide extends Side {
  harmonics: readonly Harmonic[];
  modes: SideMode[];
  /** Where its modes start in the group's list, and which of them is the mean. */
  first: number;
  mean: number;
  /** This rank's open faces that belong to it. */
  local: number[];
  /** Their places in the side. */
  places: number[];
  transform: SideTransform;
  transposed?: SideTransform;
  /** For faces off the band's own span: the face, the mean mode of the band beyond it, and how far it lies that way. */
  offsets: [face: number, beyond: number, weight: number][];
}

/** Values on this rank's open faces, [face][variable][lane], with the meaning of the lanes. */
export interface FaceValues {
  values: Float64Array | Float32Array;
  basis: Basis;
}

/** Each takes the weights of the modes. `toFaces` is the form that adds to the faces. */
export interface TransposedSides {
  toModes(modes: Field): void;
  toStates(modes: Field): void;
  toFaces(modes: Field, sides: readonly ModalSide[]): void;
}

export class ModalSides {
  readonly sides: ModalSide[];
  readonly modeCount: number = 0;
  private readonly addUp: (modes: Field, transposed?: boolean) => void;

  constructor(
    private readonly domain: Domain,
    sides: readonly Side[],
    harmonicsOf: (row: number) => readonly Harmonic[],
  ) {
    const { open } = domain.partition;
    const localFace = new Map(open.items.map((face, local) => [`${open.rows[local]} ${face}`, local]));
    this.sides = [];
    for (const side of sides) {
      const harmonics = harmonicsOf(side.row);
      const modes = sideModes(side, harmonics, domain.problem.rows[side.row].kinematics);
      const found = Array.from(side.faces, (face) => localFace.get(`${side.row} ${face}`) ?? -1);
      const places = [...found.keys()].filter((place) => found[place] >= 0);
      this.sides.push({
        ...side,
        offsets: [],
        harmonics,
        modes,
        first: this.modeCount,
        mean: this.modeCount + side.line.highest,
        places,
        local: places.map((place) => found[place]),
        transform: new SideTransform(domain.machine, side, harmonics, places, domain.variables),
      });
      this.modeCount += modes.length;
    }
    this.addUp = bandSummer(domain.communicator, domain.problem.rows, this.sides);
    this.sides.forEach((side, s) => {
      const { spans } = domain.problem.rows[side.row].grid.open;
      for (const face of side.local) {
        const offset = spans[open.items[face]] - side.span;
        const [beyond] = [1, -1]
          .map((sense) => this.sides[s + sense * Math.sign(offset)])
          .filter((other) => other?.row === side.row && other.role === side.role);
        if (Math.abs(offset) > 1e-7 && beyond)
          side.offsets.push([face, beyond.mean, offset / (beyond.span - side.span)]);
      }
    });
  }

  newField(): Field {
    return this.domain.amplitudeField(this.modeCount, 2 * this.domain.variables);
  }

  /** Sets, from the faces of all ranks, every mean in `modes` and the other modes that this rank's faces depend on. */
  toModes(facesOf: (row: number) => FaceValues, modes: Field): void {
    modes.values.fill(0);
    for (const side of this.sides)
      if (side.local.length > 0)
        this.analyseSide(side, side.transform, facesOf(side.row), modes.values.subarray(side.first * modes.stride));
    this.addUp(modes);
  }

  /** Sets the state on all faces. Where a band is no ring, its mean follows the slope from band to band. */
  toStates(modes: Field, facesOf: (row: number) => FaceValues): void {
    this.toFaces(modes, facesOf);
    this.eachOffset(facesOf, (lanes, beyond, mean, weight) => {
      const change = weight * (modes.values[beyond] - modes.values[mean]);
      for (let lane = 0; lane < lanes.length; lane++) lanes[lane] += change;
    });
  }

  /** Sets the faces of `sides` from `modes`, or adds to them. */
  toFaces(modes: Field, facesOf: (row: number) => FaceValues, accumulate = false, sides = this.sides): void {
    for (const side of sides)
      if (side.local.length > 0) this.synthesiseSide(side, side.transform, modes, facesOf(side.row), accumulate);
  }

  /** The transposes of the three transforms above, on the weights of `faces`. */
  transposed(bases: readonly Basis[], faces: Field): TransposedSides {
    const { machine, variables } = this.domain;
    const backwards = bases.map(transposedBasis);
    const facesOf = (row: number): FaceValues => ({ values: faces.values, basis: backwards[row] });
    const own = this.sides.filter((side) => side.local.length > 0);
    for (const side of own)
      side.transposed ??= new SideTransform(machine, side, side.harmonics, side.places, variables, true);

    const toFaces = (modes: Field, sides: readonly ModalSide[]): void => {
      for (const side of sides.filter(({ local }) => local.length > 0)) {
        const terms = new Float64Array(side.modes.length * modes.stride);
        this.analyseSide(side, side.transposed!, facesOf(side.row), terms);
        const sums = modes.values.subarray(side.first * modes.stride);
        for (let k = 0; k < terms.length; k++) sums[k] += terms[k];
      }
    };
    return {
      toFaces,
      toModes: (modes) => {
        this.addUp(modes, true);
        for (const side of own) this.synthesiseSide(side, side.transposed!, modes, facesOf(side.row), true);
        modes.values.fill(0);
      },
      toStates: (modes) => {
        this.eachOffset(facesOf, (lanes, beyond, mean, weight) => {
          for (const value of lanes) {
            modes.values[beyond] += weight * value;
            modes.values[mean] -= weight * value;
          }
        });
        toFaces(modes, own);
        for (const { local } of own)
          for (const face of local) faces.values.fill(0, face * faces.stride, (face + 1) * faces.stride);
      },
    };
  }

  /** Visits each variable of each face that lies off its band's span, with the places of the two bands' means. */
  private eachOffset(
    facesOf: (row: number) => FaceValues,
    visit: (lanes: Values, beyond: number, mean: number, weight: number) => void,
  ): void {
    const { variables } = this.domain;
    for (const { row, mean, offsets } of this.sides) {
      if (offsets.length === 0) continue;
      const { values, basis } = facesOf(row);
      if (!basis.harmonics.some(isMean)) continue;
      for (const [face, beyond, weight] of offsets)
        for (let v = 0; v < variables; v++) {
          const first = (face * variables + v) * basis.lanes;
          const lanes = values.subarray(first, first + basis.lanes);
          visit(lanes, 2 * (beyond * variables + v), 2 * (mean * variables + v), weight);
        }
    }
  }

  private analyseSide(
    { local }: ModalSide,
    transform: SideTransform,
    { values, basis }: FaceValues,
    modes: Values,
  ): void {
    const stride = this.domain.variables * basis.lanes;
    const own = new Float64Array(local.length * stride);
    local.forEach((face, i) => own.set(values.subarray(face * stride, (face + 1) * stride), i * stride));
    const amplitudes = analyse(basis, own, new Float64Array((2 * basis.harmonics.length * own.length) / basis.lanes));
    transform.toModes(basis.harmonics, amplitudes, modes);
  }

  private synthesiseSide(
    { local, first }: ModalSide,
    transform: SideTransform,
    modes: Field,
    { values, basis }: FaceValues,
    accumulate: boolean,
  ): void {
    const stride = this.domain.variables * basis.lanes;
    const own = synthesise(basis, transform.toFaces(basis.harmonics, modes.values.subarray(first * modes.stride)));
    local.forEach((face, i) => {
      for (let k = 0; k < stride; k++)
        values[face * stride + k] = (accumulate ? values[face * stride + k] : 0) + (own[i * stride + k] ?? 0);
    });
  }
}
