import type { Field } from '../kernel/machine.ts';
import type { Harmonic } from '../spectral/harmonics.ts';

/** An approximate inverse of (pseudo-time + time derivative + Jacobian). It must be linear and fixed between `factor`s. */
export interface Preconditioner {
  readonly input: Field;
  readonly output: Field;
  /** Over a CFL number, these are the pseudo-time term. They are time means, as of the last `factor`. */
  readonly radii: Field;
  /** Brings it up to date with the state. */
  factor(cfl: number): void;
  /** From `input`, which is spoilt, to `output`. */
  apply(): void;
}

/** A term of the equations that is about a node's coefficient times a harmonic's share times that harmonic. */
export interface HarmonicDamping {
  coefficients: Field;
  share: (harmonic: Harmonic) => number;
  /** Brings the coefficients up to date with the state. */
  update(): void;
}

export interface FactorSettings {
  /** The level of fill in the factors on harmonics. */
  fill: number;
  /** The factors on harmonics, and those on instants, keep at least the pseudo-time term of these, to stay stable. */
  harmonicCfl: number;
  instantCfl: number;
  /** Whether the factors on harmonics keep 16 bits a number, not 32. */
  halved: boolean;
}
