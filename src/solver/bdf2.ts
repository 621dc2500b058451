/** The second-order backward difference: du/dt = (3 u[n] - 4 u[n-1] + u[n-2]) / (2 step). */
import { sum, times, type Complex } from '../physics/complex.ts';
import { phasor } from '../spectral/basis.ts';

export function bdf2Weights(step: number): [now: number, last: number, beforeLast: number] {
  return [1.5 / step, -2 / step, 0.5 / step];
}

/** What the difference multiplies exp(i frequency t) by. */
export function bdf2Rate(frequency: number, step: number): Complex {
  return sum(...bdf2Weights(step).map((weight, back) => times(weight, phasor(-frequency * step * back))));
}
