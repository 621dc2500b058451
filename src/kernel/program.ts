/** A sequence of kernels and linear maps, from which the function, its derivative and the transpose of that are built. */
import { adjoint, tangent, type Changes, type Kernel } from './kernel.ts';
import { compileLaneMap } from './lane-map.ts';
import { compileKernel } from './loop.ts';
import type { Field, Layout, Machine } from './machine.ts';

export type Range = readonly [begin: number, end: number];

/** The fields that a program runs on: the values themselves, or their changes. */
export interface Space extends Changes {
  derivative: boolean;
}

export interface LinearStep<S extends Space = Space> {
  linear(space: S): () => void;
  /** Adds to the weights of what `linear` reads, and clears those of what it overwrites. */
  transposed(space: S): () => void;
}

export type Step<S extends Space = Space> = { kernel: Kernel; range: Range } | LinearStep<S>;

export const valueSpace: Space = { derivative: false, of: (field) => field, for: (field) => field };

/** `layoutOf` says how the change of a field is kept. */
export function changeSpace(machine: Machine, layoutOf: (field: Field) => Pick<Layout, 'lanes' | 'type'>): Space {
  const changes = new Map<Field, Field>();
  return {
    derivative: true,
    of: (field) => changes.get(field),
    for(field) {
      if (!changes.has(field)) changes.set(field, machine.field({ ...field, ...layoutOf(field) }));
      return changes.get(field)!;
    },
  };
}

export function clear(field: Field): Step {
  const linear = (space: Space): (() => void) => {
    const target = space.for(field);
    return () => void target.values.fill(0);
  };
  return { linear, transposed: linear };
}

export function compileProgram<S extends Space>(machine: Machine, steps: readonly Step<S>[], space: S): () => void {
  const actions = steps.flatMap((step) => {
    if ('linear' in step) return [step.linear(space)];
    const [begin, end] = step.range;
    if (begin === end) return [];
    const loop = compileKernel(machine, space.derivative ? tangent(step.kernel, space) : step.kernel);
    return [() => loop(begin, end)];
  });
  return () => {
    for (const action of actions) action();
  };
}

/** A field that all lanes read gets the sum of their weights, which are gathered in a field with lanes. */
function compileAdjointKernel(machine: Machine, kernel: Kernel, [begin, end]: Range, space: Space): (() => void)[] {
  const backwards = adjoint(kernel, space);
  if (backwards.writes.length === 0) return [];
  const lanes = Math.max(...backwards.reads.map(({ field }) => field.lanes));
  const sums: (() => void)[] = [];
  const writes = backwards.writes.map((write) => {
    if (write.field.lanes === lanes) return write;
    const field = machine.field({ ...write.field, lanes });
    const addUp = compileLaneMap(machine, field, write.field, machine.constants(1, Array(lanes).fill(1)), true);
    sums.push(() => {
      addUp(0, field.items);
      field.values.fill(0);
    });
    return { ...write, field };
  });
  const loop = compileKernel(machine, { ...backwards, writes });
  return [() => loop(begin, end), ...sums];
}

/**
 * The transpose of the derivative. It uses up the weights of the results, and adds to those of the inputs: the fields
 * that `space` has room for beforehand. The values must be those of the last run of the steps.
 */
export function compileAdjoint<S extends Space>(machine: Machine, steps: readonly Step<S>[], space: S): () => void {
  // In the order of the steps, by which each finds the fields that vary.
  const groups = steps.map((step) => {
    if ('linear' in step) return [step.transposed(space)];
    return step.range[0] === step.range[1] ? [] : compileAdjointKernel(machine, step.kernel, step.range, space);
  });
  const actions = groups.reverse().flat();
  return () => {
    for (const action of actions) action();
  };
}
