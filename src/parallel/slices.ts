/** Values at the nodes of a row that need not be in one place: they are made, fetched or read a slice at a time. */

export interface Sliced {
  nodes: number;
  /** The values of these nodes, laid out as those of the whole row would be. */
  read(begin: number, end: number): Float64Array;
}

const [mostNodes, fewestSlices] = [16_384, 8];

export function sliceLength(nodes: number): number {
  return Math.min(mostNodes, Math.ceil(nodes / fewestSlices));
}

export function slicesOf(nodes: number): [begin: number, end: number][] {
  const length = sliceLength(nodes);
  return Array.from({ length: Math.ceil(nodes / length) }, (_, s) => [s * length, Math.min(nodes, (s + 1) * length)]);
}

/** Of an array that is laid out as [plane][node][anything]. */
export function slicedOf(values: Float64Array | Sliced, nodes: number, planes = 1): Sliced {
  if (!(values instanceof Float64Array)) return values;
  const stride = values.length / (planes * nodes);
  return {
    nodes,
    read(begin, end) {
      if (planes === 1 || end - begin === nodes) return values.subarray(begin * stride, planes * end * stride);
      const slice = new Float64Array(planes * (end - begin) * stride);
      for (let p = 0; p < planes; p++)
        slice.set(
          values.subarray((p * nodes + begin) * stride, (p * nodes + end) * stride),
          p * (end - begin) * stride,
        );
      return slice;
    },
  };
}

export function mapSlices(source: Sliced, change: (slice: Float64Array) => Float64Array): Sliced {
  return { nodes: source.nodes, read: (begin, end) => change(source.read(begin, end)) };
}

export function whole(values: Float64Array | Sliced): Float64Array {
  return values instanceof Float64Array ? values : values.read(0, values.nodes);
}

/** One rank's items of a row, in any order, with the values of each. */
export interface Share {
  items: Int32Array;
  amplitudes: Float64Array;
}

/** The place of the first of the rising `items` that is not below `item`. */
export function placeOf(items: Int32Array, item: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle] < item) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The values of `share` at `places` in it. */
export function valuesAt({ items, amplitudes }: Share, places: ArrayLike<number>): Float64Array {
  const stride = items.length && amplitudes.length / items.length;
  const values = new Float64Array(places.length * stride);
  for (let i = 0; i < places.length; i++)
    values.set(amplitudes.subarray(places[i] * stride, (places[i] + 1) * stride), i * stride);
  return values;
}
