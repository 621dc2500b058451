/**
 * SST-V2003m: Menter, Kuntz and Langtry (2003), with production from the vorticity and without k in the normal
 * stresses. The 1994 model limits the eddy viscosity by the vorticity, which passes through zero at a leading edge
 * and keeps Newton's method from settling.
 */
import type { TurbulenceModel, TurbulenceScales } from './model.ts';
import { betaStar, twoEquationModel } from './two-equation.ts';

const a1 = 0.31;

const inner = { sigmaK: 0.85, sigmaOmega: 0.5, beta: 0.075, gamma: 5 / 9 };
const outer = { sigmaK: 1, sigmaOmega: 0.856, beta: 0.0828, gamma: 0.44 };

/** tanh(x^power), for x that is not negative. */
function blending(x: number, power: number): number {
  return 1 - 2 / (Math.exp(2 * Math.min(x, 20 ** (1 / power)) ** power) + 1);
}

export function sst(scales: TurbulenceScales): TurbulenceModel {
  return twoEquationModel(
    scales,
    ({ flow, viscosity, vorticity, strainRate, distance }, { k, omega, crossGradient }) => {
      const crossDiffusion = 2 * outer.sigmaOmega * crossGradient;
      const eddies = Math.sqrt(k + 1e-20) / (betaStar * omega * distance);
      const sublayer = (500 * viscosity) / (flow.density * distance ** 2 * omega);
      // A truncated series of k dips below zero beside a wall, where that would turn the outer model on.
      const guardedK = k + (viscosity / (flow.density * distance)) ** 2;
      const freeStreamGuard = (4 * outer.sigmaOmega * guardedK) / (Math.max(crossDiffusion, 1e-15) * distance ** 2);
      const f1 = blending(Math.min(Math.max(eddies, sublayer), freeStreamGuard), 4);
      const f2 = blending(Math.max(2 * eddies, sublayer), 2);
      const blended = (name: keyof typeof inner): number => outer[name] + f1 * (inner[name] - outer[name]);
      const limited = Math.max(omega, (strainRate * f2) / a1);
      const eddyViscosity = (flow.density * k) / limited;
      const rateSquared = Math.min(vorticity ** 2, 10 * betaStar * omega * limited);
      return {
        eddyViscosity,
        diffusivities: [
          viscosity + blended('sigmaK') * eddyViscosity,
          viscosity + blended('sigmaOmega') * eddyViscosity,
        ],
        kProduction: eddyViscosity * rateSquared,
        omegaProduction: (blended('gamma') * rateSquared + (1 - f1) * crossDiffusion) / omega,
        omegaDestruction: blended('beta') * omega,
      };
    },
  );
}
