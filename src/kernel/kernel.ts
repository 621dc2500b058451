/** A loop over items (edges, nodes, faces) that gathers from fields, applies traced physics and scatters. */
import { forward } from './derivative.ts';
import { dependencies, input, isNode, type Node, type Value } from './graph.ts';
import type { Field, Machine, Table } from './machine.ts';
import { add } from './operators.ts';
import { bytesOf, Procedure, type Access, type Integer, type Precision } from './procedure.ts';

/** The item of a field that the loop touches: the one that a table's column names, the first, or the loop's own. */
export type Place = { table: Table; column: number } | 'first';

/** What the body of a kernel sees. The numbers that it reads are graph nodes. */
export interface Item {
  read(field: Field, place?: Place): number[];
  write(field: Field, values: readonly number[], place?: Place): void;
  add(field: Field, values: readonly number[], place?: Place): void;
}

interface Transfer<T> {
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

export type RangeLoop = (begin: number, end: number) => void;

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

/** The directional derivative: from the changes of what `kernel` reads to the changes of what it writes. */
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
  return { name: `${kernel.name}Tangent`, precision: kernel.precision, reads, writes };
}

/** The largest parts of the graph that are the same in all lanes. */
function laneInvariants(roots: readonly Value[]): Value[] {
  const users = dependencies(roots).filter((node) => node.varying);
  return [...roots, ...users.flatMap((node) => node.operands)].filter((value) => isNode(value) && !value.varying);
}

export function compileKernel(machine: Machine, kernel: Kernel): RangeLoop {
  const procedure = new Procedure(kernel.precision);
  const [begin, end] = [procedure.parameter(), procedure.parameter()];
  const bases = new Map<Field | Table, Integer>();
  const baseOf = (array: Field | Table): Integer => {
    if (!bases.has(array)) bases.set(array, procedure.parameter());
    return bases.get(array)!;
  };
  const lanes = Math.max(...kernel.writes.map((write) => write.field.lanes));
  const transfers: Transfer<Value>[] = [...kernel.reads, ...kernel.writes];
  if (transfers.some(({ field }) => field.lanes !== 1 && field.lanes !== lanes))
    throw new Error(`${kernel.name} mixes fields with different numbers of lanes.`);
  const results = kernel.writes.flatMap((write) => write.values);

  procedure.loop(begin, end, (item) => {
    const indexAt = (place?: Place): Integer => {
      if (!place) return item;
      if (place === 'first') return procedure.sum([]);
      const row = procedure.offset(baseOf(place.table), item, 4 * place.table.columns);
      return procedure.loadInteger(row, 4 * place.column);
    };
    const addresses = new Map(
      transfers.map((transfer) => {
        const { field, place } = transfer;
        return [transfer, procedure.offset(baseOf(field), indexAt(place), field.stride * bytesOf[field.type])];
      }),
    );
    const accessor = (transfer: Transfer<Value>, group?: Integer): ((component: number) => Access) => {
      const { type, lanes: fieldLanes } = transfer.field;
      const start = addresses.get(transfer)!;
      const wide = fieldLanes > 1;
      const address = wide && group ? procedure.offset(start, group, procedure.width * bytesOf[type]) : start;
      return (component) => ({ address, offset: component * fieldLanes * bytesOf[type], type, wide });
    };
    const bind = (read: Transfer<Node>, group?: Integer): void => {
      const access = accessor(read, group);
      read.values.forEach((node, c) => procedure.loads.set(node, access(c)));
    };

    for (const read of kernel.reads) if (read.field.lanes === 1) bind(read);
    if (lanes > procedure.width) procedure.evaluate(laneInvariants(results));
    procedure.eachLaneGroup(lanes, (group) => {
      for (const read of kernel.reads) if (read.field.lanes > 1) bind(read, group);
      if (kernel.writes.some((write) => kernel.reads.some((read) => read.field.address === write.field.address)))
        procedure.evaluate(results);
      for (const write of kernel.writes) {
        const access = accessor(write, group);
        write.values.forEach((value, c) => {
          if (!write.accumulate) procedure.store(access(c), value);
          else if (value !== 0) {
            procedure.evaluate([value]);
            procedure.store(access(c), add(procedure.load(access(c)), value));
          }
        });
      }
    });
  });

  const compiled = machine.compile(kernel.name, procedure);
  const addresses = [...bases.keys()].map((array) => array.address);
  return (first, last) => compiled(first, last, ...addresses);
}
