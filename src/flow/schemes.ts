/** The edge fluxes, wired to the fields that they read. */
import type { Item } from '../kernel/kernel.ts';
import type { Field } from '../kernel/machine.ts';
import { fromConserved, type Flow } from '../physics/gas.ts';
import { compactJstFlux, jstFlux, jstVariables, type JstCoefficients } from '../physics/jst.ts';
import { gradientTerm, reconstruct } from '../physics/reconstruction.ts';
import { frozenRoeFlux, roeFlux } from '../physics/roe.ts';
import { chunks, minus, scaled } from '../physics/vector.ts';
import type { Domain } from './domain.ts';
import { productTurning, stateTurning, type Turning } from './seam.ts';
import { gradientStencil, jstStencil, jstStencilSize } from './stencils.ts';

export interface Scheme {
  /** Sums over the edges at each node, which a first pass gathers for the flux. */
  sums: Field;
  turning: Turning;
  /** An edge's terms in those sums at its two ends. */
  terms(edge: Item): number[][];
  flux(edge: Item): number[];
  /** A flux whose derivatives by the two ends make the preconditioner. */
  compactFlux(edge: Item): number[];
}

function jstScheme(domain: Domain, k: JstCoefficients): Scheme {
  const { gas, state, edgeEnds, partition } = domain;
  const stencil = domain.constants(partition.edges, jstStencilSize, (grid) => jstStencil(grid, gas.dimension));
  const sums = domain.field(partition.nodes, domain.variables + 1);
  const wired = (flux: typeof jstFlux) => (edge: Item) => {
    const [, , ...data] = edge.read(stencil);
    const [a, b] = edgeEnds.map((end, i) => ({
      conserved: edge.read(state, end),
      laplacian: edge.read(sums, end),
      neighbours: data[i],
    }));
    return flux(gas, k, a, b, domain.face(edge, 'edges'), { valence: data[2], stretching: data[3] });
  };
  return {
    sums,
    turning: stateTurning(sums.components),
    terms(edge) {
      const [a, b] = edgeEnds.map((end) => jstVariables(gas, edge.read(state, end)));
      const counts = edge.read(stencil);
      return [scaled(counts[0], minus(b, a)), scaled(counts[1], scaled(-1, minus(b, a)))];
    },
    flux: wired(jstFlux),
    compactFlux: wired(compactJstFlux),
  };
}

function roeScheme(domain: Domain): Scheme {
  const { gas, state, edgeEnds, partition } = domain;
  const stencil = domain.constants(partition.edges, 3 * gas.dimension, (grid) => gradientStencil(grid, gas.dimension));
  const sums = domain.field(partition.nodes, domain.variables * gas.dimension);
  const flows = (edge: Item): Flow[] => edgeEnds.map((end) => fromConserved(gas, edge.read(state, end)));
  return {
    sums,
    turning: productTurning(stateTurning(domain.variables), (rotation) => rotation),
    terms(edge) {
      const [a, b] = flows(edge);
      const [, weightsA, weightsB] = chunks(edge.read(stencil), gas.dimension);
      return [gradientTerm(a, b, weightsA), gradientTerm(b, a, weightsB)];
    },
    flux(edge) {
      const [a, b] = flows(edge);
      const along = edge.read(stencil).slice(0, gas.dimension);
      const left = reconstruct(gas, a, b, edge.read(sums, edgeEnds[0]), along);
      const right = reconstruct(gas, b, a, edge.read(sums, edgeEnds[1]), scaled(-1, along));
      return roeFlux(gas, left, right, domain.face(edge, 'edges'));
    },
    compactFlux(edge) {
      const [a, b] = flows(edge);
      return frozenRoeFlux(gas, a, b, domain.face(edge, 'edges'));
    },
  };
}

export function createScheme(domain: Domain): Scheme {
  const { flux } = domain.problem;
  return flux.name === 'jst' ? jstScheme(domain, flux) : roeScheme(domain);
}
