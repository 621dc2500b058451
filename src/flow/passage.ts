/** A row's mesh together with what its boundaries mean. */
import type { Dual } from '../mesh/dual.ts';
import { nodePosition } from '../mesh/mesh.ts';
import type { MetricOptions } from '../mesh/metrics.ts';
import { stationOf, type Periodicity } from '../mesh/periodicity.ts';
import { combination, midway, minus, norm, type Vector } from '../physics/vector.ts';
import type { Trace } from './meridian.ts';
import type { OpenRole, Role } from './problem.ts';

/** In solver units. */
export interface Wall {
  /**
   * Symmetry only stops the flux through the wall, and weak slip resists the flow into it too. The others hold the
   * velocity at its nodes, though strong slip leaves sharp edges free.
   */
  condition: 'symmetry' | 'weak-slip' | 'strong-slip' | 'stagnating-slip' | 'no-slip';
  /** Where a blade meets a hub, a casing or a plane of symmetry, the two have no normal in common. */
  isBlade: boolean;
  temperature?: number;
  /** Whether it stands still while its row moves. */
  stationary?: boolean;
  /** Along the axis: beyond these it stands still. */
  movesBetween?: [number, number];
  /** At which it slides along itself. */
  velocity?: number[];
  /** For each face: whether it lies ahead of a trip. */
  laminar?: boolean[];
}

export interface Passage {
  dual: Dual;
  periodicity?: Periodicity;
  master: Int32Array;
  /** By boundary. */
  roles: Role[];
  walls: (Wall | undefined)[];
  viscous: boolean;
  /** The open boundaries that span the pitch as surfaces of revolution: in 2D, at one x or one radius. */
  planes: Partial<Record<OpenRole, Trace>>;
}

export function standsStill(
  wall: Pick<Wall, 'stationary' | 'movesBetween'> | undefined,
  periodicity: Periodicity | undefined,
  point: Vector,
): boolean {
  if (!wall?.movesBetween) return Boolean(wall?.stationary);
  const [axial] = stationOf(periodicity, point).meridian;
  return axial < wall.movesBetween[0] || axial > wall.movesBetween[1];
}

export function nodesWithRole({ dual, roles }: Pick<Passage, 'dual' | 'roles'>, role: Role): number[] {
  return [...new Set(dual.outwardFaces.filter((_, boundary) => roles[boundary] === role).flat(2))];
}

/** Planes of a plane annular row are taken as true arcs, so that the two sides have one area and no grid flux. */
export function metricOptions(passage: Passage): MetricOptions {
  const { dual, periodicity, roles, planes } = passage;
  if (periodicity?.kind !== 'annular' || dual.mesh.dimension === 3) return { periodicity };
  const middles = new Map<string, number[]>();
  dual.outwardFaces.forEach((faces, boundary) => {
    if (!(roles[boundary] in planes)) return;
    for (const face of faces) {
      const [a, b] = face.map((node) => nodePosition(dual.mesh, node));
      const arm = minus(midway(a, b), periodicity.centre);
      const stretch = stationOf(periodicity, a).scale / norm(arm);
      middles.set(face.toSorted((m, n) => m - n).join(), combination([1, stretch], [periodicity.centre, arm]));
    }
  });
  const curvedMiddles = new Map<number, number[]>();
  for (let edge = 0; 2 * edge < dual.edges.length; edge++) {
    const middle = middles.get(`${dual.edges[2 * edge]},${dual.edges[2 * edge + 1]}`);
    if (middle) curvedMiddles.set(edge, middle);
  }
  return { periodicity, curvedMiddles };
}
