/** Which wall faces hold the velocity at their nodes, and which only resist the flow into them. */
import { faceNormal } from '../mesh/cells.ts';
import { norm, plus, scaled } from '../physics/vector.ts';
import type { Passage, Wall } from './passage.ts';

/**
 * A slip wall holds a node if the mean of the unit normals around it is longer than this. A sharp edge has no one
 * normal, and to hold the mean of two would stagnate the flow there and shed a wake. 0.8 is a turn of 74 degrees.
 */
const leastFlatness: Record<Wall['condition'], number> = {
  symmetry: Infinity,
  'weak-slip': Infinity,
  'strong-slip': 0.8,
  'stagnating-slip': 0.01,
  'no-slip': -Infinity,
};

function isEndWall({ dual }: Passage, wall: Wall): boolean {
  return dual.mesh.dimension === 3 && !wall.isBlade;
}

/** For each master on the walls that `counts` picks, the length of the mean of their unit normals. */
function flatness({ dual, master, walls }: Passage, counts: (wall: Wall) => boolean): Map<number, number> {
  const sums = new Map<number, { normal: number[]; faces: number }>();
  dual.outwardFaces.forEach((faces, boundary) => {
    const wall = walls[boundary];
    if (!wall || !counts(wall)) return;
    for (const face of faces) {
      const normal = faceNormal(dual.mesh, face);
      const unit = scaled(1 / norm(normal), normal);
      for (const node of face) {
        const sum = sums.get(master[node]);
        sums.set(master[node], { normal: sum ? plus(sum.normal, unit) : unit, faces: 1 + (sum?.faces ?? 0) });
      }
    }
  });
  return new Map([...sums].map(([node, { normal, faces }]) => [node, norm(normal) / faces]));
}

/** Faces of the dual, in rising order. In the corner between a blade and an end wall, only the blade's normal is held. */
export function dirichletFaces(passage: Passage): number[] {
  const { dual, master, walls } = passage;
  const [ofEndWalls, ofOthers] = [true, false].map((side) =>
    flatness(passage, (wall) => Number.isFinite(leastFlatness[wall.condition]) && isEndWall(passage, wall) === side),
  );
  const held = Array.from({ length: dual.faces.length / 2 }, (_, face) => ({
    face,
    node: master[dual.faces[2 * face]],
    wall: walls[dual.faces[2 * face + 1]]!,
  })).filter(
    ({ node, wall }) =>
      wall && ((isEndWall(passage, wall) ? ofEndWalls : ofOthers).get(node) ?? 0) > leastFlatness[wall.condition],
  );
  const onBlade = new Set(held.filter(({ wall }) => wall.isBlade).map(({ node }) => node));
  return held
    .filter(({ node, wall }) => !isEndWall(passage, wall) || wall.condition === 'no-slip' || !onBlade.has(node))
    .map(({ face }) => face);
}

/**
 * Whether a node's face on a boundary resists the flow into it: on a weak slip wall, off its sharp edges. A hub or a
 * casing does not, as its two half faces at the seam would each take the swirl for such a flow.
 */
export function cushionTest(passage: Passage): (node: number, boundary: number) => boolean {
  const isCushioned = (wall?: Wall): boolean => wall?.condition === 'weak-slip' && !isEndWall(passage, wall);
  const flat = flatness(passage, isCushioned);
  return (node, boundary) =>
    isCushioned(passage.walls[boundary]) && flat.get(passage.master[node])! > leastFlatness['strong-slip'];
}
