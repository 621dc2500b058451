/** Finds, from the geometry alone, how the periodic faces of a plane mesh map onto each other. */
import { withinHalfTurn } from '../angles.ts';
import { InputError } from '../errors.ts';
import { dot, midway, minus, norm, plus, scaled } from '../physics/vector.ts';
import type { Dual } from './dual.ts';
import { formatPosition, nodeCount, nodePosition, type Mesh } from './mesh.ts';
import { mover, stationOf, type Periodicity } from './periodicity.ts';

export interface PeriodicPairs {
  periodicity: Periodicity;
  /** For a node one pitch on from another, that other; for the rest, the node itself. */
  master: Int32Array;
}

interface Chain {
  name: string;
  /** In the sense of the outward faces. */
  nodes: number[];
}

/** Partners may differ by this fraction of the pitch, as files with six or seven digits do. */
export const matchTolerance = 1e-4;

function periodicChains(dual: Dual, boundaries: readonly number[]): Chain[] {
  const next = new Map<number, { node: number; name: string }>();
  for (const b of boundaries)
    for (const [from, to] of dual.outwardFaces[b]) next.set(from, { node: to, name: dual.mesh.boundaries[b].name });
  const reached = new Set([...next.values()].map((link) => link.node));
  return [...next.keys()]
    .filter((start) => !reached.has(start))
    .map((start) => {
      const nodes = [start];
      for (let link = next.get(start); link && nodes.length <= next.size; link = next.get(link.node))
        nodes.push(link.node);
      return { name: next.get(start)!.name, nodes };
    });
}

/** Meshers round the angle of a passage, say to 10.29 degrees for 35 blades. This much of that is put right. */
const roundingTolerance = 2e-3;

function wholePitch(angle: number): number {
  return (2 * Math.PI) / Math.round((2 * Math.PI) / angle);
}

/** The angle to match faces with: the one that was found if it was rounded, and else a whole fraction of a turn. */
export function meshedPitch(angle: number): number {
  const error = Math.abs(angle / wholePitch(angle) - 1);
  return error > 0.5 * matchTolerance && error < roundingTolerance ? angle : wholePitch(angle);
}

/** Stretches a passage whose angle was rounded, about its middle, to a whole fraction of a turn. */
export function withWholePitch(mesh: Mesh, { periodicity, master }: PeriodicPairs): PeriodicPairs & { mesh: Mesh } {
  const pitch = periodicity.kind === 'annular' ? wholePitch(periodicity.pitch) : periodicity.pitch;
  if (pitch === periodicity.pitch) return { mesh, periodicity, master };
  const angleOf = (node: number): number => stationOf(periodicity, nodePosition(mesh, node)).pitchwise;
  const middle = angleOf(master.findIndex((from, node) => from !== node)) - periodicity.pitch / 2;
  const points = Array.from(master, (_, node) => {
    const within = withinHalfTurn(angleOf(node) - middle);
    return mover(periodicity, (within * (pitch / periodicity.pitch - 1)) / periodicity.pitch)(nodePosition(mesh, node));
  });
  return {
    mesh: { ...mesh, coordinates: Float64Array.from(points.flat()) },
    periodicity: { ...periodicity, pitch },
    master,
  };
}

/** The move between two chains that face each other, from their ends. Its pitch is signed. */
function moveBetween(mesh: Mesh, from: Chain, to: Chain): { periodicity: Periodicity; misfit: number } {
  const ends = (chain: Chain): number[][] =>
    [chain.nodes[0], chain.nodes.at(-1)!].map((node) => nodePosition(mesh, node));
  const [[a, b], [d, c]] = [ends(from), ends(to)];
  const [u, v] = [minus(b, a), minus(d, c)];
  const angle = Math.atan2(u[0] * v[1] - u[1] * v[0], dot(u, v));
  const shift = minus(midway(c, d), midway(a, b));
  const stretch = Math.abs(norm(u) - norm(v)) / norm(u);
  const axis = [0, 0, 1];
  if (Math.abs(angle) < 2e-3)
    return {
      periodicity: { kind: 'linear', pitch: shift[1], axis, centre: [0, 0] },
      misfit: stretch + Math.abs(shift[0]) / norm(shift),
    };
  const centre = plus(midway(midway(a, b), midway(c, d)), scaled(0.5 / Math.tan(angle / 2), [-shift[1], shift[0]]));
  const count = (2 * Math.PI) / angle;
  const atOrigin = norm(centre) < 1e-2 * norm(minus(a, centre));
  return {
    periodicity: {
      kind: 'annular',
      pitch: meshedPitch(angle),
      axis,
      centre: atOrigin ? [0, 0] : centre,
    },
    misfit: stretch + Math.abs(count / Math.round(count) - 1),
  };
}

