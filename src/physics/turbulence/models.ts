import { kOmega } from './k-omega.ts';
import { spalartAllmaras } from './spalart-allmaras.ts';
import { sst } from './sst.ts';

export const turbulenceModels = { 'spalart-allmaras': spalartAllmaras, 'k-omega': kOmega, 'k-omega-sst': sst };

export type TurbulenceName = keyof typeof turbulenceModels;
