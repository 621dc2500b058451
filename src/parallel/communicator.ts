export type Values = Float64Array | Float32Array;

/** The nodes whose values go to another rank, or come from it, in the order that both ranks know. */
export interface Route {
  rank: number;
  nodes: Int32Array;
}

/** One round of messages between neighbours, with `stride` values of `Type` for each node of a route. */
export interface Exchange {
  sent: readonly Route[];
  received: readonly Route[];
  stride: number;
  Type: new (buffer: ArrayBufferLike, byteOffset: number, length: number) => Values;
  pack(route: Route, message: Values): void;
  /** Is called in the order of `received`, after all packing. */
  unpack(route: Route, message: Values): void;
}

/** What one partition needs of the others. All ranks make the same calls in the same order. */
export interface Communicator {
  rank: number;
  size: number;
  /** Replaces `values` by their sums over the ranks. All ranks get the same bits, and so take the same branches. */
  sum(values: Values): void;
  exchange(exchange: Exchange): void;
}

export function sumOverRanks<T extends Values>(communicator: Communicator, values: T): T {
  if (communicator.size > 1) communicator.sum(values);
  return values;
}

export function sumOf(communicator: Communicator, value: number): number {
  return sumOverRanks(communicator, Float64Array.of(value))[0];
}
