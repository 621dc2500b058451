/** The gas, the models and the boundary values of a case, in solver units. */
import { radiansPerDegree } from '../angles.ts';
import type { Case } from '../case/case.ts';
import { unitsOf } from '../case/units.ts';
import { turbulenceModel, type FluxChoice, type Problem, type Turbulence } from '../flow/problem.ts';
import type { Inflow } from '../physics/boundary-states.ts';
import type { Gas } from '../physics/gas.ts';
import { hartenFix, type Dissipation } from '../physics/roe.ts';
import { scaled } from '../physics/vector.ts';
import { phasor } from '../spectral/basis.ts';

export type Conditions = Pick<
  Problem,
  'gas' | 'flux' | 'transport' | 'turbulence' | 'inflow' | 'inletProfile' | 'freestream'
>;

/** The dissipation sees a speed of sound of this many times the flow's, or the true one if that is less. */
const slowSoundRatio = 3;
/** Where the case asks for preconditioning, the flow counts as no faster than this. */
const greatestLowMach = 0.25;
/** Slower flow is taken to be at rest, with only sound in it. */
const leastMach = 1e-3;
/** Damps the layer of vorticity that a sharp leading edge lays along a slip wall, and that would spoil the Kutta condition. */
const inviscidFloor = 0.3;
/** With k = 9e-9 c^2 at Mach 0.2, as in NASA's verification cases. */
const freestreamIntensity = 3.873e-4;
const inletIntensity = 0.01;
/** The speed at an inlet is not known beforehand; it is about this fraction of the speed past the blades. */
const inletSpeedRatio = 0.5;

export function gasOf({ settings, rows }: Case): Gas {
  return { gamma: settings.gas.gamma, dimension: rows[0].passage.dual.mesh.dimension };
}

/** Across a boundary layer this floor acts as a viscosity. Over the wide first cells of wall functions, it must be tiny. */
function convectiveFloor({ model, turbulence, numerics }: Case['settings']): number {
  if (model === 'euler') return inviscidFloor;
  if (turbulence?.wallFunctions && model !== 'laminar') return 1e-4;
  return numerics.flux === 'matrix' ? hartenFix.convective : 0.01;
}

function fluxOf({ settings, typicalSpeed, dissipationFactor: factor }: Case): FluxChoice {
  const { flux: name, k2 = 0.5, k4 = 0.02, limiter = 'van-albada', preconditioning } = settings.numerics;
  if (name === 'jst') return { name, k2: (factor ?? 1) * k2, k4: (factor ?? 1) * k4 };
  const mach = typicalSpeed / unitsOf(settings).velocity / Math.sqrt(settings.gas.gamma);
  const scalingMach = preconditioning ? Math.max(leastMach, Math.min(mach, greatestLowMach)) : mach;
  const isScaled = preconditioning ?? mach > leastMach;
  const dissipation: Dissipation = {
    acoustic: name === 'matrix' ? 0.4 : hartenFix.acoustic,
    convective: convectiveFloor(settings),
    factor,
    referenceMach: isScaled ? Math.min(1, slowSoundRatio * scalingMach) : 1,
  };
  return name === 'roe' ? { name, limiter, dissipation } : { name, k2, k4, dissipation };
}

export function conditionsOf(loaded: Case): Conditions {
  const { settings, transport } = loaded;
  const { inlet, freestream, model, turbulence: keys = {} } = settings;
  const units = unitsOf(settings);
  const gas = gasOf(loaded);
  const speed = Math.max(loaded.typicalSpeed / units.velocity, 1e-3);
  const { intensity = freestream ? freestreamIntensity : inletIntensity } = keys;
  const turbulence: Turbulence | undefined =
    model === 'euler' || model === 'laminar'
      ? undefined
      : {
          model,
          scales: { viscosity: transport!.viscosity, speed, seconds: 1 / units.velocity },
          wallFunctions: keys.wallFunctions ?? false,
          transitionIntensity: keys.transition === 'algebraic' ? intensity : undefined,
        };
  const closure = turbulenceModel({ turbulence });
  // The transition model needs an inflow that is all but laminar.
  const usualRatio =
    keys.transition === 'algebraic' ? 4.5e-10 : closure?.usualRatios[freestream ? 'freestream' : 'inlet'];
  const kineticEnergy = 1.5 * (intensity * speed * (freestream ? 1 : inletSpeedRatio)) ** 2;
  const scalars =
    closure?.ambient(transport!.viscosity, { viscosityRatio: keys.viscosityRatio ?? usualRatio!, kineticEnergy }) ?? [];

  const direction = (degrees: number): number[] => [...phasor(degrees * radiansPerDegree), 0].slice(0, gas.dimension);
  const entering = ([pressure, temperature, angle]: number[]): Pick<Inflow, 'total' | 'direction'> => ({
    total: { pressure: pressure / units.pressure, temperature: temperature / units.temperature },
    direction: direction(180 - angle),
  });
  return {
    gas,
    flux: fluxOf(loaded),
    transport,
    turbulence,
    inflow: inlet && {
      ...entering([inlet.totalPressure, inlet.totalTemperature, inlet.flowAngle]),
      tangentialVelocity: inlet.tangentialVelocity && inlet.tangentialVelocity / units.velocity,
      scalars,
    },
    inletProfile: loaded.inletProfile?.map(([span, ...values]) => ({ span, ...entering(values) })),
    freestream: freestream && {
      density: 1,
      velocity: scaled(freestream.mach * Math.sqrt(gas.gamma), direction(freestream.incidence)),
      pressure: 1,
      scalars,
    },
  };
}

export interface StateVariable {
  name: string;
  units: string;
  /** The SI value of one solver unit. */
  scale: number;
}

export function stateVariables(loaded: Case): StateVariable[] {
  const { density, velocity, pressure } = unitsOf(loaded.settings);
  const conditions = conditionsOf(loaded);
  return [
    { name: 'density', units: 'kg/m^3', scale: density },
    ...['X', 'Y', 'Z']
      .slice(0, conditions.gas.dimension)
      .map((axis) => ({ name: `momentum${axis}`, units: 'kg/(m^2 s)', scale: density * velocity })),
    { name: 'energy', units: 'J/m^3', scale: pressure },
    ...(turbulenceModel(conditions)?.variables ?? []).map((variable) => ({
      ...variable,
      scale: density * variable.scale,
    })),
  ];
}
