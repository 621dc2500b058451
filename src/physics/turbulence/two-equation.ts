/**
 * What the k-omega models share. The second variable is log(omega), after Bassi et al. (2005): omega spans ten
 * decades, and a truncated Fourier series of it would not stay positive.
 */
import { dot } from '../vector.ts';
import { karman } from '../wall-law.ts';
import { clamped, type Closure, type TurbulenceModel, type TurbulencePoint, type TurbulenceScales } from './model.ts';

export const betaStar = 0.09;
/** Menter's value, in the sublayer solution omega = 6 nu / (beta y^2). */
const wallBeta = 0.075;
const logScale = 0.02;

export interface KOmega {
  /** Not negative. */
  k: number;
  omega: number;
  /** grad k . grad omega / omega */
  crossGradient: number;
}

/** The terms in which the models differ. Those of omega are divided by density times omega. */
export interface KOmegaTerms {
  eddyViscosity: number;
  diffusivities: number[];
  kProduction: number;
  omegaProduction: number;
  omegaDestruction: number;
}

export function twoEquationModel(
  scales: TurbulenceScales,
  terms: (point: TurbulencePoint, state: KOmega) => KOmegaTerms,
): TurbulenceModel {
  const unit = 0.1 * scales.speed ** 2;
  const scalarsOf = (k: number, omega: number): number[] => [k / unit, logScale * Math.log(omega / scales.seconds)];
  const omegaOf = (scalar: number): number => scales.seconds * Math.exp(scalar / logScale);
  const sublayer = (viscosity: number, distance: number): number => (6 * viscosity) / (wallBeta * distance ** 2);

  function closure(point: TurbulencePoint): Closure {
    const { density, scalars } = point.flow;
    const [k, omega] = [unit * scalars[0], omegaOf(scalars[1])];
    const crossGradient = (unit / logScale) * dot(point.scalarGradients[0], point.scalarGradients[1]);
    const own = terms(point, { k: Math.max(k, 0), omega, crossGradient });
    const dissipation = betaStar * density * omega;
    return {
      eddyViscosity: own.eddyViscosity,
      diffusivities: own.diffusivities,
      production: [(point.intermittency * own.kProduction) / unit, logScale * density * own.omegaProduction],
      destruction: [(dissipation * k) / unit, logScale * density * own.omegaDestruction],
    };
  }

  return {
    variables: [
      { name: 'densityK', units: 'J/m^3', scale: unit / scales.seconds ** 2 },
      { name: 'densityLogOmega', units: 'kg/m^3 ln(1/s)', scale: 1 / logScale },
    ],
    usualRatios: { freestream: 0.009, inlet: 10 },
    closure,
    faceDiffusivities(diffusivities, _, here, there) {
      // Stands for (exp(d) - 1) / d, which the diffusion of omega itself would give, but grows only as d.
      const half = (0.5 / logScale) * (there[1] - here[1]);
      return [diffusivities[0], diffusivities[1] * (half + Math.sqrt(1 + half * half))];
    },
    ambient: (viscosity, { kineticEnergy, viscosityRatio }) =>
      scalarsOf(kineticEnergy, kineticEnergy / (viscosityRatio * viscosity)),
    atWall: (viscosity, firstHeight) => scalarsOf(0, 10 * sublayer(viscosity, firstHeight)),
    onWallLaw(viscosity, distance, law) {
      const logLayer = law.frictionVelocity / (Math.sqrt(betaStar) * karman * distance);
      const omega = Math.sqrt(sublayer(viscosity, distance) ** 2 + logLayer ** 2);
      return scalarsOf(law.eddyViscosity * omega, omega);
    },
    inLayer(viscosity, distance, eddyViscosity, outside) {
      const logLayer = (0.04 * scales.speed) / (Math.sqrt(betaStar) * karman * distance);
      const omega = omegaOf(outside[1]) + sublayer(viscosity, distance) + (eddyViscosity > viscosity ? logLayer : 0);
      return scalarsOf(unit * outside[0] + (eddyViscosity * logLayer ** 2) / (omega + 1e-30), omega);
    },
    limitedStep([k], step) {
      // A truncated series of k passes through zero, and must be let to.
      const size = Math.abs(k) + 2e-3;
      return [clamped(step[0], -0.7 * size, 2 * size), clamped(step[1], -0.7 * logScale, 0.7 * logScale)];
    },
  };
}
