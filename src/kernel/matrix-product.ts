import type { Field, Machine } from './machine.ts';
import { add, multiply } from './operators.ts';
import type { Access, Integer } from './procedure.ts';

/** to = matrix from, in double precision. Each item of a field is a row, and the rows of `from` have an even length. */
export function compileMatrixProduct(machine: Machine, matrix: Field, from: Field, to: Field): () => void {
  const procedure = machine.procedure('f64', from.stride, from.items * to.items);
  const [rows, inner, matrixBase, fromBase, toBase, rowStarts] = Array.from({ length: 6 }, () => procedure.parameter());
  const pieces = (row: Integer): Access[] =>
    Array.from({ length: from.stride / procedure.width }, (_, k) => ({
      address: row,
      offset: 8 * procedure.width * k,
      type: 'f64',
      wide: true,
    }));
  procedure.loop(procedure.sum([]), rows, (i) => {
    const weights = procedure.offset(matrixBase, procedure.loadInteger(procedure.offset(rowStarts, i, 4)), 8);
    const targets = pieces(procedure.offset(toBase, i, 8 * to.stride));
    const sums = targets.map(() => procedure.variable(0));
    procedure.loop(procedure.sum([]), inner, (j) => {
      const weight = procedure.load({ address: procedure.offset(weights, j, 8), offset: 0, type: 'f64', wide: false });
      pieces(procedure.offset(fromBase, j, 8 * from.stride)).forEach((source, k) =>
        procedure.assign(sums[k], add(procedure.read(sums[k]), multiply(weight, procedure.load(source)))),
      );
    });
    targets.forEach((target, k) => procedure.store(target, procedure.read(sums[k])));
  });
  const compiled = machine.compile('matrixProduct', procedure);
  const starts = machine.table(
    1,
    Int32Array.from({ length: to.items }, (_, i) => i * from.items),
  );
  return () => compiled(to.items, from.items, matrix.address, from.address, to.address, starts.address);
}
