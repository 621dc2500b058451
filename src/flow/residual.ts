/** The discrete equations: d(V U)/dt + fluxes + sources, at each master node and instant. */
import { trace, type Item } from '../kernel/kernel.ts';
import { compileLaneMap } from '../kernel/lane-map.ts';
import type { Field } from '../kernel/machine.ts';
import { clear } from '../kernel/program.ts';
import type { Complex } from '../physics/complex.ts';
import { slipWallFlux, turningAxes } from '../physics/euler.ts';
import { fromConserved } from '../physics/gas.ts';
import { plus, scaled } from '../physics/vector.ts';
import { spectralOperator, type Basis } from '../spectral/basis.ts';
import type { Harmonic } from '../spectral/harmonics.ts';
import type { Domain, FlowStep } from './domain.ts';
import { HeldNodes } from './held-nodes.ts';
import { OpenBoundaries } from './open-boundaries.ts';
import { createScheme, type Scheme } from './schemes.ts';
import { fold, spread, stateTurning } from './seam.ts';

/** Multiplies each harmonic of `from` by `factor` into `to`, at the masters of every row. */
export function spectralMap(
  domain: Domain,
  bases: readonly Basis[],
  [from, to]: Field[],
  factor: (harmonic: Harmonic) => Complex,
  accumulate = false,
): () => void {
  const maps = domain.partition.masterRanges.map(([begin, end], row) => {
    const matrix = domain.machine.constants(1, spectralOperator(bases[row], factor));
    const map = compileLaneMap(domain.machine, from, to, matrix, accumulate);
    return () => map(begin, end);
  });
  return () => maps.forEach((map) => map());
}

export class Residual {
  readonly scheme: Scheme;
  readonly open: OpenBoundaries;
  readonly held: HeldNodes;
  /** The result. */
  readonly total: Field;
  /** V U, whose time derivative is taken. */
  readonly content: Field;
  readonly steps: FlowStep[];
  private readonly spin?: Field;

  /** A march gives `history`: the part of the time derivative that earlier time levels make. */
  constructor(
    private readonly domain: Domain,
    history?: Field,
  ) {
    const { partition, variables, state, edgeEnds, ranges, problem } = domain;
    const scheme = (this.scheme = createScheme(domain));
    this.open = new OpenBoundaries(domain);
    this.held = new HeldNodes(domain);
    const [balance, content, total] = [0, 1, 2].map(() => domain.field(partition.nodes, variables));
    [this.content, this.total] = [content, total];
    const spins = problem.rows.map(({ grid: { periodicity }, kinematics }) =>
      periodicity?.kind === 'annular' ? scaled(kinematics.speed, periodicity.axis) : [0, 0, 0],
    );
    if (spins.flat().some(Boolean))
      this.spin = domain.machine.constants(
        3,
        partition.nodes.rows.flatMap((row) => spins[row]),
      );

    const edgeSums = trace('edgeSums', (edge) =>
      scheme.terms(edge).forEach((term, end) => edge.add(scheme.sums, term, edgeEnds[end])),
    );
    const edgeFluxes = trace('edgeFluxes', (edge) => {
      const flux = scheme.flux(edge);
      edge.add(balance, flux, edgeEnds[0]);
      edge.add(balance, scaled(-1, flux), edgeEnds[1]);
    });
    const wallFluxes = trace('wallFluxes', (wall) => wall.add(balance, this.wallFlux(wall), domain.wallNode));
    const nodeTerms = trace('nodeTerms', (node) => {
      node.write(content, scaled(node.read(domain.geometry.volumes)[0], node.read(state)));
      node.add(balance, history ? plus(this.source(node), node.read(history)) : this.source(node));
    });
    const spectral = (
      from: Field,
      to: Field,
      factor: (harmonic: Harmonic) => Complex,
      accumulate: boolean,
    ): FlowStep => ({
      linear: (space) => spectralMap(domain, space.bases, [space.for(from), space.for(to)], factor, accumulate),
    });
    const turning = stateTurning(variables);
    this.steps = [
      spread(domain, state, turning),
      clear(scheme.sums),
      { kernel: edgeSums, range: ranges.edges },
      fold(domain, scheme.sums, scheme.turning),
      spread(domain, scheme.sums, scheme.turning),
      clear(balance),
      { kernel: edgeFluxes, range: ranges.edges },
      { kernel: wallFluxes, range: ranges.walls },
      ...this.open.steps(balance, history !== undefined),
      fold(domain, balance, turning),
      { kernel: nodeTerms, range: ranges.masters },
      spectral(content, balance, domain.clock.rate, true),
      ...this.held.steps(balance),
      spectral(balance, total, () => [1, 0], false),
    ];
  }

  wallFlux(wall: Item): number[] {
    const { domain } = this;
    return slipWallFlux(
      fromConserved(domain.gas, wall.read(domain.state, domain.wallNode)),
      domain.face(wall, 'walls'),
    );
  }

  source(node: Item): number[] {
    const { gas, state, geometry } = this.domain;
    const spin = this.spin ? node.read(this.spin) : [0, 0, 0];
    return scaled(node.read(geometry.volumes)[0], turningAxes(gas, node.read(state), spin));
  }
}
