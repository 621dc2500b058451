/** A small dense matrix applied across the lanes of a field: transforms in time, and the time derivative. */
import type { Value } from './graph.ts';
import type { RangeLoop } from './loop.ts';
import type { Field, Machine } from './machine.ts';
import { add, multiply } from './operators.ts';
import { bytesOf } from './procedure.ts';

/**
 * to[item][component][j] = sum over i of from[item][component][i] * matrix[i][j], added to `to` if `accumulate`.
 * `matrix` is read at each call, in the precision that the sum is then taken in. `from` and `to` must not overlap.
 */
export function compileLaneMap(machine: Machine, from: Field, to: Field, matrix: Field, accumulate = false): RangeLoop {
  const procedure = machine.procedure(matrix.type, to.lanes, from.items * Math.max(from.lanes, to.lanes));
  const [begin, end, fromBase, toBase, matrixBase] = Array.from({ length: 5 }, () => procedure.parameter());
  const [fromBytes, toBytes, matrixBytes] = [from, to, matrix].map((field) => bytesOf[field.type]);
  const wide = to.lanes > 1;
  // Several components at once share each load of the matrix.
  const batch = [6, 5, 4, 3, 2, 1].find((size) => from.components % size === 0)!;

  procedure.loop(begin, end, (row) => {
    const source = procedure.offset(fromBase, row, batch * from.lanes * fromBytes);
    const targetRow = procedure.offset(toBase, row, batch * to.lanes * toBytes);
    procedure.eachLaneGroup(to.lanes, (group) => {
      const target = procedure.offset(targetRow, group, procedure.width * toBytes);
      const column = procedure.offset(matrixBase, group, procedure.width * matrixBytes);
      const targets = Array.from({ length: batch }, (_, c) => ({
        address: target,
        offset: c * to.lanes * toBytes,
        type: to.type,
        wide,
      }));
      let sums: Value[] = targets.map((access) => (accumulate ? procedure.load(access) : 0));
      for (let i = 0; i < from.lanes; i++) {
        const weight = procedure.load({ address: column, offset: i * to.lanes * matrixBytes, type: matrix.type, wide });
        sums = sums.map((sum, c) => {
          const offset = (c * from.lanes + i) * fromBytes;
          return add(sum, multiply(procedure.load({ address: source, offset, type: from.type, wide: false }), weight));
        });
        procedure.evaluate(sums);
      }
      targets.forEach((access, c) => procedure.store(access, sums[c]));
    });
  });

  const compiled = machine.compile('laneMap', procedure, (first, last) => ({
    operations: (last - first) * batch * 2 * from.lanes * to.lanes,
    bytes: (last - first) * batch * (from.lanes * fromBytes + (accumulate ? 2 : 1) * to.lanes * toBytes),
  }));
  const rows = from.components / batch;
  return (first, last) => compiled(first * rows, last * rows, from.address, to.address, matrix.address);
}
