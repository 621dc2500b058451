/** A first guess from the boundary values alone: a loss-free mean-line flow that leaves each row along its blades. */
import type { Case, CaseRow } from '../case/case.ts';
import { nodesWithRole } from '../flow/passage.ts';
import type { OpenRole, Problem } from '../flow/problem.ts';
import { withBoundaryLayer } from './starting-layer.ts';
import { nodePosition } from '../mesh/mesh.ts';
import { stationOf, type Station } from '../mesh/periodicity.ts';
import {
  expanded,
  fromPrimitive,
  heatCapacity,
  toConserved,
  toPrimitive,
  totals,
  type Flow,
  type Gas,
  type Totals,
} from '../physics/gas.ts';
import { combination, dot, minus, norm, scaled, type Vector } from '../physics/vector.ts';

/** An end of a row. Its area is per unit of the pitchwise coordinate. */
interface Gate {
  meridional: number;
  scale: number;
  area: number;
  /** The mean outward normal. */
  normal: number[];
}

interface MeanLineRow {
  entry: Gate;
  exit: Gate;
  speed: number;
  /** The blade's extent, and the tangent of the angle at which its camber line ends. */
  blade?: { front: number; back: number; slope: number };
}

function gateOf({ passage }: CaseRow, roles: OpenRole[]): Gate {
  const { dual, periodicity } = passage;
  const role = roles.find((candidate) => passage.roles.includes(candidate))!;
  const sides = dual.outwardFaces
    .filter((_, boundary) => passage.roles[boundary] === role)
    .flat()
    .map(([a, b]) => minus(nodePosition(dual.mesh, b), nodePosition(dual.mesh, a)));
  const stations = nodesWithRole(passage, role).map((node) => stationOf(periodicity, nodePosition(dual.mesh, node)));
  const mean = (key: 'meridional' | 'scale'): number =>
    stations.reduce((sum, station) => sum + station[key], 0) / stations.length;
  const span = combination(
    sides.map(() => 1),
    sides,
  );
  const area =
    periodicity && role in passage.planes
      ? mean('scale')
      : sides.reduce((sum, side) => sum + norm(side), 0) / (periodicity?.pitch ?? 1);
  return {
    meridional: mean('meridional'),
    scale: mean('scale'),
    area,
    normal: scaled(1 / (norm(span) || 1), [span[1], -span[0]]),
  };
}

function bladeLine({ blade, passage: { periodicity } }: CaseRow, sense: number): MeanLineRow['blade'] {
  if (!blade || !periodicity) return undefined;
  const origin = stationOf(periodicity, blade.ends[0]).pitchwise;
  const unwrapped = (station: Station): Station => {
    const turns = periodicity.kind === 'annular' ? Math.round((station.pitchwise - origin) / (2 * Math.PI)) : 0;
    return { ...station, pitchwise: station.pitchwise - 2 * Math.PI * turns };
  };
  const sides = blade.facets.map((facet) => facet.map((corner) => unwrapped(stationOf(periodicity, corner))));
  const along = sides.map(([a]) => sense * a.meridional).sort((a, b) => a - b);
  const [front, back] = [sense * along[0], sense * along.at(-1)!];
  const camberAt = (fraction: number): { pitchwise: number; scale: number } => {
    const m = front + fraction * (back - front);
    const cuts = sides.filter(([a, b]) => a.meridional > m !== b.meridional > m);
    const heights = cuts.map(
      ([a, b]) => a.pitchwise + ((m - a.meridional) / (b.meridional - a.meridional)) * (b.pitchwise - a.pitchwise),
    );
    return { pitchwise: heights.reduce((a, b) => a + b, 0) / heights.length, scale: cuts[0]?.[0].scale };
  };
  const [near, far] = [camberAt(0.8), camberAt(0.95)];
  const slope = (far.scale * (far.pitchwise - near.pitchwise)) / (0.15 * Math.abs(back - front));
  return Number.isFinite(slope) ? { front, back, slope: Math.max(-4, Math.min(4, slope)) } : undefined;
}

