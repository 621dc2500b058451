/**
 * A viscosity in time (Huang and Ekici 2014) for the layer that wall functions bridge. Where that layer separates at
 * some instants and not at others, a truncated series rings, and the ringing grows until it draws a vacuum.
 */
import type { Gas } from './gas.ts';
import type { TurbulenceScales } from './turbulence/model.ts';
import { dot, type Vector } from './vector.ts';

/** Of the rate at which sound crosses a cell. */
const strength = 0.1;
/** It sets in as the highest harmonics of density and momentum reach this fraction of the density, in solver units. */
const onset = 0.05;
/** It fades beyond this Reynolds number on the wall distance, which is a y+ of a few hundred. */
const reach = 8000;

/** How much a harmonic of this order counts as ringing. The mean and the first never do. */
export function ringingShare(order: number, highest: number): number {
  return highest > 1 ? Math.min(1, Math.max(0, order - 1) / (highest - 1)) ** 2 : 0;
}

/** What multiplies `ringing`, for each unit of the cell's surface. It is of fourth order in the ringing. */
export function ringingDamping(
  gas: Gas,
  scales: TurbulenceScales,
  conserved: Vector,
  ringing: Vector,
  distance: number,
): number {
  const carried = ringing.slice(0, gas.dimension + 1);
  const size = (dot(carried, carried) / (onset * conserved[0]) ** 2) ** 2;
  const height = (scales.speed * distance) / (reach * scales.viscosity);
  return (strength * size) / ((1 + size) * (1 + height ** 4));
}
