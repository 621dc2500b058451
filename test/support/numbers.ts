import { expect } from 'vitest';

export type Random = (low?: number, high?: number) => number;

/** The minimal standard generator of Park and Miller (1988). */
export function seeded(seed: number): Random {
  let state = 123_457 * seed;
  return (low = -1, high = 1) => low + ((high - low) * (state = (state * 48_271) % 2_147_483_647)) / 2_147_483_647;
}

export function listOf<T>(length: number, make: (i: number) => T): T[] {
  return Array.from({ length }, (_, i) => make(i));
}

export function largest(values: ArrayLike<number>): number {
  return Array.from(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

export function largestGap(a: ArrayLike<number>, b: ArrayLike<number>): number {
  expect(a.length).toBe(b.length);
  expect(a.length).toBeGreaterThan(0);
  return largest(Array.from(a, (value, i) => value - b[i]));
}

/** As a fraction of the largest expected value. */
export function relativeGap(found: ArrayLike<number>, expected: ArrayLike<number>): number {
  return largestGap(found, expected) / largest(expected);
}

/** How far one complex amplitude lies from another: in size as a fraction, and in phase in degrees. */
export function polarGap([a, b]: readonly number[], [c, d]: readonly number[]) {
  return {
    size: Math.abs(Math.hypot(a, b) / Math.hypot(c, d) - 1),
    degrees: Math.abs((Math.atan2(b * c - a * d, a * c + b * d) * 180) / Math.PI),
  };
}

export function fromPolar(size: number, degrees: number) {
  return [Math.cos, Math.sin].map((wave) => size * wave((degrees * Math.PI) / 180));
}
