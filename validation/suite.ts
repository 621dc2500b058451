/** Every named case, in the order in which they run. */
import { adaptedCt5 } from './adaptation/ct5.ts';
import { ct5AgainstSu2 } from './agard/ct5-su2.ts';
import { measuredAerofoils } from './agard/measured.ts';
import { viscousAerofoils } from './agard/viscous.ts';
import { cascadeSweep } from './convergence/cascade-sweep.ts';
import { outsideMeshes } from './convergence/outside-meshes.ts';
import { stageSweeps } from './convergence/stage-sweep.ts';
import { designCases } from './design/cases.ts';
import { plateGusts } from './flat-plate-cascade/gusts.ts';
import { platesOnHMeshes } from './flat-plate-cascade/h-mesh.ts';
import { plateVibrations } from './flat-plate-cascade/vibration.ts';
import { ogives } from './layers/ogives.ts';
import { streamTube } from './layers/stream-tube.ts';
import { fanStage } from './spatial/fan.ts';
import { freeVortex } from './spatial/free-vortex.ts';
import { extrudedStage, turnedAxis } from './spatial/invariance.ts';
import { planeBalance, spinningMode } from './spatial/planes.ts';
import { vortexCoreLines } from './spatial/vortex-cores.ts';
import { manyRows } from './stages/many-rows.ts';
import { blasius } from './laminar/blasius.ts';
import { cylinder } from './laminar/cylinder.ts';
import { manufactured } from './laminar/manufactured.ts';
import { stokesLayer } from './laminar/stokes.ts';
import { ls89 } from './ls89/cases.ts';
import { rae2822 } from './rae2822/cases.ts';
import { rotor37Flutter } from './nasa-rotors/flutter.ts';
import { rotor37, rotor67 } from './nasa-rotors/performance.ts';
import { killedRuns } from './stages/killed-runs.ts';
import { marchedStages } from './stages/marching.ts';
import { radialStage } from './stages/radial-stage.ts';
import { slipWalls } from './stages/slip-walls.ts';
import { turbineMarching } from './stages/turbine-marching.ts';
import { turbineMesh } from './stages/turbine-mesh.ts';
import { tylerSofrin } from './stages/tyler-sofrin.ts';
import { configuration10 } from './standard-configuration-10/cases.ts';
import { configuration11 } from './standard-configuration-11/cases.ts';
import type { ValidationCase } from './trial.ts';
import { turbulentPlate } from './turbulent-plate/cases.ts';
import { acousticDuct } from './waves/acoustic.ts';
import { entropyWave } from './waves/entropy.ts';
import { convectedWakes } from './waves/wakes.ts';

export const suite: readonly ValidationCase[] = [
  entropyWave,
  acousticDuct,
  convectedWakes,
  ...plateVibrations,
  ...plateGusts,
  platesOnHMeshes,
  ct5AgainstSu2,
  ...measuredAerofoils,
  ...configuration10,
  radialStage,
  slipWalls,
  tylerSofrin,
  ...marchedStages,
  streamTube,
  ogives,
  ...manyRows,
  freeVortex,
  extrudedStage,
  turnedAxis,
  planeBalance,
  spinningMode,
  vortexCoreLines,
  fanStage,
  rotor37,
  rotor67,
  rotor37Flutter,
  blasius,
  cylinder,
  stokesLayer,
  manufactured,
  turbulentPlate,
  ...rae2822,
  ...viscousAerofoils,
  ...ls89,
  configuration11,
  turbineMesh,
  turbineMarching,
  ...designCases,
  adaptedCt5,
  outsideMeshes,
  cascadeSweep,
  ...stageSweeps,
  killedRuns,
];
