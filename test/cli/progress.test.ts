import { expect, it } from 'vitest';
import { progressLine } from '../../src/cli/progress.ts';

function written(terminal: object) {
  const writes: string[] = [];
  const { show, finish } = progressLine({ ...terminal, write: (text) => writes.push(String(text)) > 0 });
  for (const iteration of [1, 2]) show({ phase: 'steady', iteration, residualDrop: 0.5, cfl: 10, linearIterations: 3 });
  finish();
  return writes;
}

it('rewrites one line on a terminal, within its width, and clears it at the end', () => {
  expect(written({ isTTY: true, columns: 20 })).toEqual([
    '\rsteady: iteration 1\x1b[K',
    '\rsteady: iteration 2\x1b[K',
    '\r\x1b[K',
  ]);
});

it('writes plain lines elsewhere', () => {
  expect(written({}).join('')).toMatch(/^(steady: iteration \d, residual 5\.00e-1, [\d.]+ s\n){2}$/);
});

it('shows the mass flow and the leading load', () => {
  let line = '';
  const step = { iteration: 1, residualDrop: 0.5, cfl: 10, linearIterations: 3, massFlow: 12.34567, force: 8.5 };
  progressLine({ write: (text) => (line = String(text)) !== '' }).show({ phase: 'steady', ...step });
  expect(line).toContain('residual 5.00e-1, 12.346 kg/s, 8.500 N, ');
});
