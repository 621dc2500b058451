/** SA-neg-noft2: Spalart and Allmaras (1992), with the negative branch of Allmaras, Johnson and Spalart (2012). */
import { karman } from '../wall-law.ts';
import { clamped, type Closure, type TurbulenceModel, type TurbulencePoint, type TurbulenceScales } from './model.ts';

const [cb1, cb2, sigma] = [0.1355, 0.622, 2 / 3];
const [cv1, cv2, cv3] = [7.1, 0.7, 0.9];
const [cw1, cw2, cw3] = [cb1 / karman ** 2 + (1 + cb2) / sigma, 0.3, 2];
const [ct3, cn1] = [1.2, 16];

function damping(chi: number): number {
  return chi ** 3 / (chi ** 3 + cv1 ** 3);
}

function closure(point: TurbulencePoint, unit: number): Closure {
  const { flow, viscosity, vorticity, distance } = point;
  const working = unit * flow.scalars[0];
  const chi = (flow.density * working) / viscosity;
  const [above, below] = [Math.max(chi, 0), Math.min(chi, 0)];
  const perDistance = (working / distance) ** 2;
  const inner = Math.max(working, 0) / (karman * distance) ** 2;

  const added = inner * (1 - above / (1 + above * damping(above)));
  const low = Math.min(added, -cv2 * vorticity);
  const kept = (vorticity * (cv2 ** 2 * vorticity + cv3 * low)) / ((cv3 - 2 * cv2) * vorticity - low);
  const rate = vorticity + (added > -cv2 * vorticity ? added : kept);
  const r = Math.min(inner / rate, 10);
  const g = r + cw2 * (r ** 6 - r);
  const fw = g * ((1 + cw3 ** 6) / (g ** 6 + cw3 ** 6)) ** (1 / 6);

  const production = cb1 * working * (chi >= 0 ? point.intermittency * rate : (1 - ct3) * vorticity);
  const destruction = cw1 * perDistance * (chi >= 0 ? fw : -1);
  const toScalar = flow.density / unit;
  return {
    eddyViscosity: viscosity * above * damping(above),
    diffusivities: [(viscosity * (1 + above + (below * (cn1 + below ** 3)) / (cn1 - below ** 3))) / sigma],
    production: [toScalar * production],
    destruction: [toScalar * destruction],
  };
}

/** The working variable, over the laminar viscosity, that gives this eddy viscosity ratio. */
function workingRatio(ratio: number): number {
  let chi = Math.max(ratio, (ratio * cv1 ** 3) ** 0.25);
  for (let i = 0; i < 8; i++) chi *= (ratio / (chi * damping(chi))) ** (1 / (4 - 3 * damping(chi)));
  return chi;
}

export function spalartAllmaras(scales: TurbulenceScales): TurbulenceModel {
  const unit = 1000 * scales.viscosity;
  return {
    variables: [{ name: 'densityNuTilde', units: 'kg/(m s)', scale: unit / scales.seconds }],
    usualRatios: { freestream: 3 * damping(3), inlet: 10 },
    closure: (point) => closure(point, unit),
    // The cb2 term, written on edges: the diffusion then stays positive and needs no gradient at the node.
    faceDiffusivities: ([diffusivity], density, [here], [there]) => [
      diffusivity + ((0.5 * cb2 * unit) / sigma) * density * (there - here),
    ],
    ambient: (viscosity, { viscosityRatio }) => [(workingRatio(viscosityRatio) * viscosity) / unit],
    atWall: () => [0],
    onWallLaw: (_, distance, law) => [(karman * law.frictionVelocity * distance) / unit],
    inLayer: (_viscosity, _distance, eddyViscosity, [outside]) => [outside + eddyViscosity / unit],
    limitedStep([scalar], [step]) {
      const size = Math.abs(scalar) + scales.viscosity / unit;
      return [clamped(step, -0.7 * size, 2 * size)];
    },
  };
}
