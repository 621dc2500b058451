/** NASA's neutral map files, which give the boundary conditions and joins of a Plot3D grid. */
import { facesBetween, isWithin, type Block } from './blocks.ts';
import type { ByteFile } from './byte-file.ts';
import type { FaceGroup } from './draft.ts';
import { checkLimit } from './limits.ts';
import { Scanner } from './scanner.ts';

/** Faces 1 and 2 are at constant k, 3 and 4 at i, 5 and 6 at j. The other two axes follow in cyclic order. */
const axisOfFace = [2, 2, 0, 0, 1, 1];

/** The words of the next line that has any. */
function nextWords(scanner: Scanner): string[] | undefined {
  while (scanner.skipSpace() >= 0) {
    const words = scanner.restOfLine().match(/'[^']*'|"[^"]*"|#.*|[^\s,\\]+/g) ?? [];
    const kept = words.filter((word) => !word.startsWith('#'));
    if (kept.length > 0) return kept;
  }
  return undefined;
}

function checkSizes(scanner: Scanner, blocks: readonly Block[]): void {
  const mend = 'Give the map file of this grid, or move it away';
  const [count] = nextWords(scanner) ?? scanner.cutOff('the count of blocks');
  if (Number(count) !== blocks.length)
    scanner.fail(`the map is for ${count} blocks, but the grid has ${blocks.length}. ${mend}`);
  for (const { name, size } of blocks) {
    const given = (nextWords(scanner) ?? scanner.cutOff(`the size of ${name}`)).slice(1, 4);
    if (size.some((nodes, d) => nodes !== Number(given[d] ?? 1)))
      scanner.fail(`${name} is ${given.join(' x ')} in the map, but ${size.join(' x ')} in the grid. ${mend}`);
  }
}

function facesOf(scanner: Scanner, blocks: readonly Block[], words: readonly string[]): FaceGroup['faces'] {
  const [number, face, ...ranges] = words.map(Number);
  const [block, axis] = [blocks[number - 1], axisOfFace[face - 1]];
  if (!block || axis === undefined || ranges.length < 4)
    scanner.fail('expected a type, a block, a face from 1 to 6 and two ranges of indices. Mend the line');
  const [from, to] = [0, 1].map((end) => {
    const corner = [0, 0, 0];
    corner[axis] = face % 2 === 1 ? 0 : block.size[axis] - 1;
    corner[(axis + 1) % 3] = ranges[end] - 1;
    corner[(axis + 2) % 3] = ranges[2 + end] - 1;
    return corner;
  });
  if (!isWithin(block, from) || !isWithin(block, to))
    scanner.fail(
      `the ranges lie outside face ${face} of ${block.name}, which is ${block.size.join(' x ')}. Mend the line`,
    );
  return facesBetween(block, from, to);
}

export function readNeutralMap(file: ByteFile, blocks: readonly Block[]): FaceGroup[] {
  const scanner = new Scanner(file);
  checkSizes(scanner, blocks);
  const groups: FaceGroup[] = [];
  let joins = 0;
  for (let words = nextWords(scanner); words; words = nextWords(scanner)) {
    const name = words[0].replace(/^(['"])(.*)\1$/, '$2').trim();
    const faces = facesOf(scanner, blocks, words.slice(1, 7));
    checkLimit(groups.length, 'groups', scanner.fail);
    if (!/^one.to.one$/i.test(name)) {
      groups.push({ name, standing: 'condition', faces });
      continue;
    }
    // The sides of a join that do not coincide are periodic.
    joins++;
    const others = facesOf(scanner, blocks, words.slice(7, 13));
    groups.push({ name: `one-to-one-${joins}a`, standing: 'label', faces });
    groups.push({ name: `one-to-one-${joins}b`, standing: 'label', faces: others });
  }
  return groups;
}
