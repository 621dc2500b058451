/**
 * A first guess from the boundary values alone: a loss-free mean-line flow that leaves each row along its blades,
 * with a free vortex along the span.
 */
import type { Case, CaseRow } from '../case/case.ts';
import { Meridian, type Gate } from '../flow/meridian.ts';
import { pitchwiseFrom } from '../flow/open-faces.ts';
import { variableCount, type Problem } from '../flow/problem.ts';
import { nodePosition } from '../mesh/mesh.ts';
import { stationOf } from '../mesh/periodicity.ts';
import type { Sliced } from '../parallel/slices.ts';
import { expanded, toConserved, totals, type Flow } from '../physics/gas.ts';
import { combination, minus, norm, type Vector } from '../physics/vector.ts';
import { flowsAt, lastTrue, type MeanLineRow } from './mean-line.ts';
import { withBoundaryLayer } from './starting-layer.ts';

interface StartRow extends MeanLineRow {
  /** How far the flow has come at the blade's two ends, and the tangent of the angle at which its camber line ends. */
  blade?: { front: number; back: number; slope: number };
}

/** Close to choking, a start is better off on the safe side. */
const chokeShare = 0.995;

function bladeLine({ blade, passage }: CaseRow, meridian: Meridian): StartRow['blade'] {
  const { periodicity } = passage;
  if (!blade || !periodicity) return undefined;
  const origin = stationOf(periodicity, blade.ends[0]).pitchwise;
  const sides = blade.section.map((side) =>
    side.map((corner) => {
      const station = stationOf(periodicity, corner);
      return [meridian.progress(corner), pitchwiseFrom(passage, origin, station), station.scale, ...station.meridian];
    }),
  );
  const along = sides.map(([[progress]]) => progress).sort((a, b) => a - b);
  const [front, back] = [along[0], along.at(-1)!];
  const camberAt = (fraction: number): number[] => {
    const level = front + fraction * (back - front);
    const cuts = sides
      .filter(([a, b]) => a[0] > level !== b[0] > level)
      .map(([a, b]) => combination([(b[0] - level) / (b[0] - a[0]), (level - a[0]) / (b[0] - a[0])], [a, b]));
    return cuts.length
      ? combination(
          cuts.map(() => 1 / cuts.length),
          cuts,
        )
      : [];
  };
  const [near, far] = [camberAt(0.8), camberAt(0.95)];
  const slope = (far[2] * (far[1] - near[1])) / norm(minus(far, near).slice(3));
  return Number.isFinite(slope) ? { front, back, slope: Math.max(-4, Math.min(4, slope)) } : undefined;
}

function meanLine({ gas, inflow }: Problem, rows: readonly MeanLineRow[], massFlow: number): Flow[] | undefined {
  return flowsAt(gas, inflow!, rows, massFlow, chokeShare);
}

function meanLineFlows(problem: Problem, rows: readonly StartRow[]): Flow[] {
  const outflow = problem.outflow!;
  const choking = lastTrue(
    10 * rows[0].meridian.entry.area,
    (massFlow) => meanLine(problem, rows, massFlow) !== undefined,
    20,
  );
  const matching =
    'massFlow' in outflow
      ? Math.min(choking, outflow.massFlow / (problem.rows.at(-1)!.grid.periodicity?.pitch ?? 1))
      : lastTrue(choking, (massFlow) => (meanLine(problem, rows, massFlow)?.at(-1)!.pressure ?? 0) > outflow.pressure);
  // Blades that cannot make the outlet's pressure at any flow still need a flow to start from.
  const bladeSpeeds = rows.map(({ blade, speed, meridian }) => (blade ? Math.abs(speed) * meridian.entry.scale : 0));
  const least = Math.min(0.4 * choking, 0.5 * Math.max(...bladeSpeeds) * rows[0].meridian.entry.area);
  const still = expanded(problem.gas, problem.inflow!.total, [0, 0], problem.inflow!.scalars);
  return meanLine(problem, rows, Math.max(matching, least)) ?? Array(rows.length + 1).fill(still);
}

function throughFlowStart(loaded: Case, problem: Problem): (row: number, position: Vector) => Flow {
  const { gas } = problem;
  const rows = loaded.rows.map((row, r): StartRow => {
    const meridian = Meridian.of(row.passage)!;
    const blade = bladeLine(row, meridian);
    return { meridian, speed: problem.rows[r].kinematics.speed, blade, exitSlope: blade?.slope };
  });
  const flows = meanLineFlows(problem, rows);
  const carried = (flow: Flow, { scale }: Gate): number[] => {
    const { pressure, temperature } = totals(gas, flow);
    return [pressure, temperature, flow.velocity[0], scale * flow.velocity[1], scale];
  };
  const ends = rows.map(({ meridian }, r) => [carried(flows[r], meridian.entry), carried(flows[r + 1], meridian.exit)]);

  return (r, position) => {
    const { meridian, blade } = rows[r];
    const { front, back } = blade ?? { front: 0, back: 1 };
    const progress = Math.max(0, Math.min(1, (meridian.progress(position) - front) / (back - front)));
    const [pressure, temperature, through, momentum, meanScale] = combination([1 - progress, progress], ends[r]);
    // Towards the axis, a free vortex would pass all bounds.
    const swirl = momentum / Math.max(stationOf(loaded.rows[r].passage.periodicity, position).scale, 0.7 * meanScale);
    return expanded(
      gas,
      { pressure, temperature },
      combination([through, swirl], meridian.axes(position)),
      flows[0].scalars,
    );
  };
}

/** For each row, the conserved variables at the nodes of its grid. */
export function coldStart(loaded: Case, problem: Problem): Sliced[] {
  const { gas, freestream } = problem;
  const flowAt = freestream ? (): Flow => freestream : throughFlowStart(loaded, problem);
  const variables = variableCount(problem);
  return problem.rows.map(({ grid }, r) => {
    const layered = withBoundaryLayer(problem, grid, loaded.rows[r].blade);
    const read = (begin: number, end: number): Float64Array => {
      const state = new Float64Array((end - begin) * variables);
      for (let node = begin; node < end; node++) {
        const position = nodePosition({ dimension: gas.dimension, coordinates: grid.coordinates }, node);
        state.set(toConserved(gas, layered(flowAt(r, position), node)), (node - begin) * variables);
      }
      return state;
    };
    return { nodes: grid.master.length, read };
  });
}
