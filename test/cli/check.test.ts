import { dirname } from 'node:path';
import { expect, it } from 'vitest';
import { annularStage, cascade, writeCase } from '../support/cases.ts';
import { phaselag } from '../support/command.ts';

it('describes a mesh', async () => {
  const folder = dirname(writeCase(cascade({}, {}, { blade: undefined, cells: [5, 4] })));
  const { code, stdout } = await phaselag(folder, ['check', 'row0.su2', '--json']);
  expect(code).toBe(0);
  expect(JSON.parse(stdout).zones).toMatchObject([
    {
      dimension: 2,
      nodes: 30,
      cells: 24,
      volume: expect.closeTo(0.2 * 0.09, 12),
      boundaries: { inflow: 4, outflow: 4, lower: 5, upper: 5 },
    },
  ]);
});

it('lists the modes of a case, and its memory', async () => {
  const { code, stdout } = await phaselag(dirname(writeCase(annularStage())), ['check', 'case.yaml']);
  expect(code).toBe(0);
  expect(stdout).toMatch(/-1 x rotor +400\.0 +-120\.0/);
  expect(stdout).toMatch(/1 x stator +300\.0 +-90\.0/);
  expect(stdout).toMatch(/about \d+ MB/);
});
