/** Viscous fluxes and the turbulence model, wired to the fields that they read. */
import { places, trace, type Item, type Place } from '../kernel/kernel.ts';
import type { Field } from '../kernel/machine.ts';
import { fromConserved, temperature } from '../physics/gas.ts';
import { edgeDiffusion, nodeClosure, type NodeClosure, type WallProximity } from '../physics/closure.ts';
import { faceGradients, gradientsOf, viscosityAt, type ViscousNode } from '../physics/viscous.ts';
import { combination, plus } from '../physics/vector.ts';
import type { Domain, FlowStep } from './domain.ts';
import type { GradientSums } from './node-sums.ts';
import { layerColumns } from './problem.ts';

export class ViscousTerms {
  /** Works out each node's viscosities, once for all its edges. */
  readonly steps: FlowStep[];
  private readonly layer: Field;
  private readonly coefficients: Field;
  private readonly sources: Field;

  constructor(
    private readonly domain: Domain,
    private readonly gradients: GradientSums,
  ) {
    const { gas, partition, variables } = domain;
    const scalars = variables - gas.dimension - 2;
    this.layer = domain.shaped(partition.nodes, layerColumns.length + gas.dimension, 'layerNodes');
    this.coefficients = domain.field(partition.nodes, 1 + (scalars && scalars + 2));
    this.sources = domain.field(partition.nodes, scalars);
    // The wall law costs more than all the rest, and acts only at the first nodes.
    const { values, stride } = this.layer;
    const hasLaw = (node: number): boolean =>
      Boolean(domain.problem.turbulence?.wallFunctions) && values[node * stride + layerColumns.indexOf('isFirst')] > 0;
    const groups = [false, true].map((withLaw) =>
      [...partition.nodes.items.keys()].filter((node) => hasLaw(node) === withLaw),
    );
    this.steps = groups.map((nodes, withLaw) => {
      const [node] = places(domain.machine.table(1, nodes));
      const kernel = trace('closure', (item) => {
        const closure = this.closure(item, node, withLaw === 1);
        item.write(this.coefficients, closure.coefficients, node);
        item.write(this.sources, closure.sources, node);
      });
      return { kernel, range: [0, nodes.length] };
    });
  }

  proximity(item: Item, place?: Place): WallProximity {
    const { domain } = this;
    const values = item.read(this.layer, place);
    const [distance, onWall, isFirst, intermittency, wallTemperature] = values;
    let velocity = values.slice(layerColumns.length);
    if (domain.tracksNodes)
      velocity = plus(velocity, item.read(domain.geometry.nodes, place).slice(domain.gas.dimension));
    return { distance, onWall, isFirst, intermittency, temperature: wallTemperature, velocity };
  }

  laminarViscosity(conserved: number[]): number {
    return viscosityAt(this.domain.problem.transport!, temperature(fromConserved(this.domain.gas, conserved)));
  }

  /** What to add to the equations of the edge's first node, and to take from its second. */
  fluxes(edge: Item, massFlux: number, compact: boolean): number[][] {
    const { domain } = this;
    const { gas, edgeEnds, problem } = domain;
    const [a, b] = edgeEnds.map((end) => ({
      ...this.node(edge, end),
      // The preconditioner sees how the viscosities change with the state only if they are worked out here.
      coefficients: compact ? this.closure(edge, end).coefficients : edge.read(this.coefficients, end),
      onWall: problem.turbulence?.wallFunctions ? this.proximity(edge, end).onWall : 0,
      wallTemperature: this.proximity(edge, end).temperature,
    }));
    let along = this.gradients.along(edge);
    if (domain.tracksNodes)
      along = combination([1, -1, 1], [along, ...edgeEnds.map((end) => edge.read(domain.geometry.nodes, end))]);
    const face = { normal: domain.face(edge, 'edges').normal, gradients: faceGradients(a, b, along), massFlux };
    return edgeDiffusion(gas, problem.transport!, domain.model, a, b, face);
  }

  /** Of the scalars, per unit volume. The `compact` form is for the preconditioner. */
  source(node: Item, compact: boolean): number[] {
    return compact ? this.closure(node).stableSources : node.read(this.sources);
  }

  private node(item: Item, place?: Place): ViscousNode {
    const { gas, state } = this.domain;
    const { primitive, displacement } = this.gradients;
    const flow = fromConserved(gas, item.read(state, place));
    return {
      flow,
      gradients: gradientsOf(
        gas,
        flow,
        item.read(primitive.field, place),
        displacement && item.read(displacement.field, place),
      ),
    };
  }

  private closure(
    item: Item,
    place?: Place,
    wallFunctions = this.domain.problem.turbulence?.wallFunctions ?? false,
  ): NodeClosure {
    const { problem, model } = this.domain;
    const turbulence = model && { ...problem.turbulence!, model, wallFunctions };
    return nodeClosure(
      problem.transport!,
      turbulence,
      this.node(item, place),
      this.proximity(item, place),
      this.domain.spinAt(item, place),
    );
  }
}
