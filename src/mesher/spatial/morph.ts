/** Carries a blade-to-blade mesh from one section to another, with the least distortion. */
import { graphOf, reverseCuthillMcKee } from '../../mesh/graph.ts';
import { type Mesh, nodeCount } from '../../mesh/mesh.ts';
import { Distortion } from './distortion.ts';
import { Skyline } from './skyline.ts';

const mostIterations = 80;
const remembered = 8;

export function boundaryNodes(mesh: Mesh, name: string): number[] {
  return [...new Set(mesh.boundaries.find((boundary) => boundary.name === name)!.faces.nodes)];
}

function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function added(a: Float64Array, factor: number, b: Float64Array): Float64Array {
  const sum = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) sum[i] = a[i] + factor * b[i];
  return sum;
}

/** One coordinate's unknowns: each node's index among them, or -1 where it is held. */
interface Unknowns {
  index: Int32Array;
  count: number;
  matrix: Skyline;
}

/** The periodic sides move freely, as one. The inflow and the outflow each slide along y as a whole. */
function unknownsOf(mesh: Mesh, corners: Int32Array, slides: boolean): Unknowns {
  const leader = Int32Array.from({ length: nodeCount(mesh) }, (_, node) => node);
  const [lower, upper] = [boundaryNodes(mesh, 'lower'), boundaryNodes(mesh, 'upper').reverse()];
  upper.forEach((node, k) => (leader[node] = lower[k]));
  for (const node of boundaryNodes(mesh, 'blade')) leader[node] = -1;
  const planes = ['inflow', 'outflow'].map((name) => boundaryNodes(mesh, name));
  for (const node of planes.flat()) leader[node] = -1;
  const ends = [...corners.keys()].flatMap((k) => [corners[k], corners[k % 3 === 2 ? k - 2 : k + 1]]);
  const order = reverseCuthillMcKee(
    graphOf(
      leader.length,
      ends.map((node) => leader[node]),
    ),
    [...leader.keys()].filter((node) => leader[node] === node),
  );
  const rank = new Map(order.map((node, i) => [node, i]));
  const index = leader.map((node) => rank.get(node) ?? -1);
  if (slides) planes.forEach((nodes, p) => nodes.forEach((node) => (index[node] = order.length + p)));
  const count = order.length + (slides ? planes.length : 0);
  const first = Int32Array.from({ length: count }, (_, i) => i);
  ends.forEach((node, k) => {
    const [i, j] = [index[node], index[ends[k ^ 1]]];
    if (j >= 0 && i > j) first[i] = Math.min(first[i], j);
  });
  return { index, count, matrix: new Skyline(first) };
}

export class Morph {
  readonly distortion: Distortion;
  private readonly unknowns: Unknowns[];
  private readonly stiffness: Float64Array;

  constructor(mesh: Mesh) {
    this.distortion = new Distortion(mesh);
    this.unknowns = [false, true].map((slides) => unknownsOf(mesh, this.distortion.corners, slides));
    this.stiffness = new Float64Array(this.distortion.corners.length / 3);
  }

  /** From the coordinates `start`, to those whose held nodes lie as in `target`. Undefined if cells must fold. */
  carry(start: Float64Array, target: Float64Array): Float64Array | undefined {
    let x = start;
    for (let step = 0; step < 30; step++) {
      this.linearise(x);
      const held = x.map((value, k) => (this.unknowns[k & 1].index[k >> 1] < 0 ? target[k] - value : 0));
      const pull = new Float64Array(x.length);
      this.distortion.eachCoupling(this.stiffness, (node, other, value) => {
        pull[2 * node] += value * held[2 * other];
        pull[2 * node + 1] += value * held[2 * other + 1];
      });
      const move = added(held, -1, this.precondition(pull));
      const limit = 3 * this.distortion.at(x);
      let fraction = 1;
      while (fraction > 1e-3 && !(this.distortion.at(added(x, fraction, move)) < limit)) fraction /= 2;
      if (fraction <= 1e-3) break;
      x = this.relax(added(x, fraction, move));
      if (fraction === 1) return x;
    }
    return undefined;
  }

  private linearise(x: Float64Array): void {
    this.distortion.at(x, undefined, this.stiffness);
    for (const { index, matrix } of this.unknowns) {
      matrix.clear();
      this.distortion.eachCoupling(this.stiffness, (node, other, value) =>
        matrix.add(index[node], index[other], value),
      );
      matrix.factor();
    }
  }

  /** From forces on the nodes to a move that keeps the constraints. */
  private precondition(forces: Float64Array): Float64Array {
    const move = new Float64Array(forces.length);
    this.unknowns.forEach(({ index, count, matrix }, d) => {
      const values = new Float64Array(count);
      for (let node = 0; node < index.length; node++) if (index[node] >= 0) values[index[node]] += forces[2 * node + d];
      matrix.solve(values);
      for (let node = 0; node < index.length; node++) if (index[node] >= 0) move[2 * node + d] = values[index[node]];
    });
    return move;
  }

  /** Limited-memory BFGS (Nocedal 1980), preconditioned by the Laplacian. */
  private relax(start: Float64Array): Float64Array {
    let x = start;
    let gradient = new Float64Array(x.length);
    let energy = this.distortion.at(x, gradient);
    const history: { step: Float64Array; change: Float64Array; curvature: number }[] = [];
    for (let iteration = 0; iteration < mostIterations; iteration++) {
      let direction: Float64Array = gradient;
      const weights = history.map(({ step, change, curvature }) => {
        const weight = inner(step, direction) / curvature;
        direction = added(direction, -weight, change);
        return weight;
      });
      direction = this.precondition(direction);
      for (let k = history.length - 1; k >= 0; k--) {
        const { step, change, curvature } = history[k];
        direction = added(direction, weights[k] - inner(change, direction) / curvature, step);
      }
      const slope = inner(gradient, direction);
      if (!(slope > 1e-7 * energy)) break;
      const nextGradient = new Float64Array(x.length);
      let [length, next, nextEnergy] = [2, x, Infinity];
      while (!(nextEnergy <= energy - 0.01 * length * slope)) {
        if ((length /= 2) < 1e-6) return x;
        next = added(x, -length, direction);
        nextEnergy = this.distortion.at(next, nextGradient);
      }
      const [step, change] = [added(next, -1, x), added(nextGradient, -1, gradient)];
      const curvature = inner(step, change);
      if (curvature > 0) history.unshift({ step, change, curvature });
      history.length = Math.min(history.length, remembered);
      [x, gradient, energy] = [next, nextGradient, nextEnergy];
    }
    return x;
  }
}
