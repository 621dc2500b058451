/**
 * The benchmarks. `args` follow `phaselag`, from the root of the project. A case that `needs` a file from outside the
 * project gets its path for FILE. Targets are for two cores: seconds, megabytes and evaluations, each at most.
 * A `long` one runs only when it is named.
 */
export const cases = [
  { name: 'help', title: '`--help`', args: ['--help'], targets: { seconds: 0.2 } },
  {
    name: 'radial-stage',
    title: 'Radial stage, 3 harmonics',
    args: ['run', 'stages/radial-stage.yaml'],
    targets: { seconds: 8, megabytes: 400 },
  },
  {
    name: 'ct5',
    title: 'AGARD CT5, 7 harmonics',
    needs: 'naca0012_inv.su2',
    args: ['run', 'stages/agard-ct5.yaml'],
    set: {
      'rows.0.section': null,
      'rows.0.mesh': 'FILE',
      'rows.0.boundaries': { airfoil: 'blade', farfield: 'farfield' },
    },
    targets: { seconds: 12, megabytes: 500, evaluations: 250 },
  },
  {
    name: 'flutter',
    title: 'Standard Configuration 10, 24 angles',
    args: ['flutter', 'stages/standard-configuration-10.yaml'],
    set: { 'rows.0.resolution': 1.55, 'flutter.mistuning': null },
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
  },
  {
    name: 'turbine-stage',
    title: 'Turbulent turbine stage, 3 harmonics',
    args: ['run', 'stages/turbine-stage.yaml'],
    set: { harmonics: 3, 'rows.0.resolution': 0.82, 'rows.1.resolution': 0.82 },
    targets: { seconds: 90, megabytes: 1500 },
  },
  {
    name: 'rotor37-coarse',
    title: 'Rotor 37, steady, 25,000 nodes',
    long: true,
    args: ['run', 'stages/rotor37.yaml'],
    set: { 'rows.0.resolution': 0.35 },
    targets: {},
  },
  {
    name: 'rotor37',
    title: 'Rotor 37, steady, 250,000 nodes',
    long: true,
    args: ['run', 'stages/rotor37.yaml'],
    set: { 'rows.0.resolution': 1.4 },
    targets: { seconds: 600 },
  },
  {
    name: 'stage-3d',
    title: 'Turbulent stage in 3D, 200,000 nodes, 3 harmonics',
    long: true,
    args: ['run', 'bench/compressor-stage-3d.yaml'],
    // 4 kB for each node and each of 8 instants.
    targets: { seconds: 1800, megabytes: 6400 },
  },
];
