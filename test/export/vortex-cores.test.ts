import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { saveSolution } from '../../src/index.ts';
import { nodeCount, nodePosition } from '../../src/mesh/mesh.ts';
import { annular, block } from '../../validation/spatial/meshes.ts';
import { newFolder } from '../support/cases.ts';
import { projectRoot } from '../support/command.ts';
import { outputOf, pythonWith } from '../support/tools.ts';
import { exported, stored } from './solutions.ts';

const python = pythonWith('vtkmodules');
const [blades, speed, frequency, lobes] = [20, 1000, 300, 5];
const pitch = (2 * Math.PI) / blades;
const ring = { x: 0.052, radius: 0.247, swirlRate: 2000, wobble: 0.004 };
const paths = { ring: '', still: '' };

/** A vortex round the annulus, in a turning row. Its radius has a wave that travels along it. */
async function savedRing(swirlRate: number) {
  const { solution } = await stored('solid');
  // Three cells along the pitch are too few for a line, unless it goes on across the seam.
  const mesh = annular(block([6, 3, 6]), { from: 0, to: 0.1, hub: 0.2, casing: 0.3, blades });
  const nodes = Array.from({ length: nodeCount(mesh) }, (_, node) => {
    const [x, y, z] = nodePosition(mesh, node);
    const [radius, angle] = [Math.hypot(y, z), Math.atan2(z, y)];
    const [outward, along] = [swirlRate * (x - ring.x), 2 + speed * radius];
    const across = [(outward * y - along * z) / radius, (outward * z + along * y) / radius];
    const mean = [1, swirlRate * (ring.radius - radius), ...across, 3e5].flatMap((value) => [value, 0]);
    const wave = [Math.cos, Math.sin].map((part) => swirlRate * ring.wobble * part(lobes * angle));
    return { mean, wave: [0, 0, ...wave, 0, 0, 0, 0, 0, 0] };
  });
  const row = {
    name: solution.rows[0].name,
    mesh,
    boundaryKinds: ['inlet', 'outlet', 'periodic', 'periodic', 'wall', 'wall'],
    periodicity: { kind: 'annular' as const, pitch, axis: [1, 0, 0], centre: [0, 0, 0] },
    speed,
    frequencies: [0, frequency],
    phaseAngles: [0, (360 * lobes) / blades],
    indices: [[0], [1]],
    state: Float64Array.from([...nodes.flatMap(({ mean }) => mean), ...nodes.flatMap(({ wave }) => wave)]),
  };
  const path = join(newFolder(), 'solution.h5');
  await saveSolution({ ...solution, rows: [row] }, path);
  return path;
}

beforeAll(async () => {
  paths.ring = await savedRing(ring.swirlRate);
  paths.still = await savedRing(0);
});

const withCores = (path: string, flags = {}) => exported(path, { vortexCores: true, fields: ['pressure'], ...flags });

it('a core is one line across the seams, in each frame', async () => {
  const { vortexCores, files } = await withCores(paths.ring, { passages: [3], frames: 2 });
  expect(vortexCores).toEqual([{ row: expect.any(String), lines: [1, 1] }]);
  expect(files.filter((file) => file.endsWith('.vortex-cores.vtu'))).toHaveLength(2);
});

it.skipIf(!python)('VTK reads the lines where the vortex is: in the mean, at a time, and with none', async () => {
  const time = 7e-4;
  const jobs = [{}, { time, passages: [3] }, { time, wrap: true }];
  const files = [];
  for (const flags of jobs) files.push((await withCores(paths.ring, flags)).open[0]);
  files.push((await withCores(paths.still)).open[0]);
  const read = JSON.parse(outputOf(python!, [`${projectRoot}test/export/lines.py`, ...files]));
  expect(read.map((lines) => lines.length)).toEqual([1, 1, 1, 0]);

  jobs.forEach(({ time, passages = [1], wrap }, j) => {
    const [{ type, points, swirlRate, line }] = read[j];
    const travel = speed * (time ?? 0);
    const start = wrap ? travel - 2 * pitch : travel;
    const angles = points.map(([, y, z]) => Math.atan2(z, y));
    expect([type, ...new Set(line)]).toEqual(['vtkPolyLine', 0]);
    expect([Math.min(...angles), Math.max(...angles)]).toEqual([
      expect.closeTo(start, 9),
      expect.closeTo(start + passages[0] * pitch, 9),
    ]);
    points.forEach(([x, y, z], p) => {
      const wave = time ? Math.cos(2 * Math.PI * frequency * time + lobes * (angles[p] - travel)) : 0;
      // The cells' straight sides lie up to 0.34 mm inside the circle.
      expect(Math.hypot(x - ring.x, Math.hypot(y, z) - ring.radius - ring.wobble * wave)).toBeLessThan(5e-4);
      expect(swirlRate[p] / ring.swirlRate).toBeCloseTo(1, 1);
    });
  });
});

it.each(['vibrating', 'streamSurface', 'axisymmetric'])(
  'a 2D flow is refused, and nothing written: %s',
  async (kind) => {
    const out = join(newFolder(), 'export');
    await expect(withCores((await stored(kind)).path, { out })).rejects.toThrow(/--vortex-cores: this flow is 2D/);
    expect(existsSync(out)).toBe(false);
  },
);

it('other formats refuse the flag', () =>
  expect(withCores(paths.ring, { format: 'cgns' })).rejects.toThrow(/--vortex-cores has no effect on cgns/));
