/** Reads small waves out of a solution on a uniform flow. */
import { nodeCount, nodePosition } from '../../src/mesh/mesh.ts';
import { difference, sum, times, type Complex } from '../../src/physics/complex.ts';
import type { RowSolution } from '../../src/solution/solution.ts';
import type { UniformFlow } from '../air.ts';

export interface WavePoint {
  x: number;
  y: number;
  density: Complex;
  velocity: Complex[];
  pressure: Complex;
}

/** One harmonic at each node, to first order in its amplitude. */
export function waveField({ mesh, state }: RowSolution, harmonic: number, mean: UniformFlow): WavePoint[] {
  const nodes = nodeCount(mesh);
  return Array.from({ length: nodes }, (_, node) => {
    const [density, momentumX, momentumY, energy] = [0, 1, 2, 3].map((variable): Complex => {
      const at = 2 * (4 * (harmonic * nodes + node) + variable);
      return [state[at], state[at + 1]];
    });
    const [[x, y], [u, v]] = [nodePosition(mesh, node), mean.velocity];
    const kinetic = sum(times(u, momentumX), times(v, momentumY), times(-0.5 * mean.speed ** 2, density));
    const velocity = [momentumX, momentumY].map((momentum, d) =>
      times(1 / mean.density, difference(momentum, times(mean.velocity[d], density))),
    );
    return { x, y, density, velocity, pressure: times(0.4, difference(energy, kinetic)) };
  });
}

/** The points at the greatest x, by rising y. */
export function atOutlet(field: readonly WavePoint[]): WavePoint[] {
  const end = field.reduce((most, { x }) => Math.max(most, x), -Infinity);
  return field.filter(({ x }) => x > end - 1e-9).sort((a, b) => a.y - b.y);
}

/** The points at the least y, by rising x. */
export function alongSeam(field: readonly WavePoint[]): WavePoint[] {
  const side = field.reduce((least, { y }) => Math.min(least, y), Infinity);
  return field.filter(({ y }) => y < side + 1e-9).sort((a, b) => a.x - b.x);
}