export function mismatch(detail: string): InputError {
  return new InputError(
    `the periodic faces do not match: ${detail}. Both sides need the same nodes, one pitch apart: along y, or by a whole fraction of a turn.`,
  );
}

/** The result of the first guess that `match` accepts. If there is none, the first guess's complaint stands. */
export function firstMatch<Guess>(guesses: Iterable<Guess>, match: (guess: Guess) => PeriodicPairs): PeriodicPairs {
  let complaint: InputError | undefined;
  for (const guess of guesses)
    try {
      return match(guess);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      complaint ??= error;
    }
  throw complaint;
}

function matchChains(mesh: Mesh, all: readonly Chain[], signed: Periodicity): PeriodicPairs {
  const chains = [...all];
  const distance = (move: (point: number[]) => number[], from: number, to: number): number =>
    norm(minus(move(nodePosition(mesh, from)), nodePosition(mesh, to)));
  const periodicity = { ...signed, pitch: Math.abs(signed.pitch) };
  const move = mover(periodicity, 1);

  const master = Int32Array.from({ length: nodeCount(mesh) }, (_, node) => node);
  while (chains.length > 0) {
    const [{ from, to }] = chains
      .flatMap((from) => chains.filter((to) => to !== from).map((to) => ({ from, to })))
      .map((pair) => ({ ...pair, gap: distance(move, pair.from.nodes[0], pair.to.nodes.at(-1)!) }))
      .sort((a, b) => a.gap - b.gap);
    if (from.nodes.length !== to.nodes.length)
      throw mismatch(`"${from.name}" has ${from.nodes.length} nodes and "${to.name}" has ${to.nodes.length}`);
    from.nodes.forEach((node, k) => {
      const image = to.nodes[to.nodes.length - 1 - k];
      const gap = distance(move, node, image);
      if (!(gap <= matchTolerance * distance(move, node, node))) {
        const [here, there] = [node, image].map((n) => formatPosition(nodePosition(mesh, n)));
        throw mismatch(
          `the node of "${from.name}" at ${here} lands ${gap.toPrecision(2)} m from its partner on "${to.name}" at ${there}`,
        );
      }
      master[image] = node;
    });
    for (const chain of [from, to]) chains.splice(chains.indexOf(chain), 1);
  }
  return { periodicity, master };
}

export function findPeriodicPairs(dual: Dual, boundaries: readonly number[]): PeriodicPairs {
  const { mesh } = dual;
  const chains = periodicChains(dual, boundaries);
  const names = boundaries.map((b) => `"${mesh.boundaries[b].name}"`).join(', ');
  if (chains.length === 0 || chains.length % 2) throw mismatch(`${names} cannot be split into pairs of sides`);

  // The pieces ahead of a blade and behind it may be alike, so a move counts only if it pairs all the chains.
  const moves = chains.slice(1).map((chain) => moveBetween(mesh, chains[0], chain));
  // Half a turn maps any two such pieces on one line onto each other.
  const doubt = ({ periodicity: { kind, pitch }, misfit }: (typeof moves)[number]): number =>
    misfit + (kind === 'annular' && Math.abs(pitch) > 3 ? roundingTolerance : 0);
  return firstMatch(
    moves.sort((a, b) => doubt(a) - doubt(b)),
    ({ periodicity }) => matchChains(mesh, chains, periodicity),
  );
}

/** The mesh with each image node exactly one pitch from its master, so that the seam closes to rounding. */
export function snapImages(mesh: Mesh, { periodicity, master }: PeriodicPairs): Mesh {
  const coordinates = mesh.coordinates.slice();
  const move = mover(periodicity, 1);
  master.forEach(
    (from, node) => from !== node && coordinates.set(move(nodePosition(mesh, from)), node * mesh.dimension),
  );
  return { ...mesh, coordinates };
}
