/**
 * Block incomplete LU factors. Each lane is a matrix of its own. The sweeps are bound by memory, so the blocks off the
 * diagonal may keep only 16 bits a number. Arithmetic and pivots are in single precision.
 */
import type { Field, Machine } from '../kernel/machine.ts';
import type { Integer, Procedure } from '../kernel/procedure.ts';
import { Blocks, entryDifference, storedComponents, type Block, type BlockShape, type Entry } from './blocks.ts';
import { rowColumns, sweepOrder, windowRows, type IluPattern, type SweepOrder } from './ilu-pattern.ts';

type Arrays = Record<Exclude<keyof SweepOrder, 'windowSize'> | 'window' | 'stored' | 'pivots', number>;
type RowBounds = Record<(typeof rowColumns)[number], Integer>;

/** In bytes: about what the memory delivers while one request is on its way. */
const lookAhead = 4096;

/** What the two procedures share: the arrays, and addresses within one group of lanes. */
class Sweep {
  readonly procedure: Procedure;
  readonly blocks: Blocks;
  /** The rows to work on. */
  readonly begin: Integer;
  readonly end: Integer;
  readonly vector: Integer;
  private readonly lastRow: Integer;
  private readonly bases: Record<string, Integer>;
  private group!: Integer;

  constructor(
    private readonly machine: Machine,
    readonly shape: BlockShape,
    private readonly rows: number,
    private readonly arrays: Arrays,
  ) {
    const procedure = machine.procedure('f32', shape.lanes > 1 ? shape.lanes : shape.size, rows * shape.lanes);
    this.procedure = procedure;
    [this.begin, this.end, this.vector, this.lastRow] = Array.from({ length: 4 }, () => procedure.parameter());
    this.bases = Object.fromEntries(Object.keys(arrays).map((name) => [name, procedure.parameter()]));
    this.blocks = new Blocks(procedure, shape);
  }

  compile(name: string, operations: number, bytes: number): (begin: number, end: number, vector?: Field) => void {
    const compiled = this.machine.compile(name, this.procedure, (begin, end) => ({
      operations: (operations * (end - begin)) / this.rows,
      bytes: (bytes * (end - begin)) / this.rows,
    }));
    const addresses = Object.values(this.arrays);
    return (begin, end, vector) => compiled(begin, end, vector?.address ?? 0, this.rows - 1, ...addresses);
  }

  lookUp(table: keyof Arrays, index: Integer, width = 1, column = 0): Integer {
    return this.procedure.loadInteger(this.procedure.offset(this.bases[table], index, 4 * width), 4 * column);
  }

  /** Visits each row, once for each group of lanes. */
  eachRow(descending: boolean, visit: (row: Integer, bounds: RowBounds) => void): void {
    const visitRow = (row: Integer): void => {
      const bounds = rowColumns.map((name, column) => [name, this.lookUp('rows', row, rowColumns.length, column)]);
      this.procedure.eachLaneGroup(this.shape.lanes, (group) => {
        this.group = group;
        visit(row, Object.fromEntries(bounds));
      });
    };
    this.procedure.loop(this.begin, this.end, visitRow, descending);
  }

  inWindow(place: Integer): Block {
    return { address: this.address(this.bases.window, place, this.blocks.blockBytes) };
  }

  get storedBytes(): number {
    return 4 * storedComponents(this.shape) * this.shape.lanes;
  }

  stored(block: Integer): Block {
    return { address: this.address(this.bases.stored, block, this.storedBytes), packed: this.shape.halved };
  }

  /** The inverse of a row's diagonal block. These too are in the order of the backward sweep. */
  pivot(row: Integer): Block {
    return {
      address: this.address(this.bases.pivots, this.procedure.offset(this.lastRow, row, -1), this.blocks.blockBytes),
    };
  }

  inVector(row: Integer): Block {
    return { address: this.address(this.vector, row, this.blocks.columnBytes) };
  }

  private address(base: Integer, index: Integer, stride: number): Integer {
    const { procedure } = this;
    return procedure.offset(procedure.offset(base, index, stride), this.group, 4 * procedure.width);
  }
}

