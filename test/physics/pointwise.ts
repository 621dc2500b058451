/** The functions that kernels are made of, each as a map from a list of numbers to a list of numbers. */
import { inletState, outletState, throttledPressure } from '../../src/physics/boundary-states.ts';
import { edgeDiffusion, nodeClosure } from '../../src/physics/closure.ts';
import { eulerFlux, slipWallFlux, spectralRadius, turningAxes } from '../../src/physics/euler.ts';
import { fromConserved, isentropicSpeed, toConserved, toPrimitive, totals } from '../../src/physics/gas.ts';
import { compactJstFlux, jstFlux, jstVariables } from '../../src/physics/jst.ts';
import { matrixFlux } from '../../src/physics/matrix-dissipation.ts';
import { gradientTerm, reconstruct } from '../../src/physics/reconstruction.ts';
import { frozenRoeFlux, hartenFix, roeFlux } from '../../src/physics/roe.ts';
import { stepFraction, stepped } from '../../src/physics/step-limit.ts';
import { turbulenceModels } from '../../src/physics/turbulence/models.ts';
import { faceGradients, gradientsOf } from '../../src/physics/viscous.ts';
import { heldTangent, keptAtWall, noSlipCondition, wallFriction } from '../../src/physics/walls.ts';
import { admittingPart, leavingIntensity, leavingPart, leavingPressure } from '../../src/physics/waves.ts';
import { listOf } from '../support/numbers.ts';

/** Arguments made of numbers from `next`, which gives one between two bounds. */
export function argumentsFrom(dimension, next) {
  const gas = { gamma: 1.4, dimension };
  const list = (length, size = 1) => listOf(length, () => next(-size, size));
  const flow = (speed = 1.4, scalars = 1) => ({
    density: next(0.6, 1.6),
    velocity: list(dimension, speed),
    pressure: next(0.6, 1.6),
    scalars: list(scalars),
  });
  const variables = dimension + 3;
  const conserved = () => toConserved(gas, flow());
  const complex = () => list(2);
  const gradients = (scalars) => ({
    velocity: listOf(dimension, () => list(dimension, 3)),
    temperature: list(dimension),
    scalars: listOf(scalars, () => list(dimension, 0.1)),
  });
  return {
    gradients,
    /** With scalars in the range of a turbulence model's. */
    turbulent: (scalars) => ({
      flow: { ...flow(1, 0), scalars: [next(-0.02, 0.2), next(0.1, 0.2)].slice(0, scalars) },
      gradients: gradients(scalars),
    }),
    gas,
    next,
    list,
    flow,
    variables,
    conserved,
    face: () => ({ normal: [next(0.3, 1), ...list(dimension - 1)], gridFlux: next(-0.5, 0.5) }),
    jst: () => [
      { k2: 0.5, k4: 0.02 },
      ...listOf(2, () => ({
        conserved: toConserved(gas, flow(1.4, 0)),
        laplacian: list(variables, 0.5),
        neighbours: next(3, 7),
      })),
    ],
    scales: () => ({ valence: next(0.8, 1.6), stretching: next(1.5, 3) }),
    wave: () => [flow(0.6), { frequency: next(-3, 3), waveNumber: next(-3, 3) }, listOf(variables, complex)],
    gust: () => ({ entropy: complex(), vortical: complex(), acoustic: complex(), wake: complex() }),
  };
}

const transport = { viscosity: 1e-4, sutherland: 0.38, prandtl: 0.72 };
const models = Object.fromEntries(
  Object.entries(turbulenceModels).map(([name, make]) => [
    name,
    make({ viscosity: 1e-4, speed: 0.5, seconds: 1 / 300 }),
  ]),
);

function eachOf(choices, name, physics) {
  return Object.fromEntries(choices.map((choice) => [`${name} with ${choice}`, (a) => physics(a, choice)]));
}

