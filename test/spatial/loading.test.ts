/** What loading finds in 3D meshes, and what it refuses. */
import { describe, expect, it } from 'vitest';
import { InputError, loadCase } from '../../src/index.ts';
import { rotationMatrix, transformed } from '../../src/mesh/periodicity.ts';
import { plus } from '../../src/physics/vector.ts';
import { annular, block, mapped } from '../../validation/spatial/meshes.ts';
import { cascade, inlet, writeCase } from '../support/cases.ts';
import { largestGap, seeded } from '../support/numbers.ts';

const shape = { from: 0, to: 0.1, hub: 0.2, casing: 0.3, blades: 12 };
const passage = (change = {}) => annular(block([2, 4, 3]), { ...shape, ...change });
const load = (rows, keys = {}) => loadCase(writeCase({ inlet, outlet: { staticPressure: 90000 }, rows, ...keys }));
const periodicityOf = (mesh, keys = {}) => load([{ mesh }], keys).rows[0].passage.periodicity;

function expectRefused(action, message) {
  expect(action).toThrow(InputError);
  expect(action).toThrow(message);
}

describe('periodic faces', () => {
  it.each([1, 2, 3, 4, 5, 6])('give an axis in any direction and place: seed %i', (seed) => {
    const random = seeded(seed);
    const direction = [random(), random(), random()];
    const axis = direction.map((component) => component / Math.hypot(...direction));
    const turn = rotationMatrix({ kind: 'annular', pitch: random(0, 6), axis, centre: [0, 0, 0] }, 3, 1);
    const shift = [random(), random(), random()];
    const blades = [5, 12, 17, 40, 90, 200][seed - 1];
    const found = periodicityOf(mapped(passage({ blades }), (point) => plus(transformed(turn, point), shift)));
    const expected = transformed(turn, [1, 0, 0]);
    expect(found.pitch).toBeCloseTo((2 * Math.PI) / blades, 12);
    expect(largestGap(found.axis, expected)).toBeLessThan(1e-8);
    const along = shift.reduce((sum, x, d) => sum + x * expected[d], 0);
    expect(
      largestGap(
        found.centre,
        shift.map((x, d) => x - along * expected[d]),
      ),
    ).toBeLessThan(1e-8);
  });

  it('a coordinate axis points its own way against the flow, unless `axis` turns it', () => {
    const backwards = mapped(passage(), ([x, y, z]) => [-x, -y, z]);
    expect(periodicityOf(backwards).axis).toEqual([1, 0, 0]);
    expect(periodicityOf(backwards, { axis: [-1, 0.2, 0] }).axis).toEqual([-1, 0, 0]);
  });

  it('a shift along y makes a linear cascade', () =>
    expect(periodicityOf(block([2, 3, 2]))).toMatchObject({ kind: 'linear', pitch: expect.closeTo(1, 12) }));

  it.each([
    ['a pitch that does not fill the circle', passage({ blades: 12.4 })],
    [
      'sides whose nodes differ',
      annular(
        mapped(block([2, 4, 3]), ([x, y, z]) => [x, y, z ** (1 + y)]),
        shape,
      ),
    ],
    ['a shift that is not along y', mapped(block([2, 3, 2]), ([x, y, z]) => [x, -z, y])],
  ])('%s is refused', (_, mesh) =>
    expectRefused(() => periodicityOf(mesh), /row0\.su2: the periodic faces do not match/),
  );

  it('a wrong count of blades is refused', () =>
    expectRefused(() => load([{ mesh: passage(), blades: 13 }]), /Set blades to 12/));

  it.each([
    ['has no length', [0, 0, 0]],
    ['lies across the axis', [0, 1, 0]],
  ])('an `axis` that %s is refused', (_, axis) => expectRefused(() => periodicityOf(passage(), { axis }), /axis: /));
});

const second = (change = {}) => passage({ from: 0.1, to: 0.2, blades: 18, ...change });

it.each([
  ['apart', second({ from: 0.12 }), /this interface lies from/],
  ['of another height', second({ casing: 0.32 }), /this interface lies from/],
  ['about another axis', mapped(second(), ([x, y, z]) => [x, y + 0.002, z]), /one axis/],
  [
    'on a surface that is not one of revolution',
    mapped(second(), ([x, y, z]) => [x + 0.02 * Math.sin(18 * Math.atan2(z, y)), y, z]),
    /surface of revolution/,
  ],
  ['in 2D', cascade().rows[0].mesh, /one mesh is 2D/],
])('a second row %s does not meet the first', (_, mesh, message) =>
  expectRefused(() => load([{ mesh: passage() }, { mesh }]), message),
);

it('an inlet profile in the wrong units is refused', () => {
  const profile = [0, 1].map((span) => [span, 101.3, 288, 0]);
  expectRefused(() => load([{ mesh: passage() }], { inlet: { ...inlet, profile } }), /inlet\.profile: .* in Pa/);
});

it.each([
  ['axis', { axis: [0, 0, -1] }],
  ['pressureAt', { outlet: { staticPressure: 90000, pressureAt: 'hub' } }],
  ['profile', { inlet: { ...inlet, profile: [0, 1].map((span) => [span, 101325, 288, 0]) } }],
])('`%s` is refused in 2D', (key, keys) => expectRefused(() => load(cascade().rows, keys), new RegExp(`${key}: `)));
