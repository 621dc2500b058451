import { describe, expect, it } from 'vitest';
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
  const gmres = new Gmres(
    new Machine(),
    alone,
    { items: length / 4, components: 1, lanes: 4 },
    { krylovVectors: 20, deflatedVectors: 0 },
  );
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

describe('deflated restarts', () => {
  // Six eigenvalues near zero, of which a complex pair, lie apart from the rest.
  const eigenvalue = (i: number) => (i < 6 ? 1e-3 * (1 + i) * (i % 3 === 2 ? -1 : 1) : 1 + (i % 97) / 97);
  const matrixAt = (scale: number) => (x: number[]) =>
    x.map((value, i) => scale * eigenvalue(i) * value + (i < 2 ? 2e-3 * (i ? -x[0] : x[1]) : 0));
  const spiked = rightSide.map((value, i) => (i < 6 ? 10 : value));

  function restarted(deflatedVectors: number) {
    const alone = threadCommunicator(createMailboxes(1, 64), 0);
    const layout = { items: length / 4, components: 1, lanes: 4 };
    const gmres = new Gmres(new Machine(), alone, layout, {
      krylovVectors: 20,
      deflatedVectors,
      reorthogonalises: true,
    });
    let kept: number[] = [];
    const systemOf = (matrix: (x: number[]) => number[]) => ({
      precondition: () => void (kept = [...gmres.operand.values]),
      multiply: () => gmres.operand.values.set(matrix(kept)),
    });
    /** The products that it takes to gain five digits, up to 400. */
    const solveFor = (b: number[], matrix = matrixAt(1)) => {
      let [left, products] = [b, 0];
      while (norm(left) > 1e-5 * norm(b) && products < 400) {
        gmres.operand.values.set(left.map((value) => value / norm(b)));
        products += gmres.solve(systemOf(matrix), 1e-3).iterations;
        const image = matrix(kept);
        left = left.map((value, i) => value - norm(b) * image[i]);
      }
      return products;
    };
    return { solveFor, renew: (matrix: (x: number[]) => number[]) => gmres.renew(systemOf(matrix)) };
  }

  it('converge where plain restarts crawl', () => {
    expect(restarted(8).solveFor(spiked)).toBeLessThan(restarted(0).solveFor(spiked) / 3);
  });

  // The rest has a condition number of 2, so GMRES gains five digits in 7 steps (Saad 2003).
  it('leave a later right side, and a changed matrix, only the well-conditioned rest', () => {
    const { solveFor, renew } = restarted(8);
    solveFor(spiked);
    expect(solveFor(spiked.map((value, i) => value * Math.cos(i)))).toBeLessThan(16);
    renew(matrixAt(1.5));
    expect(solveFor(spiked, matrixAt(1.5))).toBeLessThan(16);
  });
});
