/** Wilcox2006-klim-m: Wilcox (2006), with the production of k limited and without k in the normal stresses. */
import type { TurbulenceModel, TurbulenceScales } from './model.ts';
import { betaStar, twoEquationModel } from './two-equation.ts';

const [sigmaK, sigmaOmega, sigmaCross] = [0.6, 0.5, 1 / 8];
const [alpha, stressLimit] = [13 / 25, 7 / 8];
/** Wilcox's factor for vortex stretching is 1 in plane flow. */
const beta = 0.0708;

export function kOmega(scales: TurbulenceScales): TurbulenceModel {
  return twoEquationModel(scales, ({ flow, viscosity, strainRate }, { k, omega, crossGradient }) => {
    const limited = Math.max(omega, (stressLimit / Math.sqrt(betaStar)) * strainRate);
    const eddyViscosity = (flow.density * k) / limited;
    return {
      eddyViscosity,
      diffusivities: [sigmaK, sigmaOmega].map((sigma) => viscosity + (sigma * flow.density * k) / omega),
      kProduction: eddyViscosity * Math.min(strainRate ** 2, 20 * betaStar * omega * limited),
      omegaProduction: (alpha * strainRate ** 2) / limited + (sigmaCross * Math.max(crossGradient, 0)) / omega,
      omegaDestruction: beta * omega,
    };
  });
}
