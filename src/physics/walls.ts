/** Conditions that take the place of some equations at a wall node. `surface` scales them to the size of the rest. */
import type { Face } from './euler.ts';
import { fromConserved, type Gas } from './gas.ts';
import { dot, minus, plus, scaled, type Vector } from './vector.ts';

/** The balance of normal momentum gives way to tangency. */
export function heldTangent(gas: Gas, equations: Vector, conserved: Vector, face: Face, surface: number): number[] {
  const inverseArea = 1 / Math.sqrt(dot(face.normal, face.normal) + 1e-60);
  const unit = scaled(inverseArea, face.normal);
  const momentum = equations.slice(1, gas.dimension + 1);
  const leak = dot(conserved.slice(1, gas.dimension + 1), unit) - conserved[0] * face.gridFlux * inverseArea;
  return equations.toSpliced(1, gas.dimension, ...plus(momentum, scaled(surface * leak - dot(momentum, unit), unit)));
}

export interface NoSlipWall {
  velocity: Vector;
  /** Zero where the wall is adiabatic. */
  temperature: number;
  scalars: Vector;
}

/** What the wall takes from a node whose `equations` it holds, beyond the pressure's force: momentum, then heat. */
export function wallReaction(gas: Gas, equations: Vector, velocity: Vector): number[] {
  const force = scaled(-1, equations.slice(1, gas.dimension + 1));
  return [...force, -equations[gas.dimension + 1] - dot(force, velocity)];
}

/** What stays of `equations` at a no-slip wall: mass, and the heat if none may enter the wall. */
export function keptAtWall(gas: Gas, equations: Vector, wall: Omit<NoSlipWall, 'scalars'>): number[] {
  const heat = wallReaction(gas, equations, wall.velocity)[gas.dimension];
  return equations.map((equation, v) =>
    v === 0 ? equation : v === gas.dimension + 1 ? (wall.temperature > 0 ? 0 : -heat) : 0,
  );
}

/** What is added to that: zero once the velocity, the temperature and the scalars are the wall's. */
export function noSlipCondition(gas: Gas, conserved: Vector, wall: NoSlipWall, surface: number): number[] {
  const [density] = conserved;
  const warmth = (fromConserved(gas, conserved).pressure - density * wall.temperature) / (gas.gamma - 1);
  return scaled(surface, [
    0,
    ...minus(conserved.slice(1, gas.dimension + 1), scaled(density, wall.velocity)),
    wall.temperature > 0 ? warmth : 0,
    ...minus(conserved.slice(gas.dimension + 2), scaled(density, wall.scalars)),
  ]);
}

export interface WallFriction {
  /** The force beyond the pressure's. */
  drag: number[];
  shear: number[];
  heatFlux: number;
  yPlus: number;
}

export interface FrictionFace {
  /** The face's part of `wallReaction`. */
  reaction: Vector;
  normal: Vector;
  area: number;
  height: number;
}

export function wallFriction(
  { reaction, normal, area, height }: FrictionFace,
  density: number,
  viscosity: number,
): WallFriction {
  const drag = reaction.slice(0, -1);
  const perArea = 1 / (area + 1e-30);
  const shear = scaled(perArea, minus(drag, scaled(dot(drag, normal) / (dot(normal, normal) + 1e-60), normal)));
  const stress = Math.sqrt(dot(shear, shear) + 1e-60);
  return {
    drag,
    shear,
    heatFlux: perArea * reaction[drag.length],
    yPlus: (height * Math.sqrt(stress * density)) / viscosity,
  };
}