function buildFactor(sweep: Sweep): Sweep {
  const { procedure, blocks } = sweep;
  const range = Array.from({ length: sweep.shape.size }, (_, column) => column);
  sweep.eachRow(false, (row, { lowerBegin, lowerEnd, upperBegin, upperEnd, diagonal }) => {
    procedure.loop(lowerBegin, lowerEnd, (block) => {
      const lower = sweep.inWindow(sweep.lookUp('places', block));
      const pivot = sweep.pivot(sweep.lookUp('columns', block));
      const scaled = range.map((column) => blocks.product(lower, pivot, column));
      scaled.forEach((entries, column) => blocks.storeColumn(lower, column, entries));
      blocks.copy(lower, sweep.stored(block));
      procedure.loop(sweep.lookUp('updateStarts', block), sweep.lookUp('updateStarts', block, 1, 1), (update) => {
        const upper = sweep.stored(sweep.lookUp('updates', update, 2, 0));
        const target = sweep.inWindow(sweep.lookUp('updates', update, 2, 1));
        for (const column of range)
          blocks.storeColumn(target, column, blocks.product(lower, upper, column, blocks.column(target, column)));
      });
    });
    procedure.loop(upperBegin, upperEnd, (block) =>
      blocks.copy(sweep.inWindow(sweep.lookUp('places', block)), sweep.stored(block)),
    );
    blocks.invert(sweep.inWindow(diagonal), sweep.pivot(row));
  });
  return sweep;
}

function buildSolve(sweep: Sweep): Sweep {
  const { procedure, blocks } = sweep;
  /** Takes the blocks from `begin` to `end`, times their part of the vector, from the row's part. */
  const eliminate = (row: Integer, begin: Integer, end: Integer): Block => {
    const here = sweep.inVector(row);
    const sums = blocks.column(here).map((entry) => entry.map((part) => procedure.variable(part)));
    const current = (): Entry[] => sums.map((entry) => entry.map((part) => procedure.read(part)));
    procedure.loop(begin, end, (block) => {
      const factor = sweep.stored(block);
      procedure.prefetch(factor.address, lookAhead, sweep.storedBytes);
      const change = blocks.product(factor, sweep.inVector(sweep.lookUp('columns', block)));
      current().forEach((entry, i) =>
        entryDifference(entry, change[i]).forEach((part, p) => procedure.assign(sums[i][p], part)),
      );
    });
    blocks.storeColumn(here, 0, current());
    return here;
  };
  sweep.eachRow(false, (row, { lowerBegin, lowerEnd }) => eliminate(row, lowerBegin, lowerEnd));
  sweep.eachRow(true, (row, { upperBegin, upperEnd }) => {
    const here = eliminate(row, upperBegin, upperEnd);
    const pivot = sweep.pivot(row);
    procedure.prefetch(pivot.address, lookAhead, blocks.blockBytes);
    blocks.storeColumn(here, 0, blocks.product(pivot, here));
  });
  return sweep;
}

export class Ilu {
  /** The rows of the matrix that are being factored, by `windowPlace`. */
  readonly window: Field;
  /** `assemble` adds the rows from `begin` to `end` into the cleared window. */
  readonly factor: (assemble: (begin: number, end: number) => void) => void;
  /** Replaces the first rows of `vector` by the solution. */
  readonly solve: (vector: Field) => void;

  constructor(machine: Machine, pattern: IluPattern, shape: BlockShape) {
    const { rows } = pattern;
    const { size, parts, lanes } = shape;
    const { windowSize, ...tables } = sweepOrder(pattern);
    const field = (items: number, components: number): Field =>
      machine.field({ items, components, lanes, type: 'f32' });
    this.window = field(windowSize, size * size * parts);
    const [stored, pivots] = [field(tables.columns.length, storedComponents(shape)), field(rows, size * size * parts)];
    const arrays = {
      ...Object.fromEntries(Object.entries(tables).map(([name, values]) => [name, machine.table(1, values).address])),
      window: this.window.address,
      stored: stored.address,
      pivots: pivots.address,
    } as Arrays;

    const productOperations = 2 * (size * parts) ** 2 * lanes;
    const bytes = stored.bytes + pivots.bytes;
    const factorRows = buildFactor(new Sweep(machine, shape, rows, arrays)).compile(
      'iluFactor',
      size * productOperations * (tables.updates.length / 2 + tables.updateStarts.length + rows),
      bytes + tables.updates.byteLength,
    );
    const solveRows = buildSolve(new Sweep(machine, shape, rows, arrays)).compile(
      'iluSolve',
      productOperations * pattern.columns.length,
      bytes + tables.columns.byteLength + 2 * tables.rows.byteLength + (4 * pivots.bytes) / size,
    );
    this.factor = (assemble) => {
      for (let begin = 0; begin < rows; begin += windowRows) {
        const end = Math.min(begin + windowRows, rows);
        this.window.values.fill(0, 0, (pattern.starts[end] - pattern.starts[begin]) * this.window.stride);
        assemble(begin, end);
        factorRows(begin, end);
      }
    };
    this.solve = (vector) => solveRows(0, rows, vector);
  }
}
