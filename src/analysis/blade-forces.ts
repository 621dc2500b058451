/** What the flow does to blade 0, face by face and harmonic by harmonic. In SI units. */
import type { Case } from '../case/case.ts';
import { onBladeZero } from '../mesh/blade.ts';
import type { BladeMotion } from '../mesh/deformation.ts';
import { rotationMatrix, transformed } from '../mesh/periodicity.ts';
import { product, times, type Complex } from '../physics/complex.ts';
import { combination, dot, scaled, type Vector } from '../physics/vector.ts';
import type { JobResult } from '../run/solver-pool.ts';
import { unitsOf } from '../case/units.ts';
import { phasor } from '../spectral/basis.ts';
import type { Harmonic } from '../spectral/harmonics.ts';

/** One harmonic on all faces. A force is its real part, then its imaginary part. */
export interface SurfaceHarmonic {
  pressure: Complex[];
  force: [re: number[], im: number[]][];
  /** In viscous flow. y+ means something in the mean only. */
  friction?: { shear: [re: number[], im: number[]]; heatFlux: Complex; yPlus: number }[];
}

export interface BladeForces {
  nodes: number[];
  /** On blade 0 at rest. */
  positions: number[][];
  /** Time means that point into the blade, each as long as its face's area. */
  normals: number[][];
  harmonics: SurfaceHarmonic[];
}

/** `harmonics` are those that the result's fields hold. Faces of a neighbouring blade are lagged back to blade 0. */
export function bladeForces(loaded: Case, result: JobResult, r: number, harmonics: readonly Harmonic[]): BladeForces {
  const { blade, passage, breadth } = loaded.rows[r];
  const { dual, periodicity } = passage;
  const { dimension } = dual.mesh;
  const { wallNodes, wallBoundaries, geometry } = result.problem.rows[r].grid;
  const { walls } = result.fields[r];
  const components = walls.length / (2 * harmonics.length * wallNodes.length);
  const unit = unitsOf(loaded.settings).pressure;
  const faces = [...wallNodes.keys()]
    .filter((face) => blade?.boundaries.includes(wallBoundaries[face]))
    .map((face) => ({ face, node: wallNodes[face], shift: blade!.shifts.get(wallNodes[face])! }));

  return {
    nodes: faces.map(({ node }) => node),
    positions: faces.map(({ node, shift }) => onBladeZero(dual.mesh, periodicity, node, shift)),
    normals: faces.map(({ face, shift }) => {
      const at = face * (dimension + 1);
      const normal = [...geometry.walls.mean.subarray(at, at + dimension)];
      return transformed(rotationMatrix(periodicity, dimension, -shift), scaled(breadth, normal));
    }),
    harmonics: harmonics.map((harmonic, h) => {
      const values = faces.map(({ face, shift }) =>
        Array.from({ length: components }, (_, c) => {
          const at = 2 * ((face * components + c) * harmonics.length + h);
          return product(times(unit, phasor(-shift * harmonic.phase)), [walls[at], walls[at + 1]]);
        }),
      );
      const vectorAt = (i: number, first: number, factor = 1): [number[], number[]] => {
        const turn = rotationMatrix(periodicity, dimension, -faces[i].shift);
        const part = (p: number): number[] =>
          transformed(
            turn,
            values[i].slice(first, first + dimension).map((value) => factor * value[p]),
          );
        return [part(0), part(1)];
      };
      const friction = (face: Complex[], i: number): NonNullable<SurfaceHarmonic['friction']>[number] => ({
        shear: vectorAt(i, dimension + 1),
        heatFlux: times(unitsOf(loaded.settings).velocity, face[2 * dimension + 1]),
        yPlus: face[2 * dimension + 2][0] / unit,
      });
      return {
        pressure: values.map((face) => face[dimension]),
        force: values.map((_, i) => vectorAt(i, 0, breadth)),
        friction: passage.viscous ? values.map(friction) : undefined,
      };
    }),
  };
}

/** The sum over the faces of a linear function of each face's force. */
export function integrate(harmonic: SurfaceHarmonic, measure: (force: Vector, face: number) => number): Complex {
  const part = (p: number): number => harmonic.force.reduce((total, force, face) => total + measure(force[p], face), 0);
  return [part(0), part(1)];
}

/** One harmonic of a displacement of blade 0, at any point. */
export type Displacement = (point: Vector) => [re: number[], im: number[]];

export function displacementField(motion: BladeMotion, factors: readonly Complex[]): Displacement {
  const [re, im] = [0, 1].map((part) => factors.map((factor) => factor[part]));
  return (point) => {
    const shapes = motion.shapes.map((shape) => shape(point));
    return [combination(re, shapes), combination(im, shapes)];
  };
}

/** A complex force dotted with the conjugate of a complex displacement. */
export function projected([re, im]: readonly Vector[], [along, ahead]: readonly Vector[]): Complex {
  return [dot(re, along) + dot(im, ahead), dot(im, along) - dot(re, ahead)];
}
