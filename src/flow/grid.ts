/** From the dual of a passage to the grid that the kernels see, in which the periodic seam is interior. */
import { nodeCount, nodePosition } from '../mesh/mesh.ts';
import { dualMetrics, type Metrics } from '../mesh/metrics.ts';
import { NodeSets } from '../mesh/node-sets.ts';
import { rotationMatrix } from '../mesh/periodicity.ts';
import { product, type Complex } from '../physics/complex.ts';
import { cross, scaled } from '../physics/vector.ts';
import { phasor } from '../spectral/basis.ts';
import type { Harmonic } from '../spectral/harmonics.ts';
import { mapSeries, type Series, type Term } from '../spectral/series.ts';
import { cushionTest, dirichletFaces } from './dirichlet-faces.ts';
import { metricOptions, standsStill, type Passage, type Wall } from './passage.ts';
import { openFaces } from './open-faces.ts';
import type { Grid, OpenRole } from './problem.ts';
import { nearestWalls, wallLayer } from './wall-layer.ts';

export type MovingMetrics = Record<keyof Metrics, Series>;

export interface GridMotion {
  /** The rate of change of the pitchwise coordinate. */
  speed: number;
  /** Of a vibrating mesh. */
  metrics?: MovingMetrics;
  /** What the scheme's time derivative multiplies a harmonic by. */
  rate: (harmonic: Harmonic) => Complex;
  /** False for a sector, across which the phase angles come to whole turns. */
  lagged?: boolean;
}

/** Where each item of the dual goes: its target (or -1), its sign, and whether it comes back across the seam. */
interface Merge {
  count: number;
  target: Int32Array;
  sign: Int8Array;
  back: Uint8Array;
}

function newMerge(items: number): Merge {
  return {
    count: 0,
    target: new Int32Array(items).fill(-1),
    sign: new Int8Array(items).fill(1),
    back: new Uint8Array(items),
  };
}

/** `turnBack` acts on the first components of the items that cross the seam. */
function merged(series: Series, merge: Merge, turnBack: number[], lagged = true): Series {
  const stride = series.mean.length / merge.target.length;
  const dimension = Math.sqrt(turnBack.length);
  const gather = (parts: [values: Float64Array, near: number, across: number][]): Float64Array => {
    const result = new Float64Array(merge.count * (stride || 0));
    for (const [values, near, across] of parts)
      for (let item = 0; item < merge.target.length; item++) {
        const target = merge.target[item];
        if (target < 0) continue;
        const factor = merge.sign[item] * (merge.back[item] ? across : near);
        for (let c = 0; c < stride; c++) {
          let value = values[item * stride + c];
          if (merge.back[item] && c < dimension) {
            value = 0;
            for (let d = 0; d < dimension; d++) value += turnBack[c * dimension + d] * values[item * stride + d];
          }
          result[target * stride + c] += factor * value;
        }
      }
    return result;
  };
  const terms = series.terms.map(({ harmonic, re, im }): Term => {
    const [cosine, sine] = phasor(lagged ? -harmonic.phase : 0);
    return {
      harmonic,
      re: gather([
        [re, 1, cosine],
        [im, 0, -sine],
      ]),
      im: gather([
        [re, 0, sine],
        [im, 1, cosine],
      ]),
    };
  });
  return { mean: gather([[series.mean, 1, 1]]), terms };
}

/** The flux of a face that moves with the row and vibrates. The geometric conservation law holds by construction. */
function withGridFlux(metrics: Series, dimension: number, { speed, rate }: GridMotion): Series {
  const result = mapSeries(metrics, (values) => {
    const faces = new Float64Array((values.length / (dimension + 2)) * (dimension + 1));
    for (let from = 0, to = 0; from < values.length; from++)
      for (let c = 0; c <= dimension; c++) faces[to++] = values[from++] * (c === dimension ? speed : 1);
    return faces;
  });
  metrics.terms.forEach(({ harmonic, re, im }, t) => {
    const [real, imaginary] = rate(harmonic);
    const term = result.terms[t];
    for (
      let swept = dimension + 1, flux = dimension;
      swept < re.length;
      swept += dimension + 2, flux += dimension + 1
    ) {
      term.re[flux] += real * re[swept] - imaginary * im[swept];
      term.im[flux] += real * im[swept] + imaginary * re[swept];
    }
  });
  return result;
}

/** The velocity is what the motion adds to that of the nearest wall. A hub or a casing does not follow the nodes that slide on it. */
function withVelocity(displacement: Series, passage: Passage, { speed, rate }: GridMotion): Series {
  const { dual, periodicity, master } = passage;
  const { dimension } = dual.mesh;
  if (displacement.terms.length === 0 || !passage.viscous) return { mean: new Float64Array(0), terms: [] };
  const near = dimension === 3 ? nearestWalls(passage) : undefined;
  const wallAt = (node: number): Wall | undefined => near?.[master[node]].wall;
  const spin = periodicity?.kind === 'annular' ? scaled(speed, periodicity.axis) : [0, 0, 0];
  const result = mapSeries(displacement, (values) => {
    const both = new Float64Array(2 * values.length);
    for (let i = 0; i < values.length; i += dimension) {
      const shift = [...values.subarray(i, i + dimension)];
      both.set(shift, 2 * i);
      if (!standsStill(wallAt(i / dimension), periodicity, nodePosition(dual.mesh, i / dimension)))
        both.set(cross(spin, shift).slice(0, dimension), 2 * i + dimension);
    }
    return both;
  });
  for (const { harmonic, re, im } of result.terms) {
    const factor = rate(harmonic);
    for (let i = 0; i < re.length; i += 2 * dimension) {
      if (wallAt(i / (2 * dimension))?.isBlade === false) continue;
      for (let k = i; k < i + dimension; k++) {
        const velocity = product(factor, [re[k], im[k]]);
        re[k + dimension] += velocity[0];
        im[k + dimension] += velocity[1];
      }
    }
  }
  return result;
}