export const exact = {
  conversions: (a) => toPrimitive(fromConserved(a.gas, a.conserved())),
  totals: (a) => Object.values(totals(a.gas, a.flow())),
  isentropicSpeed: (a) => [isentropicSpeed(a.gas, { pressure: a.next(1, 2), temperature: 1 }, a.next(0.4, 0.9))],
  eulerFlux: (a) => eulerFlux(a.gas, a.flow(), a.face()),
  slipWallFlux: (a) => slipWallFlux(a.flow(), a.face()),
  spectralRadius: (a) => [spectralRadius(a.gas, a.flow(), a.face())],
  turningAxes: (a) => turningAxes(a.gas, a.conserved(), a.list(3)),
  heldTangent: (a) => heldTangent(a.gas, a.list(a.variables), a.conserved(), a.face(), a.next(1, 2)),
  roeFlux: (a) => roeFlux(a.gas, a.flow(), a.flow(), a.face()),
  jstVariables: (a) => jstVariables(a.gas, a.conserved()),
  jstFlux: (a) => jstFlux(a.gas, ...a.jst(), a.face(), a.scales()),
  gradientTerm: (a) => gradientTerm(a.list(a.variables), a.list(a.variables), a.list(a.gas.dimension)),
  ...eachOf(['van-albada', 'van-leer', 'none'], 'reconstruct', (a, limiter) => {
    const [gradients, edge] = [a.variables * a.gas.dimension, a.gas.dimension].map((length) => a.list(length));
    return toPrimitive(reconstruct(a.gas, a.flow(), a.flow(), gradients, edge, limiter));
  }),
  inletState: (a) =>
    toPrimitive(
      inletState(a.gas, a.flow(0.7), {
        total: { pressure: a.next(1.2, 1.8), temperature: a.next(0.9, 1.1) },
        direction: [-0.8, 0.6, 0].slice(0, a.gas.dimension),
        scalars: a.list(1),
      }),
    ),
  outletState: (a) => toPrimitive(outletState(a.gas, a.flow(), a.next(0.6, 1.6))),
  stepFraction: (a) => [stepFraction(a.gas, a.conserved(), a.list(a.variables, 0.4))],
  lowMachRoeFlux: (a) => roeFlux(a.gas, a.flow(0.3), a.flow(0.3), a.face(), { ...hartenFix, referenceMach: 0.4 }),
  matrixFlux(a) {
    const [k, ...nodes] = a.jst();
    return matrixFlux(a.gas, { ...k, dissipation: hartenFix }, ...nodes, a.face(), a.scales(), false);
  },
  throttledPressure: (a) => [throttledPressure([a.next(1, 2), a.next(1, 2), a.next(0, 2)], 0.9, 1.2)],
  gradientsOf(a) {
    const { dimension } = a.gas;
    return Object.values(
      gradientsOf(a.gas, a.flow(), a.list(a.variables * dimension), a.list(dimension ** 2, 0.2)),
    ).flat(2);
  },
  faceGradients: (a) => Object.values(faceGradients(a.turbulent(1), a.turbulent(1), a.face().normal)).flat(2),
  noSlipWall(a) {
    const wall = { velocity: a.list(a.gas.dimension), temperature: a.next(-1, 1), scalars: a.list(1) };
    return [
      ...keptAtWall(a.gas, a.list(a.variables), wall),
      ...noSlipCondition(a.gas, a.conserved(), wall, a.next(1, 2)),
    ];
  },
  wallFriction(a) {
    const face = { reaction: a.list(a.gas.dimension + 1), normal: a.face().normal, area: a.next(1, 2), height: 0.1 };
    return Object.values(wallFriction(face, a.next(1, 2), a.next(0.1, 0.2))).flat();
  },
  ...eachOf(Object.keys(models), 'nodeClosure', (a, name) => {
    const model = models[name];
    const transitionIntensity = name === 'spalart-allmaras' ? 0.01 : undefined;
    const wall = {
      distance: a.next(0.05, 0.3),
      isFirst: a.next(),
      intermittency: 1,
      velocity: a.list(a.gas.dimension, 0.1),
    };
    const setup = {
      model,
      scales: { viscosity: 1e-3, speed: 0.5, seconds: 1 },
      wallFunctions: true,
      transitionIntensity,
    };
    const { coefficients, sources } = nodeClosure(
      transport,
      setup,
      a.turbulent(model.variables.length),
      wall,
      a.list(3),
    );
    return [...coefficients, ...sources];
  }),
  ...eachOf(Object.keys(models), 'edgeDiffusion', (a, name) => {
    const scalars = models[name].variables.length;
    const nodes = listOf(2, () => ({ ...a.turbulent(scalars), coefficients: a.list(3 + scalars), onWall: 0 }));
    const face = { normal: a.face().normal, gradients: a.gradients(scalars), massFlux: a.next() };
    return edgeDiffusion(a.gas, transport, models[name], ...nodes, face).flat();
  }),
  ...eachOf(Object.keys(models), 'stepped', (a, name) => {
    const conserved = toConserved(a.gas, a.turbulent(models[name].variables.length).flow);
    return stepped(a.gas, conserved, a.list(conserved.length, 0.2), a.next(0.1, 1), models[name]);
  }),
  leavingPart: (a) => leavingPart(a.gas, ...a.wave()).flat(),
  leavingPressure: (a) => leavingPressure(a.gas, ...a.wave()),
  leavingIntensity: (a) => [leavingIntensity(a.gas, ...a.wave())],
  admittingPart: (a) => admittingPart(a.gas, ...a.wave(), a.gust()).flat(),
};

/** The preconditioner's fluxes freeze their coefficients, so their derivatives are exact only between equal states. */
export const frozen = {
  frozenRoeFlux: (a) => frozenRoeFlux(a.gas, a.flow(), a.flow(), a.face()),
  compactJstFlux: (a) => compactJstFlux(a.gas, ...a.jst(), a.face(), a.scales()),
};
export const frozenAtEqualStates = {
  frozenRoeFluxWithoutJump(a) {
    const flow = a.flow();
    return frozenRoeFlux(a.gas, flow, flow, a.face());
  },
  compactJstFluxWithoutJump(a) {
    const [k, node] = a.jst();
    return compactJstFlux(a.gas, k, node, node, a.face(), a.scales());
  },
};
