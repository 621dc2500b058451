import { expect, it } from 'vitest';
import { Machine } from '../../src/kernel/machine.ts';
import { createMailboxes, threadCommunicator } from '../../src/parallel/threads.ts';
import { Gmres } from '../../src/solver/gmres.ts';
import { listOf, seeded } from '../support/numbers.ts';

/** Longer than one chunk of the vector kernels, and no multiple of it. */
const length = 5000;
const random = seeded(3);
const rightSide = listOf(length, () => random());
const norm = (x: number[]) => Math.hypot(...x);

function solve(matrix: (x: number[]) => number[], inverse = (x: number[]) => x, b = rightSide, tolerance = 1e-4) {
  const alone = threadCommunicator(createMailboxes(1, 64), 0);
  const gmres = new Gmres(new Machine(), alone, { items: length / 4, components: 1, lanes: 4 }, 20);
  let kept: number[] = [];
  gmres.operand.values.set(b);
  const system = {
    precondition: () => void (kept = inverse([...gmres.operand.values])),
    multiply: () => gmres.operand.values.set(matrix(kept)),
  };
  const outcome = gmres.solve(system, tolerance);
  return { ...outcome, left: norm(matrix(kept).map((value, i) => value - b[i])) };
}

const convection = (diagonal: number) => (x: number[]) =>
  x.map((value, i) => diagonal * value - 1.5 * (x[i - 1] ?? 0) - 0.5 * (x[i + 1] ?? 0));

it('solves an unsymmetric system to its tolerance', () => {
  expect(solve(convection(4)).left / norm(rightSide)).toBeLessThan(1e-4);
});

it('reports the true residual when its vectors run out', () => {
  const { iterations, reduction, left } = solve(convection(2));
  expect(iterations).toBe(20);
  expect(left / norm(rightSide)).toBeCloseTo(reduction, 5);
});

it('needs one iteration for each distinct eigenvalue of the preconditioned matrix', () => {
  const matrix = (x: number[]) => x.map((value, i) => value * (1 + i) * (1 + (i % 3)));
  const { iterations, left } = solve(matrix, (x) => x.map((value, i) => value / (1 + i)));
  expect(iterations).toBe(3);
  expect(left / norm(rightSide)).toBeLessThan(1e-4);
});

it('gives zero for a right side of zero', () => {
  expect(
    solve(
      convection(4),
      undefined,
      listOf(length, () => 0),
    ),
  ).toEqual({ iterations: 0, reduction: 0, left: 0 });
});
