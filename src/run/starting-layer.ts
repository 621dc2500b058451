/** A first guess of the boundary layer. Without one, the first steps would go into growing it from the wall. */
import { layerColumns, turbulenceModel, type Grid, type Problem } from '../flow/problem.ts';
import type { Blade } from '../mesh/blade.ts';
import { temperature, type Flow } from '../physics/gas.ts';
import { combination, minus, norm } from '../physics/vector.ts';
import { viscosityAt } from '../physics/viscous.ts';
import { karman } from '../physics/wall-law.ts';

/** The friction velocity of a turbulent layer, as a fraction of the speed outside it. */
const frictionRatio = 0.04;
/** In chords. */
const turbulentThickness = 0.003;
/** On the thickness of a layer that no inflow turns turbulent. */
const subcriticalReynolds = 300;

/** The function that slows the flow at a node of `grid` to what it might be in a boundary layer. */
export function withBoundaryLayer(
  problem: Problem,
  { layer }: Grid,
  blade?: Blade,
): (outside: Flow, node: number) => Flow {
  if (!layer) return (outside) => outside;
  const model = turbulenceModel(problem);
  const chord = blade ? norm(minus(...blade.ends)) : 1;
  const stride = layerColumns.length + problem.gas.dimension;
  // Turbulence that is set off at the start would keep itself going, ahead of where the model puts transition.
  const findsTransition = problem.turbulence?.transitionIntensity !== undefined;
  return (outside, node) => {
    const [distance, onWall, , intermittency, wallTemperature, ...wallVelocity] = layer.nodes.subarray(
      node * stride,
      (node + 1) * stride,
    );
    const viscosity = viscosityAt(problem.transport!, temperature(outside)) / outside.density;
    const speed = norm(minus(outside.velocity, wallVelocity)) + 1e-9;
    if (onWall) {
      const density = wallTemperature ? outside.pressure / wallTemperature : outside.density;
      return { ...outside, density, velocity: wallVelocity, scalars: model?.atWall(viscosity, distance) ?? [] };
    }
    const friction = frictionRatio * speed;
    const laminarThickness = Math.min(0.2 * chord, Math.sqrt((viscosity * chord) / speed));
    const thickness = findsTransition
      ? Math.min(laminarThickness, (subcriticalReynolds * viscosity) / speed)
      : Math.max(laminarThickness, model ? turbulentThickness * chord : 0);
    const yPlus = (friction * distance) / viscosity;
    const inner = model && !findsTransition ? frictionRatio * Math.min(yPlus, Math.log(1 + yPlus) / karman + 5) : 0;
    const outer = Math.tanh(distance / thickness);
    const fraction = Math.min(1, inner + (1 - Math.min(1, inner)) * outer);
    const turbulent = findsTransition ? 0 : intermittency;
    const eddyViscosity = turbulent * karman * friction * distance * (1 - outer);
    return {
      ...outside,
      velocity: combination([fraction, 1 - fraction], [outside.velocity, wallVelocity]),
      scalars: model?.inLayer(viscosity, distance, eddyViscosity, outside.scalars) ?? [],
    };
  };
}
