/** The derivatives of a design's quantities at a converged flow, from one adjoint solve for each. */
import { withHeldFrequencies } from '../analysis/held-frequencies.ts';
import type { Case } from '../case/case.ts';
import type { BoundaryKey } from '../case/design-schema.ts';
import { withValues } from '../case/load.ts';
import { poseBalance, type Outcome } from '../run/balance.ts';
import type { JobResult, SolverPool } from '../run/solver-pool.ts';
import { gridGradients } from './grid-gradient.ts';
import { partialsOf } from './partials.ts';
import { boundaryValue, designSpectrum, type DesignPlan } from './plan.ts';
import { quantityValue } from './quantities.ts';

export { withHeldFrequencies };

export interface Derivatives extends Pick<JobResult, 'status' | 'residualDrop' | 'evaluations'> {
  value: number;
  /** For each shape: by the two shifts of each of its points. */
  byPoints: Float64Array[];
  /** By the heights of all bumps of all shapes. */
  byBumps: number[];
  byBoundaryValues: number[];
}

const mostCycles = 100;
/** Of a boundary value, or of 1 where that is less. The flow is held, so a short step costs few digits. */
const relativeStep = 1e-6;

export function quantityValues(loaded: Case, outcome: Outcome, { quantities }: DesignPlan): number[] {
  return quantities.map((quantity) => quantityValue(loaded, outcome, quantity));
}

function stepOf(loaded: Case, key: BoundaryKey): number {
  return relativeStep * Math.max(Math.abs(boundaryValue(loaded, key)!), key === 'outlet.massFlow' ? 0 : 1);
}

/** The same flow under a boundary value that is a step higher, and a step lower. */
function variantsOf(
  pool: SolverPool,
  loaded: Case,
  outcome: Outcome,
  plan: DesignPlan,
  key: BoundaryKey,
): { problem: Outcome['problem']; values: number[] }[] {
  return [1, -1].map((sense) => {
    const given = withValues(loaded, { [key]: boundaryValue(loaded, key)! + sense * stepOf(loaded, key) });
    const changed = withHeldFrequencies(given, loaded, outcome);
    const spectrum = designSpectrum(changed);
    const problem = poseBalance(changed, spectrum, pool.threads);
    return { problem, values: quantityValues(changed, { ...outcome, spectrum, problem }, plan) };
  });
}

export async function derivativesOf(
  pool: SolverPool,
  loaded: Case,
  outcome: Outcome,
  plan: DesignPlan,
): Promise<Derivatives[]> {
  const { quantities, shapes, boundaryValues } = plan;
  const values = quantityValues(loaded, outcome, plan);
  const partials = quantities.map((quantity, q) => {
    if (!Number.isFinite(values[q]))
      loaded.document.fail(
        quantity.path,
        `this flow has no ${quantity.quantity}, as too little ${quantity.quantity === 'efficiency' ? 'work is done' : 'passes through it'}. Choose another quantity.`,
      );
    const found = partialsOf(loaded, outcome, shapes, quantity);
    // A handle that had met code that is not taped would show here.
    if (!(Math.abs(found.value - values[q]) <= 1e-9 * Math.abs(values[q]) + 1e-12))
      throw new Error(`The taped ${quantity.name} is ${found.value}, and the plain one ${values[q]}.`);
    return found;
  });
  const variants = boundaryValues.flatMap((key) => variantsOf(pool, loaded, outcome, plan, key));
  const { adjoints } = await pool.run('adjoint', {
    kind: 'adjoint',
    problem: outcome.problem,
    state: outcome.fields.map(({ state }) => state),
    quantities: partials.map(({ byProbes }) => byProbes),
    byShape: shapes.length > 0,
    variants: variants.map(({ problem }) => problem),
    tolerance: plan.settings.adjointTolerance,
    maxIterations: mostCycles,
  });

  const byPoints = shapes.map((shape, s) => {
    const throughGrid = gridGradients(
      loaded,
      outcome,
      shape,
      adjoints!.map((adjoint) => adjoint.shape),
    );
    return shape.follower.carryBack(
      throughGrid.map((gradient, q) => gradient.map((x, i) => x + partials[q].byNodes[s][i])),
      loaded.rows[shape.row],
    );
  });
  return adjoints!.map(({ status, residualDrop, evaluations, variants: sums }, q) => ({
    status,
    residualDrop,
    evaluations,
    value: values[q],
    byPoints: byPoints.map((all) => all[q]),
    byBumps: shapes.flatMap(({ bumps }, s) =>
      bumps.map(({ shifts }) => shifts.reduce((sum, shift, i) => sum + shift * byPoints[s][q][i], 0)),
    ),
    byBoundaryValues: boundaryValues.map((key, k) => {
      const change = sums[2 * k] - sums[2 * k + 1] + variants[2 * k].values[q] - variants[2 * k + 1].values[q];
      return change / (2 * stepOf(loaded, key));
    }),
  }));
}
