/** The linear systems about a state: exact products with the Jacobian, the preconditioner, and GMRES around both. */
import { trace } from '../kernel/kernel.ts';
import type { Field } from '../kernel/machine.ts';
import { compileAdjoint, compileProgram, valueSpace } from '../kernel/program.ts';
import { sumOf } from '../parallel/communicator.ts';
import { conjugate } from '../physics/complex.ts';
import { combination, scaled } from '../physics/vector.ts';
import { pseudoTimeTerm, transposedMatrix } from '../solver/block-matrix.ts';
import { Gmres, type LinearOutcome, type Recycling } from '../solver/gmres.ts';
import type { Preconditioner } from '../solver/preconditioner.ts';
import type { LinearSettings } from '../solver/settings.ts';
import { TwoStageIlu } from '../solver/two-stage-ilu.ts';
import type { Harmonic } from '../spectral/harmonics.ts';
import type { Domain, FlowSpace, FlowStep } from './domain.ts';
import { compactJacobian, meanJacobian } from './jacobian.ts';
import type { Residual } from './residual.ts';
import { spectralMap } from './spectral-steps.ts';
import { surfaceAreas } from './stencils.ts';

/** `run` takes `input`, which it may use up, to `output`. */
export interface Product {
  input: Field;
  output: Field;
  run(): void;
}

export function jacobianProduct(domain: Domain, residual: Residual, space: FlowSpace): Product {
  const input = space.for(domain.state);
  return { input, run: compileProgram(domain.machine, residual.steps, space), output: space.for(residual.total) };
}

/** The steps of `more` follow those of the residual, and the weights of their results add to the product. */
export function transposedProduct(
  domain: Domain,
  residual: Residual,
  space: FlowSpace,
  more: FlowStep[] = [],
): Product {
  const ofState = space.for(domain.state);
  const backwards = compileAdjoint(domain.machine, [...residual.steps, ...more], space);
  // The state has only the row's harmonics. The residual's weights are used up by then, so the result takes their place.
  const total = space.for(residual.total);
  const keepHarmonics = spectralMap(domain, space.bases, [ofState, total], () => [1, 0]);
  return {
    input: total,
    output: total,
    run() {
      ofState.values.fill(0);
      backwards();
      keepHarmonics();
    },
  };
}

export class Linearisation {
  readonly preconditioner: Preconditioner;
  /** Equations are divided by their cell's surface, so that small cells and large count alike. */
  readonly weights: Field;
  readonly inverseCfls: Field;
  /** Evaluations of the derivative so far. */
  products = 0;
  private readonly gmres: Gmres;
  private readonly inverseCfl: Field;
  private readonly precondition: () => void;
  private readonly multiply: () => void;

  constructor(
    private readonly domain: Domain,
    residual: Residual,
    space: FlowSpace,
    settings: LinearSettings,
    /** For the adjoint equations. */
    transposed = false,
  ) {
    const matrix = settings.aboutMean && domain.lanes > 1 ? meanJacobian(domain) : compactJacobian(domain, residual);
    const { machine, communicator, partition, variables, ranges, gas } = domain;
    const layout = { items: partition.masters, components: variables, lanes: space.bases[0].lanes };
    const { operand } = (this.gmres = new Gmres(machine, communicator, layout, settings));
    this.inverseCfls = matrix.inverseCfls;
    const { rate } = domain.clock;
    const preconditioner = (this.preconditioner = new TwoStageIlu(
      machine,
      transposed ? transposedMatrix(machine, matrix) : matrix,
      {
        bases: space.bases,
        rate: transposed ? (harmonic: Harmonic) => conjugate(rate(harmonic)) : rate,
        damping: residual.ringing,
      },
      settings,
    ));
    const surfaces = domain.constants(partition.nodes, 1, (grid) => surfaceAreas(grid, gas.dimension));
    const weights = (this.weights = machine.constants(
      1,
      surfaces.values.map((surface) => 1 / surface),
    ));
    const inverseCfl = (this.inverseCfl = machine.constants(1, [0]));

    const derivative = (transposed ? transposedProduct : jacobianProduct)(domain, residual, space);
    const change = derivative.input;
    const overMasters = (...args: Parameters<typeof trace>): (() => void) =>
      compileProgram(machine, [{ kernel: trace(...args), range: ranges.masters }], valueSpace);
    const unweigh = overMasters(
      'unweigh',
      (node) => node.write(preconditioner.input, scaled(node.read(surfaces)[0], node.read(operand))),
      'f32',
    );
    const widen = overMasters('widen', (node) => node.write(change, node.read(preconditioner.output)), change.type);
    const step = transposed ? preconditioner.output : change;
    const weigh = overMasters(
      'weigh',
      (node) => {
        const shift = pseudoTimeTerm(node, preconditioner.radii, matrix.inverseCfls, inverseCfl);
        const product = combination([1, shift], [node.read(derivative.output), node.read(step)]);
        node.write(operand, scaled(node.read(weights)[0], product));
      },
      change.type,
    );
    this.precondition = () => {
      unweigh();
      preconditioner.apply();
    };
    this.multiply = () => {
      this.products++;
      widen();
      derivative.run();
      weigh();
    };
  }

  /** The weighted root mean square over instants, summed over nodes. */
  norm(residual: Field): number {
    const { values, stride, lanes } = residual;
    const weights = this.weights.values;
    let sum = 0;
    for (let node = 0; node < this.domain.partition.masters; node++)
      for (let k = node * stride; k < (node + 1) * stride; k++) sum += (weights[node] * values[k]) ** 2;
    return Math.sqrt(sumOf(this.domain.communicator, sum) / lanes);
  }

  /** Leaves in `preconditioner.output` the step that cancels `residual`, divided by `norm`. */
  solve(residual: Field, norm: number, cfl: number, tolerance: number, earlier: Recycling = 'keep'): LinearOutcome {
    const system = { precondition: this.precondition, multiply: this.multiply };
    const before = this.products;
    this.inverseCfl.values[0] = 1 / cfl;
    if (earlier === 'forget') this.gmres.forget();
    if (earlier === 'renew') this.gmres.renew(system);
    const { values, stride } = residual;
    const [weights, operand] = [this.weights.values, this.gmres.operand.values];
    for (let node = 0; node < this.domain.partition.masters; node++)
      for (let k = node * stride; k < (node + 1) * stride; k++) operand[k] = (-weights[node] / norm) * values[k];
    return { ...this.gmres.solve(system, tolerance), iterations: this.products - before };
  }
}
