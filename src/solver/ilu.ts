/** Block incomplete LU factors, in single precision. Each lane is a matrix of its own. */
import type { Compiled, Field, Machine } from '../kernel/machine.ts';
import { Procedure, type Integer } from '../kernel/procedure.ts';
import { Blocks, entryDifference, type BlockShape, type Entry } from './blocks.ts';
import type { IluPattern } from './ilu-pattern.ts';

/** What the two procedures share: the pattern's tables, and addresses within one group of lanes. */
class Sweep {
  readonly procedure = new Procedure('f32');
  readonly rows = this.procedure.parameter();
  readonly starts = this.procedure.parameter();
  readonly columns = this.procedure.parameter();
  readonly values = this.procedure.parameter();
  readonly blocks: Blocks;

  constructor(readonly shape: BlockShape) {
    this.blocks = new Blocks(this.procedure, shape);
  }

  lookUp(table: Integer, index: Integer, width = 1, column = 0): Integer {
    return this.procedure.loadInteger(this.procedure.offset(table, index, 4 * width), 4 * column);
  }

  /** Visits each row and group of lanes, with the slots that bound its lower blocks and its upper ones. */
  eachRow(descending: boolean, visit: (row: Integer, group: Integer, bounds: Integer[]) => void): void {
    const { procedure } = this;
    const visitRow = (row: Integer): void => {
      const bounds = [0, 2, 1, 3].map((column) => this.lookUp(this.starts, row, 2, column));
      procedure.eachLaneGroup(this.shape.lanes, (group) => visit(row, group, bounds));
    };
    procedure.loop(procedure.sum([]), this.rows, visitRow, descending);
  }

  address(base: Integer, index: Integer, stride: number, group: Integer): Integer {
    return this.procedure.offset(this.procedure.offset(base, index, stride), group, 16);
  }

  block(slot: Integer, group: Integer): Integer {
    return this.address(this.values, slot, this.blocks.blockBytes, group);
  }
}

function compileFactor(machine: Machine, shape: BlockShape): Compiled {
  const sweep = new Sweep(shape);
  const { procedure, blocks } = sweep;
  const [updateStarts, updates] = [procedure.parameter(), procedure.parameter()];
  const range = Array.from({ length: shape.size }, (_, column) => column);
  sweep.eachRow(false, (_, group, [firstLower, endLower, diagonal]) => {
    procedure.loop(firstLower, endLower, (slot) => {
      const lower = sweep.block(slot, group);
      const pivot = sweep.block(sweep.lookUp(sweep.starts, sweep.lookUp(sweep.columns, slot), 2, 1), group);
      const scaled = range.map((column) => blocks.product(lower, pivot, column));
      procedure.evaluate(scaled.flat(2));
      scaled.forEach((entries, column) => blocks.storeColumn(lower, column, entries));
      procedure.loop(sweep.lookUp(updateStarts, slot), sweep.lookUp(updateStarts, slot, 1, 1), (update) => {
        const [upper, target] = [0, 1].map((k) => sweep.block(sweep.lookUp(updates, update, 2, k), group));
        for (const column of range) {
          const change = blocks.product(lower, upper, column);
          const entries = blocks.column(target, column).map((entry, i) => entryDifference(entry, change[i]));
          blocks.storeColumn(target, column, entries);
        }
      });
    });
    blocks.invert(sweep.block(diagonal, group));
  });
  return machine.compile('iluFactor', procedure);
}

function compileSolve(machine: Machine, shape: BlockShape): Compiled {
  const sweep = new Sweep(shape);
  const { procedure, blocks } = sweep;
  const vector = procedure.parameter();
  /** Takes the blocks from `begin` to `end`, times their part of the vector, from the row's part. */
  const eliminate = (row: Integer, group: Integer, begin: Integer, end: Integer): Integer => {
    const here = sweep.address(vector, row, blocks.columnBytes, group);
    const sums = blocks.column(here).map((entry) => entry.map((part) => procedure.variable(part)));
    const current = (): Entry[] => sums.map((entry) => entry.map((part) => procedure.read(part)));
    procedure.loop(begin, end, (slot) => {
      const there = sweep.address(vector, sweep.lookUp(sweep.columns, slot), blocks.columnBytes, group);
      const change = blocks.product(sweep.block(slot, group), there);
      current().forEach((entry, i) =>
        entryDifference(entry, change[i]).forEach((part, p) => procedure.assign(sums[i][p], part)),
      );
    });
    blocks.storeColumn(here, 0, current());
    return here;
  };
  sweep.eachRow(false, (row, group, [firstLower, endLower]) => eliminate(row, group, firstLower, endLower));
  sweep.eachRow(true, (row, group, [, , diagonal, endUpper]) => {
    const here = eliminate(row, group, procedure.sum([[diagonal, 1]], 1), endUpper);
    const result = blocks.product(sweep.block(diagonal, group), here);
    procedure.evaluate(result.flat());
    blocks.storeColumn(here, 0, result);
  });
  return machine.compile('iluSolve', procedure);
}

export class Ilu {
  /** The matrix, by the pattern's slots; after `factor`, its factors. */
  readonly blocks: Field;
  readonly factor: () => void;
  /** Replaces the first rows of `vector` by the solution. */
  readonly solve: (vector: Field) => void;

  constructor(machine: Machine, pattern: IluPattern, shape: BlockShape) {
    const components = shape.size * shape.size * shape.parts;
    this.blocks = machine.field({ items: pattern.slots + 1, components, lanes: shape.lanes, type: 'f32' });
    const [starts, columns, updateStarts, updates] = [
      pattern.starts,
      pattern.columns,
      pattern.updateStarts,
      pattern.updates,
    ].map((values) => machine.table(1, values).address);
    const [factor, solve] = [compileFactor(machine, shape), compileSolve(machine, shape)];
    this.factor = () => factor(pattern.rows, starts, columns, this.blocks.address, updateStarts, updates);
    this.solve = (vector) => solve(pattern.rows, starts, columns, this.blocks.address, vector.address);
  }
}