/** The largest x in [0, high] for which `holds` is true, given that it is true up to some point and then false. */
function lastTrue(high: number, holds: (x: number) => boolean): number {
  let low = 0;
  for (let i = 0; i < 54; i++) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** The subsonic flow of a one-parameter family that has the given mass flux; none if that chokes. */
function carrying(massFlux: number, flowAt: (meridionalSpeed: number) => Flow): Flow | undefined {
  const fluxAt = (speed: number): number => flowAt(speed).density * speed;
  const choking = lastTrue(10, (speed) => fluxAt(speed * (1 + 1e-6)) > fluxAt(speed));
  // Close to choking, a start is better off on the safe side.
  if (!(massFlux <= 0.995 * fluxAt(choking))) return undefined;
  return flowAt(lastTrue(choking, (speed) => fluxAt(speed) < massFlux));
}

/** The flows at the first row's entry and at each row's exit; velocities are meridional, then pitchwise. */
function meanLine(gas: Gas, problem: Problem, rows: readonly MeanLineRow[], massFlow: number): Flow[] | undefined {
  const { total, direction, scalars, tangentialVelocity } = problem.inflow!;
  const flows = [
    carrying(massFlow / rows[0].entry.area, (u) =>
      expanded(gas, total, [u, tangentialVelocity ?? (-u * direction[1]) / direction[0]], scalars),
    ),
  ];
  for (const { entry, exit, speed, blade } of rows) {
    const before = flows.at(-1);
    if (!before) return undefined;
    const start = totals(gas, before);
    const momentum = entry.scale * before.velocity[1];
    const exitFlow = (u: number): Flow => {
      const v = blade ? speed * exit.scale + u * blade.slope : momentum / exit.scale;
      // Euler's turbine equation.
      const temperature = start.temperature + (speed * (exit.scale * v - momentum)) / heatCapacity(gas);
      const worked: Totals = {
        temperature,
        pressure: start.pressure * (temperature / start.temperature) ** heatCapacity(gas),
      };
      return expanded(gas, worked, [u, v], scalars);
    };
    flows.push(carrying(massFlow / exit.area, exitFlow));
  }
  return flows.at(-1) && (flows as Flow[]);
}

function throughFlowStart(loaded: Case, problem: Problem): (row: number, position: Vector) => Flow {
  const { gas } = problem;
  const rows = loaded.rows.map((row, r): MeanLineRow => {
    const [entry, exit] = [gateOf(row, ['inlet', 'upstream']), gateOf(row, ['outlet', 'downstream'])];
    return {
      entry,
      exit,
      speed: problem.rows[r].kinematics.speed,
      blade: bladeLine(row, Math.sign(exit.meridional - entry.meridional)),
    };
  });
  const choking = lastTrue(10 * rows[0].entry.area, (massFlow) => meanLine(gas, problem, rows, massFlow) !== undefined);
  const outflow = problem.outflow!;
  const matching =
    'massFlow' in outflow
      ? Math.min(choking, outflow.massFlow / (problem.rows.at(-1)!.grid.periodicity?.pitch ?? 1))
      : lastTrue(choking, (massFlow) => meanLine(gas, problem, rows, massFlow)!.at(-1)!.pressure > outflow.pressure);
  // Blades that cannot make the outlet's pressure at any flow still need a flow to start from.
  const works = rows.some(({ blade, speed }) => blade && speed);
  const flows =
    meanLine(gas, problem, rows, works ? Math.max(matching, 0.4 * choking) : matching) ??
    [...rows, rows[0]].map(() => expanded(gas, problem.inflow!.total, [0, 0], problem.inflow!.scalars));

  return (r, position) => {
    const { entry, exit, blade } = rows[r];
    const { periodicity } = loaded.rows[r].passage;
    const station = stationOf(periodicity, position);
    const [front, back] = blade ? [blade.front, blade.back] : [entry.meridional, exit.meridional];
    const progress = Math.max(0, Math.min(1, (station.meridional - front) / (back - front) || 0));
    const flow = fromPrimitive(gas, combination([1 - progress, progress], [flows[r], flows[r + 1]].map(toPrimitive)));
    const forward = periodicity
      ? scaled(Math.sign(exit.meridional - entry.meridional), station.across)
      : scaled(-1, entry.normal);
    const sideways = [-forward[1], forward[0]];
    return {
      ...flow,
      velocity: combination(flow.velocity, [forward, scaled(dot(sideways, station.along) < 0 ? -1 : 1, sideways)]),
    };
  };
}

/** For each row, the conserved variables at the nodes of its grid. */
export function coldStart(loaded: Case, problem: Problem): Float64Array[] {
  const { gas, freestream } = problem;
  const flowAt = freestream ? (): Flow => freestream : throughFlowStart(loaded, problem);
  return problem.rows.map(({ grid }, r) => {
    const layered = withBoundaryLayer(problem, grid, loaded.rows[r].blade);
    const positionOf = (node: number): number[] =>
      nodePosition({ dimension: gas.dimension, coordinates: grid.coordinates }, node);
    return Float64Array.from(
      [...grid.master.keys()].flatMap((node) => toConserved(gas, layered(flowAt(r, positionOf(node)), node))),
    );
  });
}