function mergeEdges({ dual, master }: Passage): { merge: Merge; edges: Int32Array } {
  const merge = newMerge(dual.edges.length / 2);
  const sets = new NodeSets(master.length, 2);
  const edges: number[] = [];
  for (let edge = 0; edge < merge.target.length; edge++) {
    const [a, b] = [dual.edges[2 * edge], dual.edges[2 * edge + 1]];
    const back = (merge.back[edge] = Number(master[a] !== a && master[b] !== b));
    const ends = back ? [master[a], master[b]] : [a, b];
    const target = (merge.target[edge] = sets.add(ends));
    const first = master[ends[0]] === ends[0] ? 0 : 1;
    if (2 * target === edges.length) edges.push(ends[first], ends[1 - first]);
    merge.sign[edge] = edges[2 * target] === ends[0] ? 1 : -1;
  }
  return { merge: { ...merge, count: sets.count }, edges: Int32Array.from(edges) };
}

function mergeHeld(passage: Passage): { merge: Merge; nodes: number[] } {
  const { dual, master } = passage;
  const merge = newMerge(dual.faces.length / 2);
  const numbers = new Map<number, number>();
  for (const face of dirichletFaces(passage)) {
    const node = dual.faces[2 * face];
    if (!numbers.has(master[node])) numbers.set(master[node], numbers.size);
    merge.target[face] = numbers.get(master[node])!;
    merge.back[face] = Number(master[node] !== node);
  }
  return { merge: { ...merge, count: numbers.size }, nodes: [...numbers.keys()] };
}

export function buildGrid(
  passage: Passage,
  motion: GridMotion,
  rest = dualMetrics(passage.dual, metricOptions(passage)),
): Grid {
  const { dual, periodicity, master, roles } = passage;
  const { dimension, coordinates } = dual.mesh;
  const still = (mean: Float64Array): Series => ({ mean, terms: [] });
  const metrics = motion.metrics ?? {
    edges: still(rest.edges),
    faces: still(rest.faces),
    volumes: still(rest.volumes),
    nodes: still(rest.nodes),
  };
  const turnBack = rotationMatrix(periodicity, dimension, -1);
  const faceGeometry = (series: Series, merge: Merge): Series =>
    withGridFlux(merged(series, merge, turnBack, motion.lagged), dimension, motion);

  const { merge: edgeMerge, edges } = mergeEdges(passage);
  const held = mergeHeld(passage);
  const isCushioned = cushionTest(passage);
  const nodeMerge = newMerge(nodeCount(dual.mesh));
  master.forEach((target, node) => (nodeMerge.back[node] = Number(target !== node)));

  const [wallMerge, openMerge] = [newMerge(dual.faces.length / 2), newMerge(dual.faces.length / 2)];
  const walls: [node: number, boundary: number][] = [];
  const open: [node: number, role: OpenRole][] = [];
  const openNumbers = new Map<string, number>();
  for (let face = 0; face < wallMerge.target.length; face++) {
    const [node, boundary] = dual.faces.subarray(2 * face, 2 * face + 2);
    const role = roles[boundary];
    if (role === 'wall') wallMerge.target[face] = walls.push([node, boundary]) - 1;
    else if (role !== 'periodic') {
      const key = role + master[node];
      if (!openNumbers.has(key)) openNumbers.set(key, open.push([master[node], role]) - 1);
      openMerge.target[face] = openNumbers.get(key)!;
      openMerge.back[face] = Number(master[node] !== node);
    }
  }

  return {
    coordinates,
    periodicity,
    master,
    edges,
    normals: faceGeometry(still(rest.edges), edgeMerge).mean.filter((_, i) => i % (dimension + 1) < dimension),
    wallNodes: Int32Array.from(walls, ([node]) => node),
    wallBoundaries: Int32Array.from(walls, ([, boundary]) => boundary),
    cushionedFaces: Uint8Array.from(walls, ([node, boundary]) => Number(isCushioned(node, boundary))),
    heldNodes: Int32Array.from(held.nodes),
    bladeFaces: Uint8Array.from(walls, ([, boundary]) => Number(passage.walls[boundary]!.isBlade)),
    layer: passage.viscous
      ? wallLayer(
          passage,
          motion.speed,
          walls,
          faceGeometry(still(rest.faces), { ...wallMerge, count: walls.length }).mean,
        )
      : undefined,
    open: openFaces(passage, open, faceGeometry(still(rest.faces), { ...openMerge, count: open.length }).mean),
    geometry: {
      edges: faceGeometry(metrics.edges, edgeMerge),
      walls: faceGeometry(metrics.faces, { ...wallMerge, count: walls.length }),
      held: faceGeometry(metrics.faces, held.merge),
      nodes: withVelocity(metrics.nodes, passage, motion),
      volumes: merged(metrics.volumes, { ...nodeMerge, count: master.length, target: master }, [], motion.lagged),
    },
  };
}
