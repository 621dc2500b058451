/**
 * The algebraic transition model of Bas and Cakmakcioglu that Djeddi (2018) uses, for Spalart-Allmaras. Its second
 * term is that of the 2020 revision, SA-BCM, which needs neither a Reynolds number nor a frame.
 */
import type { TurbulencePoint } from './model.ts';

/** Rises from 0 as sqrt(x) does, but with a finite slope, for Newton's method. */
function softRoot(x: number): number {
  return Math.sqrt(Math.max(x, 0) + 0.01) - 0.1;
}

/** `intensity` is that of the flow that comes in, as a fraction. */
export function algebraicIntermittency(point: TurbulencePoint, eddyViscosity: number, intensity: number): number {
  const critical = 803.73 * (100 * intensity + 0.6067) ** -1.027;
  const momentumReynolds = (point.flow.density * point.vorticity * point.distance ** 2) / (2.193 * point.viscosity);
  const onset = softRoot((momentumReynolds - critical) / (0.002 * critical));
  return 1 - Math.exp(-onset - softRoot(eddyViscosity / (0.02 * point.viscosity)));
}
