/** MUSCL reconstruction along an edge (van Leer 1979), with the smooth limiter of van Albada et al. (1982). */
import { fromPrimitive, temperature, toPrimitive, type Flow, type Gas } from './gas.ts';
import { chunks, dot, minus, scaled, type Vector } from './vector.ts';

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

function limitedStep(behind: number, ahead: number, smoothSquared: number): number {
  const agreement = (2 * behind * ahead + smoothSquared) / (behind * behind + ahead * ahead + smoothSquared);
  return 0.25 * agreement * (behind + ahead + kappa * agreement * (ahead - behind));
}

/** The flow half-way along `edge`, which leads from `here` to `there`, as seen from `here`. */
export function reconstruct(gas: Gas, here: Flow, there: Flow, gradients: Vector, edge: Vector): Flow {
  const values = toPrimitive(here);
  const differences = minus(toPrimitive(there), values);
  const scalesSquared = toPrimitive({
    density: here.density ** 2,
    velocity: here.velocity.map(() => temperature(here)),
    pressure: here.pressure ** 2,
    scalars: here.scalars.map((scalar) => scalar ** 2),
  });
  const face = fromPrimitive(
    gas,
    chunks(gradients, gas.dimension).map((gradient, v) => {
      const behind = 2 * dot(gradient, edge) - differences[v];
      return values[v] + limitedStep(behind, differences[v], smoothFraction ** 2 * scalesSquared[v]);
    }),
  );
  return {
    ...face,
    density: Math.max(face.density, leastFraction * here.density),
    pressure: Math.max(face.pressure, leastFraction * here.pressure),
  };
}
