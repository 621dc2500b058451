/**
 * SU2 8.3 by the fastest settings that were found to reach the answer. Each route runs in an empty folder, and gives
 * its time and its loads. `loadsOf` takes the same loads from our summary; `tolerances` are fractions.
 * `baselineSeconds` were measured on two ranks of a shared AMD EPYC.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { csvParse } from 'd3-dsv';
import { annulusMesh } from './annulus.js';

const scheme = {
  NUM_METHOD_GRAD: 'GREEN_GAUSS',
  CONV_NUM_METHOD_FLOW: 'JST',
  JST_SENSOR_COEFF: [0.5, 0.02],
  TIME_DISCRE_FLOW: 'EULER_IMPLICIT',
  LINEAR_SOLVER: 'FGMRES',
  LINEAR_SOLVER_PREC: 'ILU',
  LINEAR_SOLVER_ERROR: 0.1,
  REF_LENGTH: 1,
  REF_AREA: 1,
  OUTPUT_FILES: ['RESTART'],
  OUTPUT_WRT_FREQ: 100000,
};

function marching(step, steps) {
  return {
    TIME_DOMAIN: 'YES',
    TIME_MARCHING: 'DUAL_TIME_STEPPING-2ND_ORDER',
    TIME_STEP: step,
    TIME_ITER: steps,
    MAX_TIME: 1000,
    CONV_RESIDUAL_MINVAL: -16,
  };
}

const eachStep = { HISTORY_WRT_FREQ_INNER: 0, HISTORY_WRT_FREQ_OUTER: 0, HISTORY_WRT_FREQ_TIME: 1 };

function aerofoil(mach, incidence, wall, farfield) {
  return {
    ...scheme,
    MESH_FILENAME: 'mesh.su2',
    MACH_NUMBER: mach,
    AOA: incidence,
    FREESTREAM_TEMPERATURE: 288.15,
    REF_ORIGIN_MOMENT_X: 0.25,
    REF_ORIGIN_MOMENT_Y: 0,
    REF_ORIGIN_MOMENT_Z: 0,
    MARKER_FAR: [farfield],
    MARKER_MONITORING: [wall],
    HISTORY_OUTPUT: ['ITER', 'RMS_RES', 'AERO_COEFF'],
  };
}

function writeSettings(folder, name, settings) {
  const lines = Object.entries(settings).map(
    ([key, value]) => `${key}= ${Array.isArray(value) ? `( ${value.join(', ')} )` : value}\n`,
  );
  writeFileSync(join(folder, name), lines.join(''));
}

function history(folder, name, column) {
  return csvParse(readFileSync(join(folder, name), 'utf8').replaceAll(' ', '')).map((row) => Number(row[column]));
}

/** Of the last `count` values, which fill one period. */
function harmonicSize(values, count, multiple) {
  const sums = [Math.cos, Math.sin].map((wave) =>
    values.slice(-count).reduce((sum, value, i) => sum + value * wave((2 * Math.PI * multiple * i) / count), 0),
  );
  return ((multiple ? 2 : 1) * Math.hypot(...sums)) / count;
}

const ct5 = {
  baselineSeconds: 16,
  tolerances: { 'first harmonic of cl': 0.03, 'first harmonic of cm': 0.1 },
  loadsOf: ({ rows: [{ loads }] }) => [Math.hypot(...loads.cl[1]), Math.hypot(...loads.cm[1])],
  run(solve, folder, mesh) {
    const steps = 32;
    const omega = 2 * 0.0814 * 0.755 * Math.sqrt(1.4 * 287.058 * 288.15);
    writeFileSync(join(folder, 'mesh.su2'), readFileSync(mesh));
    writeSettings(folder, 'case.cfg', {
      SOLVER: 'EULER',
      ...aerofoil(0.755, 0.016, 'airfoil', 'farfield'),
      MARKER_EULER: ['airfoil'],
      ...marching((2 * Math.PI) / (omega * steps), 2 * steps),
      ...eachStep,
      GRID_MOVEMENT: 'RIGID_MOTION',
      MOTION_ORIGIN: [0.25, 0, 0],
      PITCHING_OMEGA: [0, 0, omega],
      PITCHING_AMPL: [0, 0, 2.51],
      CFL_NUMBER: 10000,
      LINEAR_SOLVER_ITER: 6,
      INNER_ITER: 45,
    });
    const seconds = solve('case.cfg');
    return {
      seconds,
      loads: ['CL', 'CMz'].map((column) => harmonicSize(history(folder, 'history.csv', column), steps, 1)),
    };
  },
};

const rae2822 = {
  baselineSeconds: 17.6,
  tolerances: { cl: 0.03, cd: 0.1 },
  loadsOf: ({ rows: [{ loads }] }) => [loads.cl[0][0], loads.cd[0][0]],
  run(solve, folder, mesh) {
    writeFileSync(join(folder, 'mesh.su2'), readFileSync(mesh));
    writeSettings(folder, 'case.cfg', {
      SOLVER: 'RANS',
      KIND_TURB_MODEL: 'SA',
      ...aerofoil(0.729, 2.31, 'AIRFOIL', 'FARFIELD'),
      MARKER_HEATFLUX: ['AIRFOIL', 0],
      REYNOLDS_NUMBER: 6.5e6,
      REYNOLDS_LENGTH: 1,
      REF_DIMENSIONALIZATION: 'FREESTREAM_VEL_EQ_MACH',
      CONV_NUM_METHOD_TURB: 'SCALAR_UPWIND',
      MUSCL_TURB: 'NO',
      TIME_DISCRE_TURB: 'EULER_IMPLICIT',
      CONV_FIELD: 'REL_RMS_DENSITY',
      CONV_RESIDUAL_MINVAL: -8,
      ITER: 5000,
      CFL_NUMBER: 10,
      CFL_ADAPT: 'YES',
      CFL_ADAPT_PARAM: [0.5, 1.2, 5, 1000],
      LINEAR_SOLVER_ITER: 10,
    });
    const seconds = solve('case.cfg');
    return { seconds, loads: ['CL', 'CD'].map((column) => history(folder, 'history.csv', column).at(-1)) };
  },
};

