/** From a kernel to its compiled loop. */
import { dependencies, isNode, type Node, type Value } from './graph.ts';
import type { Kernel, Place, Transfer } from './kernel.ts';
import type { Field, Machine, Table } from './machine.ts';
import { add } from './operators.ts';
import { bytesOf, type Access, type Integer, type Procedure } from './procedure.ts';

export type RangeLoop = (begin: number, end: number) => void;

type Accessor = (component: number) => Access;

class LoopBuilder {
  readonly bases = new Map<Field | Table, Integer>();
  private readonly begin: Integer;
  private readonly end: Integer;
  private readonly batches: Integer;
  private readonly results: Value[];

  constructor(
    private readonly kernel: Kernel,
    private readonly procedure: Procedure,
  ) {
    [this.begin, this.end, this.batches] = Array.from({ length: 3 }, () => procedure.parameter());
    this.results = kernel.writes.flatMap((write) => write.values);
  }

  /** The lanes of a vector are those of one item. */
  overLanes(lanes: number): void {
    const { procedure, kernel, results } = this;
    procedure.loop(this.begin, this.end, (item) => {
      const starts = this.addresses(item, [...kernel.reads, ...kernel.writes]);
      const accessor = (transfer: Transfer<Value>, group?: Integer): Accessor => {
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

  /**
   * With one instant, each lane of a vector takes an item, and the last item fills those that are left over. The
   * results go through `scratch` and are stored item by item, as two items may add to one place.
   */
  overItems(scratch: Field): void {
    const { procedure, kernel, end } = this;
    const { width, precision } = procedure;
    const kept = [...new Set(this.results.filter(isNode))];
    const inScratch = (address: Integer, node: Node, wide: boolean): Access => ({
      address,
      offset: kept.indexOf(node) * width * bytesOf[precision],
      type: precision,
      wide,
    });
    const scalars = (transfer: Transfer<Value>, [address, ...others]: Integer[]): Accessor => {
      const { type } = transfer.field;
      const gather = others.length && transfer.place !== 'first' ? { others } : {};
      return (component) => ({ address, offset: component * bytesOf[type], type, wide: false, ...gather });
    };
    const last = procedure.sum([[end, 1]], -1);
    procedure.loop(procedure.sum([]), this.batches, (batch) => {
      const first = procedure.offset(this.begin, batch, width);
      const starts = Array.from({ length: width }, (_, lane) =>
        this.addresses(procedure.least(procedure.sum([[first, 1]], lane), last), kernel.reads),
      );
      for (const read of kernel.reads)
        this.bind(
          read,
          scalars(
            read,
            starts.map((lane) => lane.get(read)!),
          ),
        );
      for (const node of kept) procedure.store(inScratch(this.baseOf(scratch), node, true), node);

      const origin = procedure.offset(this.baseOf(scratch), first, -bytesOf[precision]);
      procedure.loop(first, procedure.least(procedure.sum([[first, 1]], width), end), (item) => {
        const lane = procedure.offset(origin, item, bytesOf[precision]);
        const targets = this.addresses(item, kernel.writes);
        for (const write of kernel.writes) {
          const values = write.values.map((value) =>
            isNode(value) ? procedure.load(inScratch(lane, value, false)) : value,
          );
          this.store({ ...write, values }, scalars(write, [targets.get(write)!]));
        }
      });
    });
  }

  private baseOf(array: Field | Table): Integer {
    if (!this.bases.has(array)) this.bases.set(array, this.procedure.parameter());
    return this.bases.get(array)!;
  }

  private addresses(item: Integer, transfers: readonly Transfer<Value>[]): Map<Transfer<Value>, Integer> {
    const { procedure } = this;
    const indexAt = (place?: Place): Integer => {
      if (!place) return item;
      if (place === 'first') return procedure.sum([]);
      return procedure.loadInteger(
        procedure.offset(this.baseOf(place.table), item, 4 * place.table.columns),
        4 * place.column,
      );
    };
    const indices = new Map([...new Set(transfers.map(({ place }) => place))].map((place) => [place, indexAt(place)]));
    return new Map(
      transfers.map((transfer) => {
        const { field, place } = transfer;
        return [
          transfer,
          procedure.offset(this.baseOf(field), indices.get(place)!, field.stride * bytesOf[field.type]),
        ];
      }),
    );
  }

  private bind(read: Transfer<Node>, access: Accessor): void {
    read.values.forEach((node, c) => this.procedure.loads.set(node, access(c)));
  }

  private store({ values, accumulate }: Kernel['writes'][number], access: Accessor): void {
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

/** The bytes of the fields that the kernel loads, and of those that it stores. */
function trafficOf({ reads, writes }: Kernel, nodes: readonly Node[]): number {
  const used = new Set(nodes);
  const loaded = [
    ...reads.filter(({ values }) => values.some((value) => used.has(value))),
    ...writes.filter((write) => write.accumulate),
  ];
  return [loaded, writes]
    .flatMap((transfers) => [...new Set(transfers.map(({ field }) => field))])
    .reduce((sum, field) => sum + field.bytes, 0);
}

/** Gathering items into lanes pays where there is this much more arithmetic than loading. */
const leastWorkToGather = 2;

export function compileKernel(machine: Machine, kernel: Kernel): RangeLoop {
  const transfers = [...kernel.reads, ...kernel.writes];
  const lanes = Math.max(...kernel.writes.map((write) => write.field.lanes));
  if (transfers.some(({ field }) => field.lanes !== 1 && field.lanes !== lanes))
    throw new Error(`${kernel.name} mixes fields with different numbers of lanes.`);
  const results = kernel.writes.flatMap((write) => write.values);
  const nodes = dependencies(results);
  const loads = nodes.filter((node) => node.operation === 'input').length;
  const gathers = lanes === 1 && nodes.length - loads > leastWorkToGather * loads;
  const items = Math.min(
    ...transfers.map(({ field, place }) => (place === 'first' ? Infinity : (place?.table.rows ?? field.items))),
  );

  const procedure = machine.procedure(kernel.precision, gathers ? Infinity : lanes, items * lanes);
  const { width, precision } = procedure;
  const builder = new LoopBuilder(kernel, procedure);
  if (gathers)
    builder.overItems(machine.field({ items: 1, components: results.length, lanes: width, type: precision }));
  else builder.overLanes(lanes);
  const bytes = trafficOf(kernel, nodes);
  const compiled = machine.compile(kernel.name, procedure, (first, last) => ({
    operations: (last - first) * lanes * (nodes.length - loads),
    bytes: ((last - first) / items) * bytes,
  }));
  const addresses = [...builder.bases.keys()].map((array) => array.address);
  return (first, last) => compiled(first, last, Math.ceil((last - first) / width), ...addresses);
}
