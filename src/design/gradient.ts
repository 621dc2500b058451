/** The sensitivities of a case's objective and constraints. */
import { solveKeeping, type SolveOptions } from '../analysis/solve.ts';
import type { Case } from '../case/case.ts';
import { needsInflow } from '../run/reference.ts';
import { runCase, toResidual } from '../run/run.ts';
import { withPool } from '../run/solver-pool.ts';
import type { Solution } from '../solution/solution.ts';
import type { Summary } from '../solution/summary.ts';
import { derivativesOf, type Derivatives } from './derivatives.ts';
import { checkAdjointMemory } from './memory.ts';
import { planDesign, type DesignPlan, type Shape } from './plan.ts';
import type { GradientReport, Parameter, QuantityGradient } from './reports.ts';
import { surfaceGradient, surfaceOf } from './surfaces.ts';

export function parametersOf({ rows }: Case, shapes: readonly Shape[]): Parameter[] {
  return shapes.flatMap(({ row, bumps }) =>
    bumps.map(({ side, peak, span }) => ({ row: rows[row].name, side, peak, span })),
  );
}

export function heldFrequencyWarning(loaded: Case): string[] {
  const isHeld = needsInflow(loaded) && loaded.settings.method !== 'steady';
  return isHeld ? ['The frequency in Hz that `reducedFrequency` gives this flow is held as the design changes.'] : [];
}

/** The summary then has none. */
export function efficiencyWarning({ quantities }: DesignPlan, { converged, performance }: Summary): string[] {
  if (!converged || performance?.efficiency !== null || !quantities.some(({ quantity }) => quantity === 'efficiency'))
    return [];
  return [
    'The pressure does not follow the work in this flow, so `efficiency` is only the ratio of the two. Move the operating point.',
  ];
}

function described({ rows }: Case, plan: DesignPlan, found: Derivatives, q: number): QuantityGradient {
  const { status, residualDrop, evaluations, value } = found;
  return {
    name: plan.quantities[q].name,
    value,
    adjoint: { status, residualDrop, evaluations },
    byParameters: found.byBumps,
    byBoundaryValues: Object.fromEntries(plan.boundaryValues.map((key, k) => [key, found.byBoundaryValues[k]])),
    bySurfaces: plan.shapes.map((shape, s) => surfaceGradient(rows[shape.row], shape, found.byPoints[s])),
  };
}

export function planGradient(loaded: Case): DesignPlan {
  const plan = planDesign(loaded);
  if (plan.shapes.length + plan.boundaryValues.length === 0)
    loaded.document.fail(
      ['design'],
      'there is nothing to differentiate by. Give `boundaryValues`, or `shapes` of a row that has a blade.',
    );
  return plan;
}

/** Resolves also where the flow or an adjoint does not converge; the report says so. */
export function plannedGradient(
  loaded: Case,
  options: SolveOptions = {},
  plan = planGradient(loaded),
): Promise<{ report: GradientReport; solution: Solution }> {
  return withPool(options, async (pool) => {
    checkAdjointMemory(loaded, plan, pool.threads);
    const { outcome, solution } = await solveKeeping(pool, loaded, options, (start) =>
      runCase(pool, toResidual(loaded), start),
    );
    const { summary } = solution;
    const began = performance.now();
    const derivatives = summary.converged ? await derivativesOf(pool, loaded, outcome, plan) : [];
    const surfaces = plan.shapes.map((shape) => surfaceOf(loaded.rows[shape.row], shape));
    const gradients = derivatives.map((found, q) => described(loaded, plan, found, q));
    const unsettled = gradients.filter(({ adjoint }) => adjoint.status !== 'converged');
    const status = unsettled[0]?.adjoint.status ?? summary.status;
    const lack = summary.status === 'unphysical' ? 'cannot be used' : 'did not converge';
    const warnings = [
      ...summary.warnings,
      ...efficiencyWarning(plan, summary),
      ...(summary.converged ? heldFrequencyWarning(loaded) : [`There is no gradient, as the flow ${lack}.`]),
      ...unsettled.map(
        ({ name, adjoint }) =>
          `The adjoint of ${name} is not converged: its residual fell only to ${adjoint.residualDrop.toExponential(1)}. Do not rely on that gradient.`,
      ),
    ];
    const report: GradientReport = {
      title: summary.title,
      converged: status === 'converged',
      status,
      seconds: { flow: summary.seconds, gradient: (performance.now() - began) / 1000 },
      parameters: parametersOf(loaded, plan.shapes),
      surfaces,
      gradients,
      summary,
      warnings,
    };
    return { report, solution };
  });
}
