import type { Mesh } from '../../src/mesh/mesh.ts';
import { times, type Complex } from '../../src/physics/complex.ts';
import { uniformFlow } from '../air.ts';
import { structuredMesh, withMeshFile } from '../grids.ts';
import { largest, percentApart, polar, steps } from '../measures.ts';
import { referenceTable, type Overrides, type ValidationCase } from '../trial.ts';
import { linearTheory } from './theory.ts';

const stagger = 45;
const amplitude = 1e-3;
export const hMeshPhases = [-120, 60, 180];

/** Sheared along the plates, and fine at their edges. At `fineness` 1 it has 100 cells along a plate and 48 across. */
export function plateHMesh(fineness: number): Mesh {
  const fractions = (cells: number): number[] => steps(0, 1, Math.round(cells * fineness));
  const atBothEnds = (s: number): number => 0.15 * s + 0.85 * Math.sin((Math.PI * s) / 2) ** 2;
  const beyond = fractions(36)
    .slice(1)
    .map((s) => s ** 1.6);
  const along = [
    ...beyond.map((s) => -s).toReversed(),
    ...fractions(100).map(atBothEnds),
    ...beyond.map((s) => 1 + 1.3 * s),
  ];
  const side = (name: string) => (u: number) => (u > 0 && u < 1 ? 'plates' : name);
  const names = { left: 'inflow', right: 'outflow', bottom: side('lower'), top: side('upper') };
  return structuredMesh(along, fractions(48).map(atBothEnds), names, (u, v) => {
    const [x, y] = polar(u, stagger);
    return [x, y + v];
  });
}

/** The keys of plates that pitch on the mesh in the file `mesh`. */
export function pitchingPlates(mesh: string): Overrides {
  const axis = polar(0.5, stagger);
  const boundaries = { inflow: 'inlet', outflow: 'outlet', plates: 'blade', lower: 'periodic', upper: 'periodic' };
  const vibration = { reducedFrequency: 0.5, pitching: { amplitude: (amplitude * 180) / Math.PI, axis } };
  return {
    ...uniformFlow(0.7, stagger).keys,
    reference: { chord: 1, momentCenter: axis },
    rows: [{ mesh, boundaries, vibration }],
  };
}

/** In per cent of each exact load: the largest of lift and moment, given at `hMeshPhases`. */
export function largestError(points: readonly { loads: Record<'cl' | 'cm', Complex[]> }[]): number {
  const columns = ['plunging', 'pitching'].flatMap((motion) =>
    ['lift re', 'lift im', 'moment re', 'moment im'].map((load) => `${motion} ${load}`),
  );
  const table = referenceTable('flat-plate-cascade/vibration-loads.csv', ['sigma', 'distance', ...columns]);
  return largest(
    points.flatMap(({ loads }, p) => {
      const exact = table.find(([sigma]) => sigma === hMeshPhases[p])!.slice(-4);
      return [loads.cl, loads.cm].map((load, i) =>
        percentApart(times(1 / amplitude, load[1]), [exact[2 * i], exact[2 * i + 1]]),
      );
    }),
  );
}

export const platesOnHMeshes: ValidationCase = {
  name: 'flat-plate-h-mesh',
  title: 'Flat plates pitching on sheared H-meshes, with every flux',
  reference: 'Lift and moment of unloaded flat plates at Mach 0.7, stagger 45 degrees, pitch/chord 1 and k = 0.5.',
  source: linearTheory,
  notes: 'An error is the largest of lift and moment at three phase angles, each as a fraction of its exact value.',
  async run(trial) {
    const finenesses = [0.5, 1, 2];
    const series = [];
    for (const [colour, flux] of ['roe', 'matrix', 'jst'].entries()) {
      const errors: number[] = [];
      for (const fineness of finenesses) {
        const { points } = await withMeshFile(plateHMesh(fineness), (mesh) =>
          trial.flutter('flat-plate-cascade/plates.yaml', hMeshPhases, { ...pitchingPlates(mesh), numerics: { flux } }),
        );
        errors.push(largestError(points));
      }
      trial.atMost(`${flux}: error with 100 cells along the plate`, errors[1], 3, '%');
      trial.atMost(`${flux}: that over the error with 50`, errors[1] / errors[0], 1);
      trial.atMost(`${flux}: the error with 200 over that`, errors[2] / errors[1], 1);
      series.push({
        name: flux,
        colour,
        points: errors.map((error, i): [number, number] => [100 * finenesses[i], error]),
      });
    }
    trial.plot({ x: { label: 'Cells along the plate' }, y: { label: 'Largest error', unit: '%' }, series });
  },
};
