/** The Jacobian of the compact fluxes, block by block, as the preconditioner wants it. */
import { jacobian } from '../kernel/derivative.ts';
import { trace, type Item, type Place } from '../kernel/kernel.ts';
import { compileLaneMap } from '../kernel/lane-map.ts';
import { clear, compileProgram, type Range } from '../kernel/program.ts';
import { spectralRadius } from '../physics/euler.ts';
import { fromConserved } from '../physics/gas.ts';
import { scaled } from '../physics/vector.ts';
import type { BlockMatrix } from '../solver/block-matrix.ts';
import { instantBasis } from '../spectral/basis.ts';
import { Domain, type FlowStep } from './domain.ts';
import { openRoles } from './problem.ts';
import { Residual } from './residual.ts';
import { fold, folder, pitchRotation, productTurning, spreader, stateTurning } from './seam.ts';
import { cellRoundness } from './stencils.ts';

export function compactJacobian(domain: Domain, residual: Residual): BlockMatrix {
  const { gas, state, variables, partition, edgeEnds, ranges } = domain;
  const edgeBlocks = domain.field(partition.edges, 2 * variables ** 2, 'f32');
  const diagonal = domain.field(partition.nodes, variables ** 2, 'f32');
  const radii = domain.field(partition.nodes, 1, 'f32');
  const roundness = domain.constants(partition.nodes, 1, (grid) => cellRoundness(grid, gas.dimension));
  const turning = stateTurning(variables);

  const edges = (edge: Item): void => {
    const ends = edgeEnds.map((end) => edge.read(state, end));
    const size = variables ** 2;
    const [ofFirst, ofSecond] = residual.edgeFluxes(edge, true).map((flux) => jacobian(flux, ends.flat()));
    edge.write(edgeBlocks, [...ofSecond.slice(0, size), ...ofFirst.slice(size)]);
    edge.add(diagonal, ofFirst.slice(0, size), edgeEnds[0]);
    edge.add(diagonal, scaled(-1, ofSecond.slice(size)), edgeEnds[1]);
    edgeEnds.forEach((end, i) => {
      const radius = spectralRadius(gas, fromConserved(gas, ends[i]), domain.face(edge, 'edges'));
      edge.add(radii, scaled(edge.read(roundness, end)[0], [radius]), end);
    });
  };
  const local = (name: string, range: Range, place: Place | undefined, term: (item: Item) => number[]): FlowStep[] => {
    if (range[0] === range[1]) return [];
    const kernel = trace(name, (item) => item.add(diagonal, jacobian(term(item), item.read(state, place)), place));
    return [{ kernel, range }];
  };
  const steps = [
    clear(diagonal),
    clear(radii),
    { kernel: trace('edgeBlocks', edges, domain.lanes > 1 ? 'f32' : 'f64'), range: ranges.edges },
    ...local('wallBlocks', ranges.walls, domain.wallNode, (wall) => residual.wallFlux(wall)),
    ...openRoles.flatMap((role) =>
      local('openBlocks', partition.openRanges[role], domain.openNode, (face) => residual.open.compactFlux(face, role)),
    ),
    ...local('sourceBlocks', ranges.masters, undefined, (node) => residual.source(node, true)),
    fold(domain, diagonal, productTurning(turning, turning)),
    ...residual.held.matrixSteps(diagonal, edgeBlocks),
    fold(domain, radii, () => [[1]]),
  ];

  return {
    size: variables,
    nodes: partition.nodes.items.length,
    rowRanges: partition.masterRanges,
    unknownOf: partition.ownedMaster,
    edgeNodes: partition.edgeNodes,
    edgeEnds,
    edgeBlocks,
    diagonal,
    radii,
    inverseCfls: domain.machine.constants(1, new Float64Array(partition.nodes.items.length)),
    masses: domain.constants(partition.nodes, 1, (grid) => grid.geometry.volumes.mean),
    turns: domain.problem.rows.map((_, row) => turning(pitchRotation(domain, row))),
    update: compileProgram(domain.machine, steps, domain.values),
    spreader: (field) => spreader(domain, domain.clock.bases, field, turning),
    folder: (field) => folder(domain, domain.clock.bases, field, turning),
  };
}

/** The Jacobian about the time-mean state. With no blocks for each instant, it needs half the memory. */
export function meanJacobian(domain: Domain): BlockMatrix {
  const { machine, communicator, problem, clock, lanes, partition } = domain;
  const rows = problem.rows.map((row) => ({ ...row, harmonics: row.harmonics.slice(0, 1) }));
  const bases = rows.map(({ harmonics }) => instantBasis(harmonics, 0));
  const steady = new Domain(machine, communicator, { ...problem, rows }, { ...clock, bases }, partition, domain);
  const residual = new Residual(steady);
  const matrix = compactJacobian(steady, residual);
  const average = compileLaneMap(
    machine,
    domain.state,
    steady.state,
    machine.constants(1, Array(lanes).fill(1 / lanes)),
  );
  const evaluate = compileProgram(machine, residual.steps, steady.values);
  return {
    ...matrix,
    update() {
      average(0, partition.masters);
      evaluate();
      matrix.update();
    },
  };
}
