import { expect, it } from 'vitest';
import { trace } from '../../src/kernel/kernel.ts';
import { Machine } from '../../src/kernel/machine.ts';
import { greater, math, select } from '../../src/kernel/operators.ts';
import { changeSpace, compileAdjoint } from '../../src/kernel/program.ts';

it('an arm that is not taken adds nothing to the adjoint, though it is not a number', () => {
  const machine = new Machine();
  const [from, to] = [0, 1].map(() =>
    machine.field({ items: 1, components: 1, lanes: 4, type: 'f64' }, [-1, 0, 4, 16]),
  );
  const kernel = trace('root', (item) => {
    const [x] = item.read(from);
    item.write(to, [select(greater(x, 0), math.sqrt(x), x) as number]);
  });
  const space = changeSpace(machine, (field) => field);
  const weights = space.for(from);
  const backwards = compileAdjoint(machine, [{ kernel, range: [0, 1] }], space);
  space.for(to).values.fill(1);
  backwards();
  expect([...weights.values]).toEqual([1, 1, 0.25, 0.125]);
  expect([...space.for(to).values]).toEqual([0, 0, 0, 0]);
});
