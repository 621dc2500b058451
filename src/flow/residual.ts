/** The discrete equations: d(V U)/dt + fluxes + sources, at each master node and instant. */
import { trace, type Item } from '../kernel/kernel.ts';
import type { Field } from '../kernel/machine.ts';
import { clear } from '../kernel/program.ts';
import { cushionPressure, slipWallFlux, turningAxes } from '../physics/euler.ts';
import { fromConserved, type Flow } from '../physics/gas.ts';
import { plus, scaled } from '../physics/vector.ts';
import type { Domain, FlowStep } from './domain.ts';
import { HeldNodes } from './held-nodes.ts';
import { GradientSums } from './node-sums.ts';
import { OpenBoundaries } from './open-boundaries.ts';
import { referenceMachOf } from './problem.ts';
import { ringingOf, type Ringing } from './ringing.ts';
import { createScheme, type Scheme } from './schemes.ts';
import { fold, spread, stateTurning } from './seam.ts';
import { spectralStep } from './spectral-steps.ts';
import { ViscousTerms } from './viscous-terms.ts';

export class Residual {
  readonly viscous?: ViscousTerms;
  readonly ringing?: Ringing;
  readonly open: OpenBoundaries;
  readonly held: HeldNodes;
  /** The result. */
  readonly total: Field;
  /** V U, whose time derivative is taken. */
  readonly content: Field;
  readonly steps: FlowStep[];
  private readonly scheme: Scheme;
  private readonly forcing?: Field;
  private readonly cushioned?: Field;

  /** A march gives `history`: the part of the time derivative that earlier time levels make. */
  constructor(
    private readonly domain: Domain,
    history?: Field,
  ) {
    const { partition, variables, state, edgeEnds, ranges, problem } = domain;
    const gradients = problem.transport || problem.flux.name === 'roe' ? new GradientSums(domain) : undefined;
    this.scheme = createScheme(domain, gradients);
    this.viscous = problem.transport && new ViscousTerms(domain, gradients!);
    this.forcing = problem.forcing && domain.constants(partition.nodes, variables, (_, row) => problem.forcing![row]);
    if (problem.rows.some(({ grid }) => grid.cushionedFaces.includes(1)))
      this.cushioned = domain.constants(partition.walls, 1, (grid) => grid.cushionedFaces);
    const sums = [...(gradients?.all ?? []), ...this.scheme.sums];
    this.open = new OpenBoundaries(domain);
    this.held = new HeldNodes(domain, this.viscous);
    const [balance, content, total] = [0, 1, 2].map(() => domain.field(partition.nodes, variables));
    [this.content, this.total] = [content, total];
    this.ringing = this.viscous && ringingOf(domain, this.viscous, balance);

    const edgeSums = trace('edgeSums', (edge) => {
      for (const { field, terms } of sums) terms(edge).forEach((term, end) => edge.add(field, term, edgeEnds[end]));
    });
    const edgeFluxes = trace('edgeFluxes', (edge) =>
      this.edgeFluxes(edge).forEach((flux, end) => edge.add(balance, scaled(end ? -1 : 1, flux), edgeEnds[end])),
    );
    const wallFluxes = trace('wallFluxes', (wall) => wall.add(balance, this.wallFlux(wall), domain.wallNode));
    const nodeTerms = trace('nodeTerms', (node) => {
      node.write(content, scaled(node.read(domain.geometry.volumes)[0], node.read(state)));
      node.add(balance, history ? plus(this.source(node), node.read(history)) : this.source(node));
    });
    const turning = stateTurning(variables);
    this.steps = [
      spread(domain, state, turning),
      ...sums.map(({ field }) => clear(field)),
      { kernel: edgeSums, range: ranges.edges },
      ...sums.flatMap((sum) => [fold, spread].map((across) => across(domain, sum.field, sum.turning))),
      ...(this.viscous?.steps ?? []),
      clear(balance),
      { kernel: edgeFluxes, range: ranges.edges },
      { kernel: wallFluxes, range: ranges.walls },
      ...this.open.steps(balance, history !== undefined),
      fold(domain, balance, turning),
      { kernel: nodeTerms, range: ranges.masters },
      spectralStep(domain, [content, balance], domain.clock.rate, true),
      ...(this.ringing?.steps ?? []),
      ...this.held.steps(balance),
      spectralStep(domain, [balance, total], () => [1, 0]),
    ];
  }

  /** What the edge adds to the equations of its first node, and what it takes from its second. */
  edgeFluxes(edge: Item, compact = false): number[][] {
    const inviscid = this.scheme.flux(edge, compact);
    if (!this.viscous) return [inviscid, inviscid];
    return this.viscous
      .fluxes(edge, inviscid[0], compact)
      .map((flux) => flux.toSpliced(0, inviscid.length, ...plus(inviscid, flux)));
  }

  wallFlux(wall: Item): number[] {
    return slipWallFlux(this.wallFlow(wall), this.domain.face(wall, 'walls'));
  }

  /** The node's flow, with the pressure that acts on the wall. */
  wallFlow(wall: Item): Flow {
    const { domain } = this;
    const flow = fromConserved(domain.gas, wall.read(domain.state, domain.wallNode));
    if (!this.cushioned) return flow;
    const cushion = cushionPressure(domain.gas, flow, domain.face(wall, 'walls'), referenceMachOf(domain.problem.flux));
    return { ...flow, pressure: plus(scaled(cushion, wall.read(this.cushioned)), [flow.pressure])[0] };
  }

  source(node: Item, compact = false): number[] {
    const { gas, state, geometry } = this.domain;
    const turning = turningAxes(gas, node.read(state), this.domain.spinAt(node)).slice(0, gas.dimension + 2);
    const source = [...turning, ...(this.viscous?.source(node, compact) ?? [])];
    return scaled(node.read(geometry.volumes)[0], this.forcing ? plus(source, node.read(this.forcing)) : source);
  }
}
