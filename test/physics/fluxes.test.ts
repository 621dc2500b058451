import { describe, expect, it } from 'vitest';
import { inletState, outletState } from '../../src/physics/boundary-states.ts';
import { eulerFlux } from '../../src/physics/euler.ts';
import { toConserved, toPrimitive, totals } from '../../src/physics/gas.ts';
import { jstFlux } from '../../src/physics/jst.ts';
import { roeFlux } from '../../src/physics/roe.ts';
import { dot, norm, scaled } from '../../src/physics/vector.ts';
import { largestGap, listOf, seeded } from '../support/numbers.ts';

describe.each([2, 3])('in %iD', (dimension) => {
  const gas = { gamma: 1.4, dimension };
  const random = seeded(dimension);
  const vector = (size = 1) => listOf(dimension, () => random(-size, size));
  const flow = () => ({ density: random(0.8, 1.2), velocity: vector(0.5), pressure: random(0.8, 1.2), scalars: [] });
  const trials = listOf(30, () => ({ a: flow(), b: flow(), face: { normal: vector(), gridFlux: random(-0.1, 0.1) } }));

  it('both fluxes are the Euler flux between equal states', () => {
    for (const { a, face } of trials) {
      const node = { conserved: toConserved(gas, a), laplacian: listOf(dimension + 3, () => 0), neighbours: 4 };
      const central = jstFlux(gas, { k2: 0.5, k4: 0.02 }, node, node, face, { valence: 1.5, stretching: 2 });
      for (const flux of [central, roeFlux(gas, a, a, face)])
        expect(largestGap(flux, eulerFlux(gas, a, face))).toBeLessThan(1e-14);
    }
  });

  it("Roe's flux changes sign with the face", () => {
    for (const { a, b, face } of trials) {
      const back = roeFlux(gas, b, a, { normal: scaled(-1, face.normal), gridFlux: -face.gridFlux });
      expect(largestGap(roeFlux(gas, a, b, face), scaled(-1, back))).toBeLessThan(1e-14);
    }
  });

  it("Roe's flux is that of the upstream state when all waves cross one way", () => {
    for (const { a, b, face } of trials) {
      const swept = { ...face, gridFlux: -3 * norm(face.normal) };
      expect(largestGap(roeFlux(gas, a, b, swept), eulerFlux(gas, a, swept))).toBeLessThan(1e-13);
    }
  });

  it('an inlet holds the totals and the direction, and keeps a state that has them', () => {
    const direction = [-0.8, 0.6, 0].slice(0, dimension);
    const inflow = { total: { pressure: 1.5, temperature: 1.1 }, direction, scalars: [] };
    for (const { a } of trials) {
      const outside = inletState(gas, a, inflow);
      expect(largestGap(Object.values(totals(gas, outside)), [1.5, 1.1])).toBeLessThan(1e-13);
      expect(dot(outside.velocity, direction)).toBeCloseTo(norm(outside.velocity), 13);
      expect(largestGap(toPrimitive(inletState(gas, outside, inflow)), toPrimitive(outside))).toBeLessThan(1e-12);
    }
  });

  it('an outlet holds the pressure, and keeps the entropy and the invariant that leave', () => {
    const leaving = ({ pressure, density, velocity }) => [
      pressure / density ** 1.4,
      velocity[0] + 5 * Math.sqrt((1.4 * pressure) / density),
    ];
    for (const { a } of trials) {
      const outside = outletState(gas, a, 0.9);
      expect(largestGap([outside.pressure, ...leaving(outside)], [0.9, ...leaving(a)])).toBeLessThan(1e-13);
    }
  });
});
