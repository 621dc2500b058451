/** SST-Vm: Menter (1994), with production from the vorticity and without k in the normal stresses. */
import { karman } from '../wall-law.ts';
import type { TurbulenceModel, TurbulenceScales } from './model.ts';
import { betaStar, twoEquationModel } from './two-equation.ts';

const a1 = 0.31;

function constants(
  sigmaK: number,
  sigmaOmega: number,
  beta: number,
): Record<'sigmaK' | 'sigmaOmega' | 'beta' | 'gamma', number> {
  return { sigmaK, sigmaOmega, beta, gamma: beta / betaStar - (sigmaOmega * karman ** 2) / Math.sqrt(betaStar) };
}

const [inner, outer] = [constants(0.85, 0.5, 0.075), constants(1, 0.856, 0.0828)];

/** tanh(x^power), for x that is not negative. */
function blending(x: number, power: number): number {
  return 1 - 2 / (Math.exp(2 * Math.min(x, 20 ** (1 / power)) ** power) + 1);
}

export function sst(scales: TurbulenceScales): TurbulenceModel {
  return twoEquationModel(scales, ({ flow, viscosity, vorticity, distance }, { k, omega, crossGradient }) => {
    const crossDiffusion = 2 * outer.sigmaOmega * crossGradient;
    const eddies = Math.sqrt(k + 1e-20) / (betaStar * omega * distance);
    const sublayer = (500 * viscosity) / (flow.density * distance ** 2 * omega);
    const freeStreamGuard = (4 * outer.sigmaOmega * k) / (Math.max(crossDiffusion, 1e-15) * distance ** 2);
    const f1 = blending(Math.min(Math.max(eddies, sublayer), freeStreamGuard), 4);
    const f2 = blending(Math.max(2 * eddies, sublayer), 2);
    const blended = (name: keyof typeof inner): number => outer[name] + f1 * (inner[name] - outer[name]);
    const eddyViscosity = (flow.density * k) / Math.max(omega, (vorticity * f2) / a1);
    return {
      eddyViscosity,
      diffusivities: [viscosity + blended('sigmaK') * eddyViscosity, viscosity + blended('sigmaOmega') * eddyViscosity],
      kProduction: eddyViscosity * vorticity ** 2,
      omegaProduction: (blended('gamma') * vorticity ** 2 + (1 - f1) * crossDiffusion) / omega,
      omegaDestruction: blended('beta') * omega,
    };
  });
}
