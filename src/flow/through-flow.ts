/** Time means of what crosses an open boundary. */
import { nodePosition } from '../mesh/mesh.ts';
import { stationOf } from '../mesh/periodicity.ts';
import { fromPrimitive, type Flow, type Totals } from '../physics/gas.ts';
import { chunks, combination, dot } from '../physics/vector.ts';
import type { RowFields } from './probes.ts';
import { openRoles, variableCount, type OpenRole, type Problem } from './problem.ts';

/** Fluxes are outward, through the whole of the grid's boundary, and exactly those that the scheme uses. */
export interface ThroughFlow {
  mass: number;
  /** Along y, or about the axis. */
  momentum: number;
  /** Of momentum along the normal, pressure included. */
  thrust: number;
  energy: number;
  /** Averaged by mass. */
  total: Totals;
  /** Averaged by area. The velocity is meridional, then pitchwise: in a linear cascade, along x and y. */
  mean: Flow;
  area: number;
  /** The mean radius; 1 in a linear cascade. */
  scale: number;
}

export function throughFlow(
  problem: Problem,
  fields: readonly RowFields[],
  row: number,
  roles: readonly OpenRole[],
): ThroughFlow | undefined {
  const { gas } = problem;
  const { dimension } = gas;
  const { grid, harmonics } = problem.rows[row];
  const variables = variableCount(problem);
  const { open } = fields[row];
  const components = 2 * variables + 2;
  const stride = open.length / grid.open.nodes.length / components;
  // Rows that stand still against each other add to the time mean, by how they are clocked.
  const still = [...harmonics.keys()].filter((h) => harmonics[h].frequency === 0 && harmonics[h].phase === 0);
  const terms = [...grid.open.nodes.keys()]
    .filter((face) => roles.includes(openRoles[grid.open.roles[face]]))
    .map((face) => {
      const values = Array.from({ length: components }, (_, c) =>
        still.reduce((sum, h) => sum + open[(face * components + c) * stride + 2 * h], 0),
      );
      const station = stationOf(
        grid.periodicity,
        nodePosition({ dimension, coordinates: grid.coordinates }, grid.open.nodes[face]),
      );
      const axes = chunks([...grid.open.axes.subarray(face * dimension ** 2, (face + 1) * dimension ** 2)], dimension);
      const [velocity, momentum] = [1, variables + 1].map((at) => combination(values.slice(at, at + dimension), axes));
      const primitive = values
        .slice(0, variables)
        .toSpliced(1, 2, dot(velocity, station.across), dot(velocity, station.along));
      const area = grid.open.sizes[2 * face];
      const fluxes = [
        values[variables],
        station.scale * dot(momentum, station.along),
        values[variables + 1],
        values[variables + dimension + 1],
      ];
      return [...fluxes, ...values.slice(-2), ...[1, station.scale, ...primitive].map((value) => area * value)];
    });
  if (terms.length === 0) return undefined;
  const [mass, momentum, thrust, energy, pressure, temperature, area, scale, ...primitive] = combination(
    terms.map(() => 1),
    terms,
  );
  const mean = fromPrimitive(
    gas,
    primitive.map((value) => value / area),
  );
  return {
    mass,
    momentum,
    thrust,
    energy,
    total: { pressure: pressure / mass, temperature: temperature / mass },
    mean,
    area,
    scale: scale / area,
  };
}
