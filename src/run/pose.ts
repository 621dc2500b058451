/** From a case and its grids to the problem that the solver threads are given. */
import type { Case } from '../case/case.ts';
import { radiansPerDegree } from '../case/motions.ts';
import { faceSides, planeSide } from '../flow/modes.ts';
import { assignOwners } from '../flow/owners.ts';
import type { Grid, Problem, Side } from '../flow/problem.ts';
import type { Flow, Gas } from '../physics/gas.ts';
import { scaled } from '../physics/vector.ts';
import type { Spectrum } from './spectrum.ts';
import { unitsOf } from './units.ts';

export function gasOf({ settings, rows }: Case): Gas {
  return { gamma: settings.gas.gamma, dimension: rows[0].passage.dual.mesh.dimension };
}

/** What is prescribed at the boundaries. */
export function conditionsOf(loaded: Case): Pick<Problem, 'gas' | 'inflow' | 'outletPressure' | 'freestream'> {
  const { inlet, outlet, freestream } = loaded.settings;
  const units = unitsOf(loaded.settings);
  const gas = gasOf(loaded);
  const direction = (degrees: number): number[] => [
    Math.cos(degrees * radiansPerDegree),
    Math.sin(degrees * radiansPerDegree),
  ];
  const stream = (mach: number, incidence: number): Flow => ({
    density: 1,
    velocity: scaled(mach * Math.sqrt(gas.gamma), direction(incidence)),
    pressure: 1,
    scalars: [],
  });
  return {
    gas,
    inflow: inlet && {
      total: {
        pressure: inlet.totalPressure / units.pressure,
        temperature: inlet.totalTemperature / units.temperature,
      },
      direction: direction(180 - inlet.flowAngle),
      scalars: [],
    },
    outletPressure: outlet && outlet.staticPressure / units.pressure,
    freestream: freestream && stream(freestream.mach, freestream.incidence),
  };
}

function sidesOf(loaded: Case, spectrum: Spectrum, grid: Grid, row: number): Side[] {
  const { planes } = loaded.rows[row].passage;
  const { dimension } = gasOf(loaded);
  const ends = (['inlet', 'outlet'] as const)
    .filter((role) => loaded.settings[role]?.nonReflecting)
    .flatMap((role) => {
      if (role in planes) return [planeSide(grid, dimension, row, role, spectrum.kinematics[row].pitch)];
      return spectrum.harmonics[row].length > 1 ? faceSides(grid, row, role) : [];
    });
  const between = (['upstream', 'downstream'] as const).filter((role) => role in planes);
  return [...ends, ...between.map((role) => planeSide(grid, dimension, row, role, grid.periodicity!.pitch))];
}

/** Below this many values a thread waits for the others longer than it works. */
const leastShare = 600;

export function pose(loaded: Case, spectrum: Spectrum, grids: readonly Grid[], threads: number): Problem {
  const { flux, k2 = 0.5, k4 = 0.02 } = loaded.settings.numerics;
  const conditions = conditionsOf(loaded);
  const nodes = grids.reduce((sum, grid) => sum + grid.master.length, 0);
  const instants = 2 * spectrum.harmonics[0].length - 1;
  const ranks = Math.max(1, Math.min(threads, Math.floor((nodes * Math.min(instants, 4)) / leastShare)));
  const owners = assignOwners(grids, conditions.gas.dimension, ranks);
  return {
    ...conditions,
    flux: flux === 'roe' ? { name: flux } : { name: flux, k2, k4 },
    ranks,
    rows: grids.map((grid, r) => ({
      grid,
      kinematics: spectrum.kinematics[r],
      harmonics: spectrum.harmonics[r],
      owner: owners[r],
    })),
    sides: grids.flatMap((grid, r) => sidesOf(loaded, spectrum, grid, r)),
    gusts: spectrum.gusts,
  };
}
