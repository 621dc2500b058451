import { describe, expect, it } from 'vitest';
import { loadCase } from '../../src/index.ts';
import { boundaryAlong, planeMesh } from '../../src/mesher/assemble.ts';
import { waveDrag } from '../../validation/layers/characteristics.ts';
import { meshAroundNose } from '../../validation/layers/ogives.ts';
import { type CaseKeys, inlet, solved, writeCase } from '../support/cases.ts';
import { listOf } from '../support/numbers.ts';

const flow = { method: 'steady', inlet, outlet: { massFlow: 16 }, numerics: { tolerance: 1e-5 } };
const shape = { camber: { inletAngle: -54, exitAngle: -34 }, thickness: 0.07 };
const rotor = { blades: 30, resolution: 0.25, inletLength: 0.04, outletLength: 0.04 };
const turning = { ...rotor, rpm: (190 / 0.25) * (30 / Math.PI) };
const streamSurface = [
  [-0.1, 0.25, 0.06],
  [0.2, 0.25, 0.06],
];
const onSurface = { ...flow, streamSurface, rows: [{ ...turning, section: shape, chord: 0.065 }] };
const geometry = {
  hub: [
    [-0.1, 0.22],
    [0.2, 0.22],
  ],
  casing: [
    [-0.1, 0.28],
    [0.2, 0.28],
  ],
  z: 0,
  sections: [{ span: 0.5, chord: 0.065, ...shape }],
};

it('a cylindrical stream surface, given by a table or cut from a geometry, is a linear cascade', async () => {
  const rows = [{ ...rotor, speed: 190, pitch: (2 * Math.PI * 0.25) / 30, section: shape, chord: 0.065 }];
  const { summary: plane } = await solved({ ...flow, outlet: { massFlow: 16 / 0.06 }, rows });
  for (const keys of [onSurface, { ...flow, span: 0.5, rows: [{ ...turning, geometry, tipGap: 0.001 }] }]) {
    const { summary } = await solved(keys);
    const [{ loads, massFlowIn, reference }, flat] = [summary.rows[0], plane.rows[0].loads];
    const ratios = [
      massFlowIn! / 16,
      summary.performance!.power / (0.06 * plane.performance!.power),
      loads.torque[0][0] / (0.06 * 0.25 * flat.forceY[0][0]),
      loads.forceZ![0][0] / (0.06 * flat.forceX[0][0]),
      Math.abs(loads.cl[0][0] / flat.cl[0][0]),
      reference.area / (0.06 * 0.065),
    ];
    for (const ratio of ratios) expect(Math.abs(ratio - 1)).toBeLessThan(0.02);
  }
});

describe('axisymmetric flow', () => {
  const cone = (x: number) => x * Math.tan(Math.PI / 9);
  const body = { mesh: meshAroundNose(cone, 1), boundaries: { axis: 'symmetry', body: 'blade', far: 'farfield' } };
  const supersonic = { method: 'steady', axisymmetric: true, freestream: { mach: 2 }, rows: [body] };

  it('gives the pressure on a cone of 20 degrees at Mach 2', async () => {
    // From the equation of Taylor and Maccoll.
    const exact = 0.3255;
    expect(waveDrag(cone, 3, 2) / exact).toBeCloseTo(1, 2);
    const { loads } = (await solved(supersonic)).summary.rows[0];
    expect(Math.abs(loads.cd[0][0] / exact - 1)).toBeLessThan(0.01);
    expect(loads.forceX[0][0] / (loads.cd[0][0] * 2.8 * 101325 * Math.PI * cone(3.4) ** 2)).toBeCloseTo(1, 2);
    expect(loads.forceY).toEqual([[0, 0]]);
  });

  it("gives Poiseuille's flow through a pipe", async () => {
    const node = (i: number, j: number) => 13 * i + j;
    const mesh = planeMesh(
      listOf(21 * 13, (k) => [Math.floor(k / 13) / 20, (0.01 * (k % 13)) / 12]),
      listOf(240, (k) => node(Math.floor(k / 12), k % 12)).map((n) => [n, n + 13, n + 14, n + 1]),
      [
        boundaryAlong(
          'axis',
          listOf(21, (i) => node(i, 0)),
        ),
        boundaryAlong(
          'pipe',
          listOf(21, (i) => node(i, 12)),
        ),
        boundaryAlong(
          'in',
          listOf(13, (j) => node(0, j)),
        ),
        boundaryAlong(
          'out',
          listOf(13, (j) => node(20, j)),
        ),
      ],
    );
    const { summary } = await solved({
      model: 'laminar',
      method: 'steady',
      axisymmetric: true,
      gas: { viscosity: 0.005 },
      inlet: { ...inlet, nonReflecting: false },
      outlet: { staticPressure: 100325, nonReflecting: false },
      rows: [{ mesh, boundaries: { axis: 'symmetry', pipe: 'blade', in: 'inlet', out: 'outlet' } }],
    });
    // The mean speed is 2.5 m/s, so under 1% of the 1000 Pa goes into getting it.
    const massFlow = (1.219 * Math.PI * 0.01 ** 4 * 1000) / (8 * 0.005);
    expect(Math.abs(summary.rows[0].massFlowOut! / massFlow - 1)).toBeLessThan(0.03);
  });

  it.each<[CaseKeys, RegExp]>([
    [{ ...supersonic, rows: [{ section: 'naca0012', resolution: 0.25 }] }, /below the axis/],
    [{ ...supersonic, rows: [{ ...body, boundaries: { ...body.boundaries, axis: 'wall' } }] }, /runs along the axis/],
    [{ ...supersonic, freestream: { mach: 2, incidence: 3 } }, /runs along x/],
    [{ ...supersonic, span: 0 }, /does not go with `span`/],
  ])('refuses a case that is not (%#)', (keys, message) => expect(() => loadCase(writeCase(keys))).toThrow(message));
});

it.each<[object, RegExp]>([
  [
    {
      streamSurface: [
        [0, 0.25, 0.06],
        [0.2, 0.25, 0.06],
      ],
    },
    /Make the table longer/,
  ],
  [
    {
      streamSurface: [
        [-0.1, 0.25, 0.06],
        [0.2, 0.75, 0.06],
      ],
    },
    /at least as much as the radius changes/,
  ],
  [{ rows: [{ section: 'naca0012' }] }, /needs `blades`/],
  [{ streamSurface: undefined, span: 0.5 }, /cuts rows that have a `geometry`/],
])('refuses a stream surface with %j', (keys, message) =>
  expect(() => loadCase(writeCase({ ...onSurface, ...keys }))).toThrow(message),
);
