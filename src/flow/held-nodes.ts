/** Wall nodes at which a condition replaces some of the equations. */
import { jacobian } from '../kernel/derivative.ts';
import { places, trace, type Item, type Place } from '../kernel/kernel.ts';
import type { Field } from '../kernel/machine.ts';
import { choose, divide, greater } from '../kernel/operators.ts';
import { chunks, plus, scaled } from '../physics/vector.ts';
import {
  heldTangent,
  keptAtWall,
  noSlipCondition,
  wallFriction,
  wallReaction,
  type WallFriction,
} from '../physics/walls.ts';
import type { Domain, FlowStep } from './domain.ts';
import { spread, stateTurning } from './seam.ts';
import type { ViscousTerms } from './viscous-terms.ts';

export class HeldNodes {
  private readonly node: Place;
  private readonly surfaces: Field;
  /** The equations as they were. What they lack is what the wall gives. */
  private readonly free: Field;

  constructor(
    private readonly domain: Domain,
    private readonly viscous?: ViscousTerms,
  ) {
    [this.node] = places(domain.machine.table(1, domain.partition.heldNodes));
    this.surfaces = domain.shaped(domain.partition.nodes, 1, 'surfaceAreas');
    this.free = domain.field(domain.partition.held, domain.variables);
  }

  /** Changes `equations` in place. */
  steps(equations: Field): FlowStep[] {
    const { domain, node, free } = this;
    return [
      trace('keepFree', (item) => item.write(free, item.read(equations, node))),
      trace('hold', (item) =>
        item.write(equations, plus(this.kept(item, item.read(free), node), this.condition(item)), node),
      ),
    ].map((kernel) => ({ kernel, range: domain.ranges.held }));
  }

  /** The same change to the rows of the preconditioner's matrix. */
  matrixSteps(diagonal: Field, edgeBlocks: Field): FlowStep[] {
    const { machine, partition, variables, state, ranges } = this.domain;
    const projected = (item: Item, block: number[], node: Place, place?: Place): number[] =>
      chunks(block, variables).flatMap((column) => this.kept(item, column, node, place));
    const holdDiagonal = trace('holdDiagonal', (item) => {
      const condition = jacobian(this.condition(item), item.read(state, this.node));
      item.write(diagonal, plus(projected(item, item.read(diagonal, this.node), this.node), condition), this.node);
    });

    // An edge's block by one end belongs to the equations of the other. Images keep theirs, which costs little.
    const heldAt = new Map(Array.from(partition.heldNodes, (node, i) => [node, i]));
    const touching: number[] = [];
    partition.edgeNodes.forEach((node, i) => heldAt.has(node) && touching.push(i ^ 1, node, heldAt.get(node)!));
    const [block, node, place] = places(machine.table(3, touching));
    const blocks = edgeBlocks.reshaped({ items: 2 * edgeBlocks.items, components: variables ** 2 });
    const holdEdges = trace('holdEdges', (item) =>
      item.write(blocks, projected(item, item.read(blocks, block), node, place), block),
    );
    return [
      { kernel: holdDiagonal, range: ranges.held },
      { kernel: holdEdges, range: [0, touching.length / 3] },
    ];
  }

  /** Friction and heat from the balance of each no-slip node, so that they are exactly what the flow loses. */
  friction(): { steps: FlowStep[]; onFace: (wall: Item) => WallFriction } {
    const { domain, node } = this;
    const { gas, partition, state, wallNode } = domain;
    const viscous = this.viscous!;
    const reactions = domain.field(partition.nodes, gas.dimension + 2);
    const faces = domain.shaped(partition.walls, 2, 'layerFaces');
    const kernel = trace('wallReactions', (item) =>
      item.write(
        reactions,
        [0, ...wallReaction(gas, item.read(this.free), viscous.proximity(item, node).velocity)],
        node,
      ),
    );
    return {
      steps: [{ kernel, range: domain.ranges.held }, spread(domain, reactions, stateTurning(reactions.components))],
      onFace(wall) {
        const [share, area] = wall.read(faces);
        const conserved = wall.read(state, wallNode);
        const reaction = scaled(share, wall.read(reactions, wallNode).slice(1));
        const face = {
          reaction,
          area,
          normal: domain.face(wall, 'walls').normal,
          height: viscous.proximity(wall, wallNode).distance,
        };
        return wallFriction(face, conserved[0], viscous.laminarViscosity(conserved));
      },
    };
  }

  /** Takes the no-slip form where the node is on such a wall. */
  private either(item: Item, node: Place, noSlip: (viscous: ViscousTerms) => number[], slip: () => number[]): number[] {
    const { viscous } = this;
    return viscous
      ? (choose(greater(viscous.proximity(item, node).onWall, 0), () => noSlip(viscous), slip) as number[])
      : slip();
  }

  private kept(item: Item, equations: number[], node: Place, place?: Place): number[] {
    const { domain } = this;
    return this.either(
      item,
      node,
      (viscous) => keptAtWall(domain.gas, equations, viscous.proximity(item, node)),
      () => heldTangent(domain.gas, equations, scaled(0, equations), domain.face(item, 'held', place), 0),
    );
  }

  private condition(item: Item): number[] {
    const { domain, node } = this;
    const conserved = item.read(domain.state, node);
    const [surface] = item.read(this.surfaces, node);
    const noSlip = (viscous: ViscousTerms): number[] => {
      const wall = viscous.proximity(item, node);
      const scalars =
        domain.model?.atWall(divide(viscous.laminarViscosity(conserved), conserved[0]) as number, wall.distance) ?? [];
      return noSlipCondition(domain.gas, conserved, { ...wall, scalars }, surface);
    };
    return this.either(item, node, noSlip, () =>
      heldTangent(domain.gas, scaled(0, conserved), conserved, domain.face(item, 'held'), surface),
    );
  }
}
