/**
 * Gradients at nodes, and the differences behind them that reconstruction needs. Both follow the mesh's lines where it
 * has them: in thin, curved cells a straight step along an edge leaves the layer that the edge lies in.
 */
import { rotationMatrix, transformed } from '../mesh/periodicity.ts';
import { combination, dot, inverse, minus, norm, scaled, type Vector } from '../physics/vector.ts';
import type { Grid } from './problem.ts';

/** For each edge: the vector along it, then the weight and the reach at its first end, and those at its second. */
export const stencilVectors = 5;

/** Two edges make a line if the cosine of its bend is above this. */
const leastCosine = 0.7;
/** At a node with more edges than a structured one has, only a line that is nearly straight counts. */
const leastIrregularCosine = 0.9;
/** Lines are apart if this much of each one's direction is at right angles to those before it. */
const leastSine = 0.05;

/** An edge as one of its nodes sees it, in the axes of that node's master. */
interface Spoke {
  along: Vector;
  length: number;
  normal: Vector;
}

/** The slope along a line is the sum of `factors` times the differences along `spokes`. */
interface Line {
  spokes: number[];
  factors: number[];
  /** What a gradient is multiplied by to give that slope. */
  direction: Vector;
}

function lineOf(spokes: readonly Spoke[], members: number[]): Line {
  const span = members.reduce((sum, s) => sum + spokes[s].length, 0);
  const factors = members.map((_, k) => (k ? -1 : 1) / span);
  return {
    spokes: members,
    factors,
    direction: combination(
      factors,
      members.map((s) => spokes[s].along),
    ),
  };
}

/** The straightest first. At a boundary of a structured mesh, an edge that is left over is a line by itself. */
function linesOf(spokes: readonly Spoke[], dimension: number): Line[] {
  const least = spokes.length <= 2 * dimension ? leastCosine : leastIrregularCosine;
  const pairs: { members: number[]; cosine: number }[] = [];
  for (let a = 0; a < spokes.length; a++)
    for (let b = 0; b < a; b++) {
      const cosine = -dot(spokes[a].along, spokes[b].along) / (spokes[a].length * spokes[b].length);
      if (cosine > least) pairs.push({ members: [a, b], cosine });
    }
  const free = new Set(spokes.keys());
  const found: number[][] = [];
  for (const { members } of pairs.sort((a, b) => b.cosine - a.cosine))
    if (members.every((s) => free.has(s))) {
      for (const s of members) free.delete(s);
      found.push(members);
    }
  // The lines of a triangulated patch are more than a gradient can hold, and its cells are round.
  if (found.length > dimension) return [];
  if (found.length + free.size === dimension) for (const s of free) found.push([s]);
  const lines = found.map((members) => lineOf(spokes, members));
  return areApart(lines) ? lines : [];
}

function areApart(lines: readonly Line[]): boolean {
  const units: Vector[] = [];
  for (const { direction } of lines) {
    const rest = units.reduce((left, unit) => minus(left, scaled(dot(left, unit), unit)), direction);
    if (norm(rest) < leastSine * norm(direction)) return false;
    units.push(scaled(1 / norm(rest), rest));
  }
  return true;
}

/** The rows of the inverse of the sum of `left[k]` times `right[k]` transposed, applied to each of `left`. */
function dualVectors(left: readonly Vector[], right: readonly Vector[]): Vector[] {
  const moments = left[0].map((_, i) =>
    combination(
      left.map((vector) => vector[i]),
      right,
    ),
  );
  const rows = inverse(moments);
  return left.map((vector) => rows.map((row) => dot(row, vector)));
}

/** Green-Gauss weights, made exact for a linear field, and then changed so that each line gets its own slope. */
function weightsOf(spokes: readonly Spoke[], lines: readonly Line[]): Vector[] {
  const dimension = spokes[0].along.length;
  const directions = lines.map(({ direction }) => direction);
  const factorsOf = (s: number): number[] => lines.map((line) => line.factors[line.spokes.indexOf(s)] ?? 0);
  if (lines.length === dimension) {
    const rows = inverse(directions);
    return spokes.map((_, s) => rows.map((row) => dot(row, factorsOf(s))));
  }
  const weights = dualVectors(
    spokes.map(({ normal }) => normal),
    spokes.map(({ along }) => along),
  );
  if (lines.length === 0) return weights;
  const products = directions.map((a) => directions.map((b) => dot(a, b)));
  const duals = (lines.length === 1 ? [[1 / products[0][0]]] : inverse(products)).map((row) =>
    combination(row, directions),
  );
  return weights.map((weight, s) => {
    const lacking = factorsOf(s).map((factor, k) => factor - dot(weight, directions[k]));
    return combination([1, ...lacking], [weight, ...duals]);
  });
}

function reachOf({ along, length }: Spoke, s: number, lines: readonly Line[]): Vector {
  const line = lines.find((each) => each.spokes.includes(s));
  return line ? scaled(line.spokes[0] === s ? 2 * length : -2 * length, line.direction) : scaled(2, along);
}

/** The places in `edges` at which each master or its image stands, as ranges of one list. */
function endsByMaster({ edges, master }: Grid): { starts: Int32Array; ends: Int32Array } {
  const starts = new Int32Array(master.length + 1);
  for (const node of edges) starts[master[node] + 1]++;
  for (let node = 0; node < master.length; node++) starts[node + 1] += starts[node];
  const [ends, filled] = [new Int32Array(edges.length), starts.slice()];
  edges.forEach((node, end) => (ends[filled[master[node]]++] = end));
  return { starts, ends };
}

/**
 * See `stencilVectors`. The gradient at a node is the sum of its edges' weights times their differences. Times an
 * edge's reach, it gives the change over that edge and one as long behind the node.
 */
export function gradientStencil(grid: Grid, dimension: number): Float64Array {
  const { master, coordinates, normals, edges } = grid;
  const [turnOn, turnBack] = [1, -1].map((pitches) => rotationMatrix(grid.periodicity, dimension, pitches));
  const stencil = new Float64Array((edges.length / 2) * stencilVectors * dimension);
  const turned = (end: number, turn: number[], vector: Vector): Vector =>
    master[edges[end]] === edges[end] ? vector : transformed(turn, vector);
  const spokeAt = (end: number): Spoke => {
    const [along, normal]: number[][] = [[], []];
    for (let d = 0; d < dimension; d++) {
      along.push(coordinates[edges[end ^ 1] * dimension + d] - coordinates[edges[end] * dimension + d]);
      normal.push((end & 1 ? -1 : 1) * normals[(end >> 1) * dimension + d]);
    }
    if (!(end & 1)) stencil.set(along, (end >> 1) * stencilVectors * dimension);
    return { along: turned(end, turnBack, along), length: norm(along), normal: turned(end, turnBack, normal) };
  };

  const { starts, ends } = endsByMaster(grid);
  for (let node = 0; node < master.length; node++) {
    const own = [...ends.subarray(starts[node], starts[node + 1])];
    const spokes = own.map(spokeAt);
    if (spokes.length < dimension) continue;
    const lines = linesOf(spokes, dimension);
    weightsOf(spokes, lines).forEach((weight, s) => {
      const first = ((own[s] >> 1) * stencilVectors + 1 + 2 * (own[s] & 1)) * dimension;
      stencil.set(turned(own[s], turnOn, weight), first);
      stencil.set(turned(own[s], turnOn, reachOf(spokes[s], s, lines)), first + dimension);
    });
  }
  return stencil;
}
