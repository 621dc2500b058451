/** Inlets, outlets, far fields and planes between rows: an upwind flux between each face and a state outside it. */
import { trace, type Item } from '../kernel/kernel.ts';
import type { Field } from '../kernel/machine.ts';
import { inletState, outletState, type Inflow } from '../physics/boundary-states.ts';
import type { Face } from '../physics/euler.ts';
import { fromConserved, fromPrimitive, toPrimitive, type Flow } from '../physics/gas.ts';
import { frozenRoeFlux, hartenFix, roeFlux, type Dissipation } from '../physics/roe.ts';
import { chunks, combination, dot, scaled } from '../physics/vector.ts';
import { backPressure, type BackPressure } from './back-pressure.ts';
import type { Domain, FlowStep } from './domain.ts';
import { ModalSides, type FaceValues } from './modal-sides.ts';
import { modeConditions } from './mode-conditions.ts';
import { gathered } from './partition.ts';
import { referenceMachOf, type OpenRole, type Side } from './problem.ts';
import { shareFluxes } from './sliding-plane.ts';
import { inflowReader } from './spanwise-conditions.ts';

export function isPlaneBetweenRows(side: Side): boolean {
  return side.role === 'upstream' || side.role === 'downstream';
}

/** `inside`, `outside` and `flux` are in each face's own axes; the states are primitive, the flux per unit area. */
export class OpenBoundaries {
  readonly inside: Field;
  readonly outside: Field;
  readonly flux: Field;
  readonly sizes: Field;
  readonly backPressure: BackPressure;
  private readonly inflowOf: (face: Item) => Inflow;
  private readonly dissipation: Dissipation;
  private readonly scales: Field;
  private readonly axes: Field;
  private readonly spread: Field;

  constructor(private readonly domain: Domain) {
    const { open } = domain.partition;
    this.dissipation = { ...hartenFix, referenceMach: referenceMachOf(domain.problem.flux) };
    [this.inside, this.outside, this.flux] = [0, 1, 2].map(() => domain.field(open, domain.variables));
    this.axes = domain.constants(open, domain.gas.dimension ** 2, (grid) => grid.open.axes);
    this.spread = domain.constants(open, domain.gas.dimension ** 2, (grid) => grid.open.spread);
    this.sizes = domain.constants(open, 2, (grid) => grid.open.sizes);
    this.scales = domain.constants(open, 1, (grid) => grid.open.scales);
    this.backPressure = backPressure(domain, this.inside, this.sizes);
    this.inflowOf = inflowReader(
      domain,
      gathered(
        open,
        1,
        domain.problem.rows.map(({ grid }) => grid.open.spans),
      ),
    );
  }

  sample(): FlowStep {
    const kernel = trace('sampleFaces', (face) => face.write(this.inside, toPrimitive(this.insideFlow(face))));
    return { kernel, range: this.domain.ranges.open };
  }

  /** Adds the fluxes to `residual`. In a march, the outside states of inlets and outlets with modes are given. */
  steps(residual: Field, marching: boolean): FlowStep[] {
    const { domain, inside, outside, flux } = this;
    const { gas, problem, partition, clock } = domain;
    const group = (sides: Side[]): ModalSides =>
      new ModalSides(domain, sides, (row) => (marching ? clock.bases[row] : problem.rows[row]).harmonics);
    const planes = problem.sides.filter(isPlaneBetweenRows);
    const modal = marching ? planes : problem.sides;

    const pointwise = (['inlet', 'outlet', 'farfield'] as const)
      .filter((role) => this.isPointwise(role) && partition.openRanges[role][0] < partition.openRanges[role][1])
      .map((role) => ({
        kernel: trace(`${role}State`, (face) =>
          face.write(outside, toPrimitive(this.outsideFlow(face, role, fromPrimitive(gas, face.read(inside))))),
        ),
        range: partition.openRanges[role],
      }));
    const upwind = trace('openFlux', (face) => {
      const [left, right] = [inside, outside].map((field) => fromPrimitive(gas, face.read(field)));
      face.write(flux, this.withMoment(face, roeFlux(gas, left, right, this.unitFace(face), this.dissipation)));
    });
    const scatter = trace('scatterOpenFlux', (face) =>
      face.add(residual, this.integrated(face, face.read(flux)), domain.openNode),
    );
    return [
      this.sample(),
      ...this.backPressure.steps,
      ...pointwise,
      ...(modal.length ? this.modalSteps(group(modal), marching) : []),
      { kernel: upwind, range: domain.ranges.open },
      ...(planes.length ? [shareFluxes(domain, group(planes), marching, flux)] : []),
      { kernel: scatter, range: domain.ranges.open },
    ];
  }

