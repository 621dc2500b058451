/** A loop over items (edges, nodes, faces) that gathers from fields, applies traced physics and scatters. */
import { forward, guardedReverse } from './derivative.ts';
import { input, type Node, type Value } from './graph.ts';
import type { Field, Table } from './machine.ts';
import type { Precision } from './procedure.ts';

/** The item of a field that the loop touches: the one that a table's column names, the first, or the loop's own. */
export type Place = { table: Table; column: number } | 'first';

/** What the body of a kernel sees. The numbers that it reads are graph nodes. */
export interface Item {
  read(field: Field, place?: Place): number[];
  write(field: Field, values: readonly number[], place?: Place): void;
  add(field: Field, values: readonly number[], place?: Place): void;
}

export interface Transfer<T> {
  field: Field;
  place?: Place;
  values: readonly T[];
}

export interface Kernel {
  name: string;
  precision: Precision;
  reads: Transfer<Node>[];
  writes: (Transfer<Value> & { accumulate: boolean })[];
}

export function places(table: Table): Place[] {
  return Array.from({ length: table.columns }, (_, column) => ({ table, column }));
}

function newRead(field: Field, place?: Place): Transfer<Node> {
  return { field, place, values: Array.from({ length: field.components }, () => input(field.lanes > 1)) };
}

export function trace(name: string, body: (item: Item) => void, precision: Precision = 'f64'): Kernel {
  const kernel: Kernel = { name, precision, reads: [], writes: [] };
  const writer =
    (accumulate: boolean): Item['write'] =>
    (field, values, place) => {
      if (values.length !== field.components) throw new Error(`${name} writes a field with the wrong size.`);
      kernel.writes.push({ field, place, values, accumulate });
    };
  body({
    read(field, place) {
      let read = kernel.reads.find((earlier) => earlier.field === field && earlier.place === place);
      if (!read) kernel.reads.push((read = newRead(field, place)));
      return [...read.values] as unknown as number[];
    },
    write: writer(false),
    add: writer(true),
  });
  return kernel;
}

/** Where the changes of fields are kept. A field that has none is constant. */
export interface Changes {
  of(field: Field): Field | undefined;
  /** As `of`, but makes room if there is none yet. */
  for(field: Field): Field;
}

/** The directional derivative: from the changes of what `kernel` reads to those of what it writes, in their precision. */
export function tangent(kernel: Kernel, changes: Changes): Kernel {
  const seeds = new Map<Node, Value>();
  const reads = [...kernel.reads];
  for (const { field, place, values } of kernel.reads) {
    const change = changes.of(field);
    if (!change) continue;
    const read = newRead(change, place);
    values.forEach((value, c) => seeds.set(value, read.values[c]));
    reads.push(read);
  }
  const writes = kernel.writes.map((write) => ({
    ...write,
    field: changes.for(write.field),
    values: forward(write.values, seeds),
  }));
  const precision = writes.every(({ field }) => field.type === 'f32') ? 'f32' : kernel.precision;
  return { name: `${kernel.name}Tangent`, precision, reads, writes };
}

/**
 * The transpose of `tangent`: adds to the weights of what `kernel` reads, from the weights of what it writes. What it
 * overwrites had no effect, so that weight is cleared.
 */
export function adjoint(kernel: Kernel, weights: Changes): Kernel {
  const active = kernel.reads.filter(({ field }) => weights.of(field));
  const seeds = kernel.writes.map(({ field, place }) => newRead(weights.for(field), place));
  const gradient = guardedReverse(
    kernel.writes.flatMap(({ values }) => values),
    seeds.flatMap(({ values }) => values),
    active.flatMap(({ values }) => values),
  );
  const cleared = seeds
    .filter((_, w) => !kernel.writes[w].accumulate)
    .map((seed) => ({ ...seed, values: seed.values.map(() => 0), accumulate: false }));
  const added = active.map(({ field, place, values }) => ({
    field: weights.of(field)!,
    place,
    values: gradient.splice(0, values.length),
    accumulate: true,
  }));
  return {
    name: `${kernel.name}Adjoint`,
    precision: seeds.every(({ field }) => field.type === 'f32') ? 'f32' : kernel.precision,
    reads: [...kernel.reads, ...seeds],
    writes: [...cleared, ...added],
  };
}
