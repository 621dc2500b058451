/** The blades' loads and the mass flow while a solve is under way, summed over the ranks. In solver units. */
import { rotationMatrix, transformed } from '../mesh/periodicity.ts';
import { sumOverRanks } from '../parallel/communicator.ts';
import { product } from '../physics/complex.ts';
import { cross } from '../physics/vector.ts';
import { analyse, phasor } from '../spectral/basis.ts';
import type { Domain } from './domain.ts';
import type { Probes } from './probes.ts';

/** By wall face of a row's grid. */
export interface BladeFaces {
  /** How many pitches on from blade 0 the face lies. Not a number where it belongs to no blade. */
  shifts: Float64Array;
  /** From the middle of blade 0 to the face, in lengths of the blade. */
  levers: Float64Array;
}

export interface RowLoads {
  /** For each harmonic: the force and then the moment over the blade's length, each as three of [re, im]. */
  harmonics: number[][];
  /** The sum of the sizes of the faces' mean forces, against which a load may be nothing. */
  gross: number;
}

export interface LoadReading {
  /** A row without a blade has no harmonics. */
  rows: RowLoads[];
  /** Through the last row's outlet. */
  massFlow: number;
}

const loadValues = 12;

function rowLoads(domain: Domain, probes: Probes, row: number, blade: BladeFaces): RowLoads {
  const { dimension } = domain.gas;
  const { rows, items } = domain.partition.walls;
  const basis = domain.clock.bases[row];
  const count = basis.harmonics.length;
  const { values, stride, lanes } = probes.walls;
  const sums = new Float64Array(loadValues * count + 1);
  const amplitudes = new Float64Array(2 * dimension * count);
  items.forEach((face, i) => {
    const shift = rows[i] === row ? blade.shifts[face] : NaN;
    if (Number.isNaN(shift)) return;
    analyse(basis, values.subarray(i * stride, i * stride + dimension * lanes), amplitudes.fill(0));
    const turn = rotationMatrix(domain.problem.rows[row].grid.periodicity, dimension, -shift);
    const lever = [...blade.levers.subarray(face * dimension, (face + 1) * dimension)];
    basis.harmonics.forEach(({ phase }, h) => {
      const lagged = lever.map((_, d) =>
        product(phasor(-shift * phase), [amplitudes[2 * (d * count + h)], amplitudes[2 * (d * count + h) + 1]]),
      );
      for (const part of [0, 1]) {
        const force = transformed(
          turn,
          lagged.map((amplitude) => amplitude[part]),
        );
        force.forEach((value, d) => (sums[loadValues * h + 2 * d + part] += value));
        cross(lever, force).forEach((value, d) => (sums[loadValues * h + 6 + 2 * d + part] += value));
        if (h === 0) sums[loadValues * count] += Math.hypot(...force);
      }
    });
  });
  sumOverRanks(domain.communicator, sums);
  return {
    harmonics: basis.harmonics.map((_, h) => [...sums.subarray(loadValues * h, loadValues * (h + 1))]),
    gross: sums[loadValues * count],
  };
}

function outletFlow({ partition, variables, communicator }: Domain, probes: Probes): number {
  const { values, stride, lanes } = probes.open;
  const sum = new Float64Array(1);
  for (let face = partition.openRanges.outlet[0]; face < partition.openRanges.outlet[1]; face++)
    for (let lane = 0; lane < lanes; lane++) sum[0] += values[face * stride + variables * lanes + lane] / lanes;
  return sumOverRanks(communicator, sum)[0];
}

/** As of the last evaluation of the residual. */
export function readLoads(domain: Domain, probes: Probes, blades: readonly (BladeFaces | undefined)[]): LoadReading {
  probes.evaluate();
  return {
    rows: blades.map((blade, row) => (blade ? rowLoads(domain, probes, row, blade) : { harmonics: [], gross: 0 })),
    massFlow: outletFlow(domain, probes),
  };
}
