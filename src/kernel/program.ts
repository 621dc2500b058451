/** A sequence of kernels and linear maps, from which both the function and its directional derivative are built. */
import { tangent, type Changes, type Kernel } from './kernel.ts';
import { compileKernel } from './loop.ts';
import type { Field, Layout, Machine } from './machine.ts';
import type { Precision } from './procedure.ts';

export type Range = readonly [begin: number, end: number];

/** The fields that a program runs on: the values themselves, or their changes. */
export interface Space extends Changes {
  derivative: boolean;
  /** Of the arithmetic on changes that are kept in single precision. */
  arithmetic?: Precision;
}

export type Step<S extends Space = Space> = { kernel: Kernel; range: Range } | { linear: (space: S) => () => void };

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
  return {
    linear(space) {
      const target = space.for(field);
      return () => void target.values.fill(0);
    },
  };
}

export function compileProgram<S extends Space>(machine: Machine, steps: readonly Step<S>[], space: S): () => void {
  const actions = steps.flatMap((step) => {
    if ('linear' in step) return [step.linear(space)];
    const [begin, end] = step.range;
    if (begin === end) return [];
    const loop = compileKernel(machine, space.derivative ? tangent(step.kernel, space, space.arithmetic) : step.kernel);
    return [() => loop(begin, end)];
  });
  return () => {
    for (const action of actions) action();
  };
}