  /** For the preconditioner: the flux through a face, as a function of its node's state alone. */
  compactFlux(face: Item, role: OpenRole): number[] {
    const { gas } = this.domain;
    const left = this.insideFlow(face);
    const right = this.isPointwise(role)
      ? this.outsideFlow(face, role, left)
      : fromPrimitive(gas, face.read(this.outside));
    return this.integrated(
      face,
      this.withMoment(face, frozenRoeFlux(gas, left, right, this.unitFace(face), this.dissipation)),
    );
  }

  private modalSteps(group: ModalSides, marching: boolean): FlowStep[] {
    const [insideModes, outsideModes] = [group.newField(), group.newField()];
    const transform = (name: 'toModes' | 'toStates', faces: Field, modes: Field): FlowStep => ({
      linear(space) {
        const [faceField, modeField] = [space.for(faces), space.for(modes)];
        const facesOf = (row: number): FaceValues => ({ values: faceField.values, basis: space.bases[row] });
        return () => (name === 'toModes' ? group.toModes(facesOf, modeField) : group.toStates(modeField, facesOf));
      },
      transposed(space) {
        const [transposes, modeField] = [group.transposed(space.bases, space.for(faces)), space.for(modes)];
        return () => transposes[name](modeField);
      },
    });
    return [
      transform('toModes', this.inside, insideModes),
      ...modeConditions(this.domain, group, marching, this.backPressure, insideModes, outsideModes),
      transform('toStates', this.outside, outsideModes),
    ];
  }

  private isPointwise(role: OpenRole): boolean {
    return !this.domain.problem.sides.some((side) => side.role === role);
  }

  private inAxes(face: Item, flow: Flow): Flow {
    const axes = chunks(face.read(this.axes), this.domain.gas.dimension);
    return { ...flow, velocity: axes.map((axis) => dot(axis, flow.velocity)) };
  }

  private insideFlow(face: Item): Flow {
    const { gas, state, openNode } = this.domain;
    return this.inAxes(face, fromConserved(gas, face.read(state, openNode)));
  }

  private outsideFlow(face: Item, role: OpenRole, inside: Flow): Flow {
    const { problem, gas } = this.domain;
    if (role === 'inlet') return inletState(gas, inside, this.inflowOf(face));
    return role === 'outlet'
      ? outletState(gas, inside, this.backPressure.read(face))
      : this.inAxes(face, problem.freestream!);
  }

  private unitFace(face: Item): Face {
    const normal = Array.from({ length: this.domain.gas.dimension }, (_, d) => Number(d === 0));
    return { normal, gridFlux: face.read(this.sizes)[1] };
  }

  /** In an annulus it is angular momentum that a plane must conserve. */
  private withMoment(face: Item, flux: number[]): number[] {
    return flux.toSpliced(2, 1, ...scaled(flux[2], face.read(this.scales)));
  }

  private integrated(face: Item, flux: number[]): number[] {
    const { dimension } = this.domain.gas;
    const momentum = combination(flux.slice(1, dimension + 1), chunks(face.read(this.spread), dimension));
    return scaled(face.read(this.sizes)[0], flux).toSpliced(1, dimension, ...momentum);
  }
}
