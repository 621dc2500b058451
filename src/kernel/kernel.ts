/** A loop over items (edges, nodes, faces) that gathers from fields, applies traced physics and scatters. */
import { forward } from './derivative.ts';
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

/**
 * The directional derivative: from the changes of what `kernel` reads to the changes of what it writes. Changes that are
 * kept in single precision are worked out in `least` precision.
 */
export function tangent(kernel: Kernel, changes: Changes, least = kernel.precision): Kernel {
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
  const precision = writes.every(({ field }) => field.type === 'f32') ? least : kernel.precision;
  return { name: `${kernel.name}Tangent`, precision, reads, writes };
}
