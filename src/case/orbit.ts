import { dot, type Vector } from '../physics/vector.ts';

/** With a complex displacement a point runs round an ellipse, and this is its longer half-axis. */
export function orbitRadius(re: Vector, im: Vector): number {
  const [a, b] = [dot(re, re) / 2, dot(im, im) / 2];
  return Math.sqrt(a + b + Math.hypot(a - b, dot(re, im)));
}