const spin = (7000 * Math.PI) / 30;

function writeStage(folder, common, [stator, rotor]) {
  const row = (name) => ({
    MARKER_EULER: [`${name}_first`, `${name}_others`],
    MARKER_MONITORING: [`${name}_first`],
    MACH_MOTION: 0.2,
    MOTION_ORIGIN: [0, 0, 0],
    HISTORY_OUTPUT: ['ITER', 'RMS_RES', 'AERO_COEFF'],
    CONV_FILENAME: 'history',
  });
  const inlet = {
    INLET_TYPE: 'TOTAL_CONDITIONS',
    INLET_USE_NORMAL: 'YES',
    MARKER_INLET: ['stator_in', 288.15, 101325, 1, 0, 0],
  };
  writeSettings(folder, 'stator.cfg', { ...row('stator'), ...inlet, ...stator });
  writeSettings(folder, 'rotor.cfg', {
    ...row('rotor'),
    MARKER_OUTLET: ['rotor_out', 82000],
    ROTATION_RATE: [0, 0, spin],
    ...rotor,
  });
  writeSettings(folder, 'case.cfg', {
    SOLVER: 'EULER',
    ...scheme,
    MULTIZONE: 'YES',
    CONFIG_LIST: ['stator.cfg', 'rotor.cfg'],
    MESH_FILENAME: 'mesh.su2',
    MACH_NUMBER: 0.001,
    FREESTREAM_PRESSURE: 96000,
    FREESTREAM_TEMPERATURE: 283,
    INIT_OPTION: 'TD_CONDITIONS',
    MARKER_ZONE_INTERFACE: ['stator_out', 'rotor_in'],
    MARKER_FLUID_INTERFACE: ['stator_out', 'rotor_in'],
    KIND_INTERPOLATION: 'WEIGHTED_AVERAGE',
    INNER_ITER: 1,
    LINEAR_SOLVER_ITER: 4,
    CONV_RESIDUAL_MINVAL: -16,
    WRT_ZONE_HIST: 'YES',
    ...common,
  });
}

/** A march starts from two time levels, and in a moving zone these must have grid velocities. */
function restartFromSteady(folder) {
  for (const zone of [0, 1]) {
    const [heading, ...rows] = readFileSync(join(folder, `restart_${zone}.csv`), 'utf8')
      .trim()
      .split('\n');
    const lines = zone
      ? [heading, ...rows]
      : [`${heading},"Grid_Velocity_x","Grid_Velocity_y"`, ...rows.map((row) => `${row},0,0`)];
    for (const level of [0, 1])
      writeFileSync(join(folder, `solution_${zone}_0000${level}.csv`), `${lines.join('\n')}\n`);
  }
}

/** One revolution of the full annulus. The steady start is not counted. */
const radialStage = {
  baselineSeconds: 268,
  tolerances: { "the vane's mean forceY": 0.03, 'its first harmonic': 0.2, "the rotor's mean torque": 0.03 },
  loadsOf: ({ rows: [vane, rotor] }) =>
    [vane.loads.forceY[0], vane.loads.forceY[1], rotor.loads.torque[0]].map((load) => Math.hypot(...load)),
  run(solve, folder) {
    const steps = 576;
    writeFileSync(join(folder, 'mesh.su2'), annulusMesh());
    writeStage(folder, { OUTER_ITER: 200, CFL_NUMBER: 30, OUTPUT_FILES: ['RESTART_ASCII'] }, [
      {},
      { GRID_MOVEMENT: 'ROTATING_FRAME' },
    ]);
    solve('case.cfg');
    restartFromSteady(folder);
    const moving = { GRID_MOVEMENT: 'RIGID_MOTION', ...eachStep };
    const restart = { RESTART_SOL: 'YES', RESTART_ITER: 2, READ_BINARY_RESTART: 'NO', SOLUTION_FILENAME: 'solution' };
    writeStage(
      folder,
      { ...marching((2 * Math.PI) / (spin * steps), steps), ...restart, OUTER_ITER: 8, CFL_NUMBER: 300 },
      [moving, moving],
    );
    const seconds = solve('case.cfg');
    const [force, torque] = ['CFy', 'CMz'].map((column, zone) => {
      const [coefficients, units] = [column, 'RefForce'].map((name) =>
        history(folder, `history_${zone}_00002.csv`, name),
      );
      return coefficients.map((coefficient, i) => coefficient * units[i]);
    });
    const loads = [
      harmonicSize(force, steps / 16, 0),
      harmonicSize(force, steps / 16, 1),
      harmonicSize(torque, steps / 12, 0),
    ];
    return { seconds, loads };
  },
};

export const routes = { ct5, rae2822, radialStage };
