/**
 * The benchmarks. `args` follow `phaselag`, from the root of the project. A case that `needs` a file from outside the
 * project gets its path for FILE. Targets are for two cores: seconds, megabytes and evaluations, each at most; and under
 * `su2`, how many times faster each back end should be. A `long` case runs only when it is named. `warmUp` makes the run
 * that builds the kernels a short one.
 */
import { routes } from './su2/routes.js';

/** Where SU2 marches in time, its own error is far above what this leaves. */
const marchingAccuracy = { 'numerics.tolerance': 1e-5 };
/** The examples stop on their loads. These cases count the work of a whole solve. */
const fully = { 'numerics.tolerance': 1e-8 };
const briefly = { 'numerics.tolerance': 0.1 };

const turbineKeys = { ...fully, harmonics: 3, 'rows.0.resolution': 0.82, 'rows.1.resolution': 0.82 };
const radialStage = ['run', 'stages/radial-stage.yaml'];
const ct5 = {
  needs: 'naca0012_inv.su2',
  args: ['run', 'stages/agard-ct5.yaml'],
  set: {
    ...fully,
    'rows.0.section': null,
    'rows.0.mesh': 'FILE',
    'rows.0.boundaries': { airfoil: 'blade', farfield: 'farfield' },
  },
};
const wideStage = {
  long: true,
  args: ['run', 'stages/cascade-stage.yaml'],
  set: { ...fully, harmonics: 3, 'rows.0.resolution': 3, 'rows.1.resolution': 3 },
  warmUp: briefly,
};

function rotor37(resolution) {
  return {
    args: ['run', 'stages/rotor37.yaml'],
    set: { ...fully, 'rows.0.resolution': resolution },
    warmUp: { ...briefly, 'rows.0.resolution': 0.35 },
  };
}

export const cases = [
  { name: 'help', title: '`--help`', args: ['--help'], targets: { seconds: 0.2 } },
  {
    name: 'radial-stage',
    title: 'Radial stage, 3 harmonics',
    args: radialStage,
    set: fully,
    targets: { seconds: 8, megabytes: 400 },
  },
  {
    name: 'radial-stage-5',
    title: 'Radial stage, 5 harmonics, to 1e-5',
    args: radialStage,
    set: { harmonics: 5, 'numerics.slipWall': 'stagnating', ...marchingAccuracy },
    su2: { route: routes.radialStage, native: 100, wasm: 50 },
  },
  {
    name: 'ct5',
    title: 'AGARD CT5, 7 harmonics',
    ...ct5,
    targets: { seconds: 12, megabytes: 500, evaluations: 250 },
    judgesSweeps: true,
  },
  { name: 'ct5-3', title: 'AGARD CT5, 3 harmonics', ...ct5, set: { ...ct5.set, harmonics: 3 } },
  {
    name: 'ct5-short',
    title: 'AGARD CT5, 7 harmonics, to 1e-5',
    ...ct5,
    set: { ...ct5.set, ...marchingAccuracy },
    su2: { route: routes.ct5, native: 8, wasm: 4 },
  },
  {
    name: 'flutter',
    title: 'Standard Configuration 10, 24 angles',
    args: ['flutter', 'stages/standard-configuration-10.yaml'],
    set: { ...fully, 'rows.0.resolution': 1.55, 'flutter.mistuning': null },
    targets: { seconds: 30 },
  },
  {
    name: 'rae2822',
    title: 'RAE 2822, steady and turbulent',
    needs: 'rae2822_turb.su2',
    args: ['run', 'validation/rae2822/aerofoil.yaml'],
    set: {
      freestream: { mach: 0.729, incidence: 2.31, reynolds: 6.5e6 },
      'rows.0.section': null,
      'rows.0.trip': null,
      'rows.0.mesh': 'FILE',
      'rows.0.boundaries': { AIRFOIL: 'blade', FARFIELD: 'farfield' },
    },
    targets: { seconds: 15 },
    su2: { route: routes.rae2822, native: 5, wasm: 3 },
  },
  {
    name: 'turbine-stage',
    title: 'Turbulent turbine stage, 3 harmonics',
    args: ['run', 'stages/turbine-stage.yaml'],
    set: turbineKeys,
    warmUp: briefly,
    targets: { seconds: 90, megabytes: 1500 },
    judgesSweeps: true,
  },
  {
    name: 'turbine-gradient',
    title: 'The same, with a gradient by the shapes of both rows',
    args: ['gradient', 'stages/turbine-stage.yaml'],
    set: { ...turbineKeys, 'design.objective': { quantity: 'force', row: 'rotor', harmonic: 1 } },
    warmUp: { ...briefly, 'design.adjointTolerance': 0.5 },
  },
  { name: 'rotor37-coarse', title: 'Rotor 37, steady, 25,000 nodes', ...rotor37(0.35) },
  { name: 'two-threads', title: 'Inviscid stage, 50,000 nodes, 2 threads', ...wideStage, threads: 2 },
  { name: 'one-thread', title: 'Inviscid stage, 50,000 nodes, 1 thread', ...wideStage, threads: 1 },
  { name: 'rotor37', title: 'Rotor 37, steady, 250,000 nodes', long: true, ...rotor37(1.4), targets: { seconds: 600 } },
  {
    name: 'stage-3d',
    title: 'Turbulent stage in 3D, 200,000 nodes, 3 harmonics',
    long: true,
    args: ['run', 'bench/compressor-stage-3d.yaml'],
    warmUp: { ...briefly, 'rows.0.resolution': 0.25, 'rows.1.resolution': 0.25 },
    // 4 kB for each node and each of 8 instants.
    targets: { seconds: 1800, megabytes: 6400, evaluations: 1200 },
  },
];

/** Of the wall time, or another `measure`, `of` one case `to` that of another, where both were run. */
export const ratios = [
  { title: 'Seven harmonics over three', of: 'ct5', to: 'ct5-3', atMost: 2.5 },
  { title: 'One thread over two, on 50,000 nodes', of: 'one-thread', to: 'two-threads', atLeast: 1.7 },
  { title: 'Flow and gradient over the flow alone', of: 'turbine-gradient', to: 'turbine-stage', atMost: 2.5 },
  { title: 'The same, in peak memory', of: 'turbine-gradient', to: 'turbine-stage', measure: 'megabytes', atMost: 2 },
  { title: 'Ten times the nodes', of: 'rotor37', to: 'rotor37-coarse', atMost: 20 },
];
