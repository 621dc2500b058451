/** MUSCL reconstruction along an edge (van Leer 1979), with the smooth limiter of van Albada et al. (1982). */
import { fromPrimitive, temperature, toPrimitive, type Flow, type Gas } from './gas.ts';
import { chunks, dot, minus, plus, scaled, type Vector } from './vector.ts';

/** Third order on a uniform line. */
const kappa = 1 / 3;
/** Differences below this fraction of a variable's scale count as smooth, so that extrema keep their order. */
const smoothFraction = 0.03;
/** Density and pressure at a face keep at least this fraction of the node's. */
const leastFraction = 0.2;

/** An edge's term in the gradients of the primitive variables at one of its nodes, variable by variable. */
export function gradientTerm(here: Flow, there: Flow, weights: Vector): number[] {
  return minus(toPrimitive(there), toPrimitive(here)).flatMap((difference) => scaled(difference, weights));
}

/** The components of a vector share one limiter, so that the result does not depend on how the axes are turned. */
function limitedStep(behind: Vector, ahead: Vector, smoothSquared: number): number[] {
  const agreement =
    (2 * dot(behind, ahead) + smoothSquared) / (dot(behind, behind) + dot(ahead, ahead) + smoothSquared);
  return behind.map((back, c) => 0.25 * agreement * (back + ahead[c] + kappa * agreement * (ahead[c] - back)));
}

/** The flow half-way along `edge`, which leads from `here` to `there`, as seen from `here`. */
export function reconstruct(gas: Gas, here: Flow, there: Flow, gradients: Vector, edge: Vector): Flow {
  const differences = minus(toPrimitive(there), toPrimitive(here));
  const ahead = fromPrimitive(gas, differences);
  const behind = fromPrimitive(
    gas,
    chunks(gradients, gas.dimension).map((gradient, v) => 2 * dot(gradient, edge) - differences[v]),
  );
  const limited = (of: (flow: Flow) => Vector, scaleSquared: number): number[] =>
    plus(of(here), limitedStep(of(behind), of(ahead), smoothFraction ** 2 * scaleSquared));
  const scalar = (of: (flow: Flow) => number): number => limited((flow) => [of(flow)], of(here) ** 2)[0];
  const positive = (of: (flow: Flow) => number): number => Math.max(scalar(of), leastFraction * of(here));
  return {
    density: positive((flow) => flow.density),
    velocity: limited((flow) => flow.velocity, temperature(here)),
    pressure: positive((flow) => flow.pressure),
    scalars: here.scalars.map((_, s) => scalar((flow) => flow.scalars[s])),
  };
}
