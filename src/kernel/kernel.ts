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

/** Builds the loop of one kernel. */
class LoopBuilder {
  readonly procedure: Procedure;
  readonly bases = new Map<Field | Table, Integer>();
  private readonly begin: Integer;
  private readonly end: Integer;
  private readonly results: Value[];

  constructor(
    private readonly kernel: Kernel,
    precision: Precision,
  ) {
    this.procedure = new Procedure(precision);
    [this.begin, this.end] = [this.procedure.parameter(), this.procedure.parameter()];
    this.results = kernel.writes.flatMap((write) => write.values);
  }

  /** The lanes of a vector are those of one item. */
  overLanes(lanes: number): void {
    const { procedure, kernel, results } = this;
    procedure.loop(this.begin, this.end, (item) => {
      const starts = this.addresses(item);
      const accessor = (transfer: Transfer<Value>, group?: Integer): ((component: number) => Access) => {
        const { type, lanes: own } = transfer.field;
        const start = starts.get(transfer)!;
        const address = own > 1 ? procedure.offset(start, group!, procedure.width * bytesOf[type]) : start;
        return (component) => ({ address, offset: component * own * bytesOf[type], type, wide: own > 1 });
      };
      for (const read of kernel.reads) if (read.field.lanes === 1) this.bind(read, accessor(read));
      if (lanes > procedure.width) procedure.evaluate(laneInvariants(results));
      procedure.eachLaneGroup(lanes, (group) => {
        for (const read of kernel.reads) if (read.field.lanes > 1) this.bind(read, accessor(read, group));
        if (kernel.writes.some((write) => kernel.reads.some((read) => read.field.address === write.field.address)))
          procedure.evaluate(results);
        for (const write of kernel.writes) this.store(write, accessor(write, group));
      });
    });
  }

  /** With one instant, the two lanes of a vector take an item each. An odd last item fills both, and is stored once. */
  overPairs(pairs: Integer): void {
    const { procedure, kernel, end } = this;
    procedure.loop(procedure.sum([]), pairs, (pair) => {
      const first = procedure.offset(this.begin, pair, 2);
      const second = procedure.sum([[first, 1]], 1);
      const starts = [first, procedure.least(second, procedure.sum([[end, 1]], -1))].map((item) =>
        this.addresses(item),
      );
      const accessor =
        (transfer: Transfer<Value>, lane: number, others?: Integer[]) =>
        (component: number): Access => {
          const { type } = transfer.field;
          return {
            address: starts[lane].get(transfer)!,
            offset: component * bytesOf[type],
            type,
            wide: false,
            lane,
            others,
          };
        };
      for (const read of kernel.reads) this.bind(read, accessor(read, 0, [starts[1].get(read)!]));
      procedure.evaluate(this.results);
      for (const write of kernel.writes) this.store(write, accessor(write, 0));
      procedure.loop(second, procedure.least(procedure.sum([[second, 1]], 1), end), () => {
        for (const write of kernel.writes) this.store(write, accessor(write, 1));
      });
    });
  }

  private baseOf(array: Field | Table): Integer {
    if (!this.bases.has(array)) this.bases.set(array, this.procedure.parameter());
    return this.bases.get(array)!;
  }

  private addresses(item: Integer): Map<Transfer<Value>, Integer> {
    const { procedure, kernel } = this;
    const indexAt = (place?: Place): Integer => {
      if (!place) return item;
      if (place === 'first') return procedure.sum([]);
      return procedure.loadInteger(
        procedure.offset(this.baseOf(place.table), item, 4 * place.table.columns),
        4 * place.column,
      );
    };
    return new Map(
      [...kernel.reads, ...kernel.writes].map((transfer) => {
        const { field, place } = transfer;
        return [transfer, procedure.offset(this.baseOf(field), indexAt(place), field.stride * bytesOf[field.type])];
      }),
    );
  }

  private bind(read: Transfer<Node>, access: (component: number) => Access): void {
    read.values.forEach((node, c) => this.procedure.loads.set(node, access(c)));
  }

  private store({ values, accumulate }: Kernel['writes'][number], access: (component: number) => Access): void {
    const { procedure } = this;
    values.forEach((value, c) => {
      if (!accumulate) procedure.store(access(c), value);
      else if (value !== 0) {
        procedure.evaluate([value]);
        procedure.store(access(c), add(procedure.load(access(c)), value));
      }
    });
  }
}

/** The largest parts of the graph that are the same in all lanes. */
function laneInvariants(roots: readonly Value[]): Value[] {
  const users = dependencies(roots).filter((node) => node.varying);
  return [...roots, ...users.flatMap((node) => node.operands)].filter((value) => isNode(value) && !value.varying);
}

/** Pairing pays where there is more arithmetic than loading. */
const leastWorkToPair = 2;

export function compileKernel(machine: Machine, kernel: Kernel): RangeLoop {
  const lanes = Math.max(...kernel.writes.map((write) => write.field.lanes));
  if ([...kernel.reads, ...kernel.writes].some(({ field }) => field.lanes !== 1 && field.lanes !== lanes))
    throw new Error(`${kernel.name} mixes fields with different numbers of lanes.`);
  const nodes = dependencies(kernel.writes.flatMap((write) => write.values));
  const loads = nodes.filter((node) => node.operation === 'input').length;
  const paired = lanes === 1 && nodes.length - loads > leastWorkToPair * loads;

  const builder = new LoopBuilder(kernel, paired ? 'f64' : kernel.precision);
  const pairs = builder.procedure.parameter();
  if (paired) builder.overPairs(pairs);
  else builder.overLanes(lanes);
  const compiled = machine.compile(kernel.name, builder.procedure);
  const addresses = [...builder.bases.keys()].map((array) => array.address);
  return (first, last) => compiled(first, last, Math.ceil((last - first) / 2), ...addresses);
}
