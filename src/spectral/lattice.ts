/** The search for rank-1 lattices on which harmonics stay distinct. It has no randomness, so all ranks find the same. */

/** The multiple of each source. */
type Index = readonly number[];

export interface Lattices {
  size: number;
  /** For each set of indices. */
  generators: number[][];
}

/** Trial components for each point of a lattice, and at most in all, before the next size is tried. */
const attemptsPerPoint = 200;
const mostAttempts = 25_000;
/** Up to here every fourth size is tried. Beyond it the steps grow with the size, at a cost of as many more instants. */
const denseSizes = 512;
const growth = 0.03;

export function latticePoint(index: Index, generator: readonly number[], size: number): number {
  return ((index.reduce((sum, n, s) => sum + n * generator[s], 0) % size) + size) % size;
}

/** Depth first, one source at a time. A component is kept if the indices that end at its source find free points. */
function findGenerator(indices: readonly Index[], size: number): number[] | undefined {
  const endingAt = indices[0].map((_, s) => indices.filter((index) => index.findLastIndex(Boolean) === s));
  // A point stands for its conjugate too, so only the lower half is marked. The mean has point 0.
  const taken = new Uint8Array((size >> 1) + 1).fill(1, 0, 1);
  let attempts = Math.min(attemptsPerPoint * size, mostAttempts);

  const extend = (generator: number[]): number[] | undefined => {
    const source = generator.length;
    if (source === endingAt.length) return generator;
    if (indices.every((index) => index[source] === 0)) return extend([...generator, 0]);
    const offsets = Int32Array.from(endingAt[source], (index) => latticePoint(index.slice(0, source), generator, size));
    const multiples = Int32Array.from(endingAt[source], (index) => ((index[source] % size) + size) % size);
    const marked = new Int32Array(offsets.length);
    for (let component = 1; 2 * component < size && attempts-- > 0; component++) {
      let count = 0;
      for (; count < offsets.length; count++) {
        const point = (offsets[count] + multiples[count] * component) % size;
        const lower = Math.min(point, size - point);
        if (taken[lower] || 2 * lower === size) break;
        taken[(marked[count] = lower)] = 1;
      }
      const found = count === offsets.length ? extend([...generator, component]) : undefined;
      if (found) return found;
      while (count > 0) taken[marked[--count]] = 0;
    }
    return undefined;
  };
  return extend([]);
}

function search(sets: readonly (readonly Index[])[], leastSize: number): Lattices {
  // The largest set is the likeliest to fail.
  const hardestFirst = [...sets.keys()].sort((a, b) => sets[b].length - sets[a].length);
  for (let size = leastSize; ; size += size < denseSizes ? 4 : 4 * Math.ceil((growth * size) / 4)) {
    const generators: (number[] | undefined)[] = [];
    if (hardestFirst.every((set) => (generators[set] = findGenerator(sets[set], size))))
      return { size, generators: generators as number[][] };
  }
}

/** Each estimate of a solve's memory asks for the same lattices again. */
let latest: { question: string; lattices: Lattices } | undefined;

/** One size, from `leastSize` up in fours, on which each set's indices and their conjugates all have points of their own. */
export function findLattices(sets: readonly (readonly Index[])[], leastSize: number): Lattices {
  const question = JSON.stringify([sets, leastSize]);
  if (latest?.question !== question) latest = { question, lattices: search(sets, leastSize) };
  return latest.lattices;
}
