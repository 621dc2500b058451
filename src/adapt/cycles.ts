/** Solve, change the meshes, and solve again from the last flow. */
import { runWithHarmonics } from '../analysis/enough-harmonics.ts';
import { flowSettings } from '../analysis/fingerprint.ts';
import { describer, keepCheckpoints, type SolveOptions } from '../analysis/solve.ts';
import { indicatorOf } from '../case/adapt-schema.ts';
import type { Case } from '../case/case.ts';
import type { Settings } from '../case/schema.ts';
import { statesOf, type Outcome } from '../run/balance.ts';
import { roughly, type Start } from '../run/run.ts';
import type { SolverPool } from '../run/solver-pool.ts';
import { openSolution } from '../solution/open.ts';
import { wholeSolution, type Solution } from '../solution/solution.ts';
import type { AdaptationStep } from '../solution/summary.ts';
import { flowScore } from './indicators.ts';
import { loadError } from './load-error.ts';
import { AdaptedMeshes } from './meshes.ts';
import { planAdaptation } from './plan.ts';
import { nodeMotion } from './springs.ts';

export interface Solved {
  meshes: AdaptedMeshes;
  outcome: Outcome;
  solution: Solution;
}

/** A flow that only shows where to refine needs no more than this drop; one whose error is estimated, the second. */
const guideTolerance = 1e-3;
const estimateTolerance = 1e-5;
/** An unconverged flow can guide too, but not beyond this drop. */
const worstGuide = 0.02;

async function resume(
  { settings }: Case,
  first: AdaptedMeshes,
  { restart }: SolveOptions,
): Promise<{ meshes: AdaptedMeshes; start?: Start; done: AdaptationStep[] }> {
  if (!restart) return { meshes: first, done: [] };
  const stored = typeof restart === 'string' ? await openSolution(restart) : restart;
  const { status, adaptation } = stored.summary;
  // The steps of a run with other keys are not this one's, though its last mesh is as good a start as any.
  const [before, now] = [stored.settings as Settings, settings].map((keys) => JSON.stringify(flowSettings(keys)));
  const done = status === 'interrupted' && before === now ? (adaptation?.steps.slice(0, -1) ?? []) : [];
  return { ...first.resumed(stored, typeof restart === 'string' ? restart : 'restart'), done };
}

export async function solveAdapting(pool: SolverPool, loaded: Case, options: SolveOptions): Promise<Solved> {
  const keys = loaded.settings.adapt!;
  const { cycles, growth, moveNodes } = keys;
  const [by, describe] = [indicatorOf(keys), describer()];
  const { quantity } = planAdaptation(loaded, pool.threads);
  const first = AdaptedMeshes.of(loaded);
  const resumed = await resume(loaded, first, options);
  let { meshes, start } = resumed;
  // The nodes' motion is not stored, and is found again from the flow.
  const steps = resumed.done.slice(0, cycles);
  const history: Outcome['history'] = [];
  const warnings: string[] = [];
  let evaluations = 0;

  for (let cycle = steps.length; ; cycle++) {
    const [current, isMoving] = [meshes, cycle > cycles];
    const isLast = isMoving || (cycle === cycles && !moveNodes);
    const step: AdaptationStep = { nodes: current.nodes, evaluations: 0, ...(isMoving && { moving: true }) };
    const solutionOf = (outcome: Outcome): Solution => {
      const { summary, rows, ...rest } = wholeSolution(
        describe(current.loaded, {
          ...outcome,
          history: [...history, ...outcome.history],
          evaluations: evaluations + outcome.evaluations,
        }),
      );
      const adaptation = { by, ...(quantity && { load: quantity.name }), steps: [...steps, step] };
      return {
        ...rest,
        summary: { ...summary, adaptation, warnings: [...summary.warnings, ...warnings] },
        rows: rows.map((row, r) => ({ ...row, refinement: current.refined[r].parents })),
      };
    };
    const { onCheckpoint } = options;
    if (onCheckpoint) keepCheckpoints(pool, loaded, start, async (flow) => onCheckpoint(solutionOf(flow)));
    pool.stage = `mesh ${cycle + 1} of ${cycles + 1 + Number(moveNodes)}`;
    const posed = isLast ? current.loaded : roughly(current.loaded, quantity ? estimateTolerance : guideTolerance);
    let outcome = await runWithHarmonics(pool, posed, start);
    pool.keeper = undefined;
    step.evaluations = outcome.evaluations;
    const solution = solutionOf(outcome);
    const guides =
      outcome.status !== 'interrupted' && (outcome.status === 'converged' || outcome.residualDrop < worstGuide);
    const estimate =
      guides && quantity && !isMoving ? await loadError(pool, current, outcome, solution, quantity) : undefined;
    if (estimate) {
      outcome = { ...outcome, evaluations: (step.evaluations += estimate.evaluations) };
      Object.assign(step, { value: estimate.value, error: estimate.error });
      if (estimate.status === 'interrupted') outcome = { ...outcome, status: 'interrupted' };
      else if (estimate.status !== 'converged')
        warnings.push(`The adjoint on mesh ${cycle + 1} did not converge, so its estimate of the error is rough.`);
    }
    if (!guides && !isLast && outcome.status !== 'interrupted')
      warnings.push('The mesh was not adapted further, as this flow is too far from converged to guide it.');
    if (isLast || !guides || outcome.status === 'interrupted')
      return { meshes: current, outcome, solution: solutionOf(outcome) };

    if (cycle === cycles) {
      const motions = current.loaded.rows.map((row, r) => nodeMotion(row, r, outcome.spectrum, solution, by));
      if (!motions.some(Boolean)) warnings.push('No node follows the flow, as the mesh leaves no room for that.');
      meshes = current.moving(motions);
    } else {
      // A restart may bring a mesh that already has the nodes of a later cycle.
      const nodes = Math.max(
        first.nodes * growth ** (cycle + 1),
        Math.min(current.nodes, first.nodes * growth ** cycles),
      );
      meshes = current.adapted(estimate?.scores ?? solution.rows.map((row) => flowScore(solution, row, by)), nodes);
      if (cycle + 1 === cycles && meshes.nodes === first.nodes)
        warnings.push(
          `No cell was divided. Raise \`adapt.growth\`, or see that the flow has what \`by: ${by}\` looks for.`,
        );
    }
    start = { states: meshes.carriedFrom(current, statesOf(outcome)) };
    steps.push(step);
    history.push(...outcome.history);
    evaluations += outcome.evaluations;
  }
}
