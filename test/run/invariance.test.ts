/** Choices that must not change the answer. */
import { describe, expect, it } from 'vitest';
import { formatSu2 } from '../../src/formats/su2.ts';
import { annularStage, cascade, forcesOf, inlet, linearStage, solved, writeCase } from '../support/cases.ts';
import { passageMesh } from '../support/meshes.ts';
import { listOf, relativeGap } from '../support/numbers.ts';

const tolerance = 1e-12;

function expectSameLoads(found, expected, limit = 1e-6) {
  expected.rows.forEach(({ frequencies }, r) => {
    for (const part of frequencies.length > 1 ? ['mean', 'unsteady'] : ['mean'])
      expect(relativeGap(forcesOf(found, r, part), forcesOf(expected, r, part)), `${part} ${r}`).toBeLessThan(limit);
  });
}

// The disturbances are small, since the aliasing of a strong one depends on where the instants fall.
describe.each(['roe', 'jst'])('with %s, the periodic seam may lie anywhere, also between two half blades', (flux) => {
  const numerics = { flux, tolerance };
  const vibration = { frequency: 300, nodalDiameter: 2, pitching: { amplitude: 0.001, axis: [0.26, 0] } };
  const gusts = [{ kind: 'vortical', amplitude: 0.01, frequency: 500, interBladePhase: -100 }];
  const annularRow = (seam) => annularStage({}, [{ seam }]).rows[0];
  it.each([
    [
      'a vibrating annular row',
      (seam) => linearStage({ harmonics: 1, numerics, rows: [{ ...annularRow(seam), vibration }] }),
    ],
    ['a cascade in a gust', (seam) => cascade({}, { harmonics: 1, numerics, inlet: { ...inlet, gusts } }, { seam })],
    [
      'a steady annular stage',
      (seam) => annularStage({ method: 'steady', numerics }, [{ seam }, { seam: (8 - seam) % 8 }]),
    ],
  ])('in %s', async (_, caseWith) => {
    const middle = await solved(caseWith(4));
    for (const seam of [1, 0]) expectSameLoads(await solved(caseWith(seam)), middle);
  });
});

it.each([
  [
    'harmonic balance',
    annularStage(
      { numerics: { tolerance } },
      listOf(2, () => ({ cells: [24, 12] })),
    ),
  ],
  [
    'a vibrating row',
    cascade(
      { vibration: { frequency: 300, interBladePhase: 70, plunging: [0, 0.001] } },
      { numerics: { flux: 'jst', tolerance } },
      { cells: [32, 16] },
    ),
  ],
])('the number of threads does not change %s', async (_, keys) => {
  const path = writeCase(keys);
  const [one, three] = [await solved(path), await solved(path, { threads: 3 })];
  expect(three.summary.threads).toBe(3);
  expectSameLoads(three, one);
});

it('rows may be the zones of one file, in order or by number', async () => {
  const keys = linearStage({ method: 'steady' });
  const kinds = { lower: 'periodic', upper: 'periodic', blade: 'blade' };
  const boundaries = [
    { ...kinds, inflow: 'inlet', outflow: 'interface' },
    { ...kinds, inflow: 'interface', outflow: 'outlet' },
  ];
  const separate = await solved(keys);
  for (const zones of [undefined, [2, 1]]) {
    const meshes = keys.rows.map(({ mesh }) => formatSu2(mesh));
    const text = `NZONE= 2\n${(zones ? meshes.toReversed() : meshes).map((zone, z) => `IZONE= ${z + 1}\n${zone}`).join('')}`;
    const rows = keys.rows.map((row, r) => ({ ...row, mesh: 'both.su2', zone: zones?.[r], boundaries: boundaries[r] }));
    expectSameLoads(await solved(writeCase({ ...keys, rows }, { 'both.su2': text })), separate);
  }
});

it('a mode-shape file of a rigid motion gives the loads of that motion', async () => {
  const [axis, angle] = [[0.08, 0], 1e-4];
  const mesh = passageMesh({ from: 0, to: 0.2, pitch: 0.09, blade: { thickness: 0.1, rise: 0.2 } });
  const lines = [...new Set(mesh.boundaries.at(-1)!.faces.nodes)].map((node) => {
    const [x, y] = mesh.coordinates.subarray(2 * node);
    return [x, y, y - axis[1], axis[0] - x].join();
  });
  const moving = (shape) =>
    cascade(
      { mesh, vibration: { frequency: 300, interBladePhase: 70, ...shape } },
      { harmonics: 1, numerics: { tolerance } },
    );
  const files = { 'mode.csv': ['x,y,dx,dy', ...lines].join('\n') };
  const fromFile = await solved(writeCase(moving({ modeShape: 'mode.csv', modeScale: angle }), files));
  expectSameLoads(fromFile, await solved(moving({ pitching: { amplitude: (angle * 180) / Math.PI, axis } })));
});
