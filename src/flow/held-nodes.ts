/** Wall nodes at which a condition replaces some of the equations. */
import { jacobian } from '../kernel/derivative.ts';
import { places, trace, type Item, type Place } from '../kernel/kernel.ts';
import type { Field } from '../kernel/machine.ts';
import { heldTangent } from '../physics/euler.ts';
import { chunks, plus } from '../physics/vector.ts';
import type { Domain, FlowStep } from './domain.ts';
import { surfaceAreas } from './stencils.ts';

export class HeldNodes {
  private readonly node: Place;
  private readonly surfaces: Field;

  constructor(private readonly domain: Domain) {
    [this.node] = places(domain.machine.table(1, domain.partition.heldNodes));
    this.surfaces = domain.constants(domain.partition.nodes, 1, (grid) => surfaceAreas(grid, domain.gas.dimension));
  }

  /** Changes `equations` in place. The derivative needs them as they were, so they are copied first. */
  steps(equations: Field): FlowStep[] {
    const { domain, node } = this;
    const free = domain.field(domain.partition.held, domain.variables);
    return [
      trace('keepFree', (item) => item.write(free, item.read(equations, node))),
      trace('hold', (item) =>
        item.write(equations, this.held(item, item.read(free), item.read(domain.state, node), node), node),
      ),
    ].map((kernel) => ({ kernel, range: domain.ranges.held }));
  }

  /** The same change to the rows of the preconditioner's matrix. */
  matrixSteps(diagonal: Field, edgeBlocks: Field): FlowStep[] {
    const { machine, partition, variables, state, ranges } = this.domain;
    const none = Array<number>(variables).fill(0);
    const projected = (item: Item, block: number[], node: Place, place?: Place): number[] =>
      chunks(block, variables).flatMap((column) => this.held(item, column, none, node, place));
    const holdDiagonal = trace('holdDiagonal', (item) => {
      const conserved = item.read(state, this.node);
      const condition = jacobian(this.held(item, none, conserved, this.node), conserved);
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

  private held(item: Item, equations: number[], conserved: number[], node: Place, place?: Place): number[] {
    const { domain } = this;
    return heldTangent(
      domain.gas,
      equations,
      conserved,
      domain.face(item, 'held', place),
      item.read(this.surfaces, node)[0],
    );
  }
}
