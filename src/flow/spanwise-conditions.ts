/** What an inlet or an outlet holds where that varies along the span. */
import { places, trace, type Item } from '../kernel/kernel.ts';
import type { Field } from '../kernel/machine.ts';
import { centripetalGradient, type Inflow } from '../physics/boundary-states.ts';
import { combination } from '../physics/vector.ts';
import type { Domain, FlowStep } from './domain.ts';
import type { ModalSide } from './modal-sides.ts';

/** The function that reads the inflow of each item of a loop, given the span at which each lies. */
export function inflowReader({ problem, machine }: Domain, spans: ArrayLike<number>): (item: Item) => Inflow {
  const { inflow, inletProfile } = problem;
  if (!inletProfile) return () => inflow!;
  const rows = Array.from(spans, (span) => {
    const next = inletProfile.findIndex((point) => point.span > span);
    const [a, b] = next < 0 ? [-1, -1] : [Math.max(next - 1, 0), next];
    const [low, high] = [inletProfile.at(a)!, inletProfile.at(b)!];
    const weight = a === b ? 0 : (span - low.span) / (high.span - low.span);
    const [pressure, temperature, ...direction] = combination(
      [1 - weight, weight],
      [low, high].map((point) => [point.total.pressure, point.total.temperature, ...point.direction]),
    );
    return [pressure, temperature, ...direction.map((component) => component / Math.hypot(...direction))];
  });
  const field = machine.constants(2 + problem.gas.dimension, rows.flat());
  return (item) => {
    const [pressure, temperature, ...direction] = item.read(field);
    return { ...inflow!, total: { pressure, temperature }, direction };
  };
}

/**
 * Simple radial equilibrium, dp/dr = rho v^2 / r (Ghosh 1996). `offsets` has what each of the outlet's `bands` adds
 * to the pressure that the outlet holds.
 */
export function radialEquilibrium(
  domain: Domain,
  bands: readonly ModalSide[],
  modes: Field,
): { steps: FlowStep[]; offsets: Field } {
  const { machine, problem } = domain;
  const [gradients, offsets] = [0, 1].map(() => domain.amplitudeField(bands.length, 1));
  const [mean] = places(
    machine.table(
      1,
      bands.map((band) => band.mean),
    ),
  );
  const radii = machine.constants(
    1,
    bands.map((band) => band.scale),
  );
  const kernel = trace('radialGradient', (band) => {
    const [density, , , , swirl] = band.read(modes, mean);
    band.write(gradients, [centripetalGradient(density, swirl, band.read(radii)[0])]);
  });
  const area = bands.reduce((sum, band) => sum + band.area, 0);
  const anchors = bands.map(
    (band, b) =>
      ({ mean: band.area / area, hub: Number(b === 0), casing: Number(b === bands.length - 1) })[problem.outflow!.at],
  );
  const integrate: FlowStep = {
    linear(space) {
      const [from, to] = [space.for(gradients), space.for(offsets)];
      return () => {
        const [slopes, rises] = [from.values, to.values];
        rises[0] = 0;
        for (let b = 1; b < bands.length; b++)
          rises[b] = rises[b - 1] + 0.5 * (slopes[b - 1] + slopes[b]) * (bands[b].scale - bands[b - 1].scale);
        const anchor = anchors.reduce((sum, weight, b) => sum + weight * rises[b], 0);
        for (let b = 0; b < bands.length; b++) rises[b] -= anchor;
      };
    },
    transposed(space) {
      const [from, to] = [space.for(gradients), space.for(offsets)];
      return () => {
        const [slopes, rises] = [from.values, to.values];
        const total = [...rises].reduce((a, b) => a + b);
        let above = 0;
        for (let b = bands.length - 1; b > 0; b--) {
          above += rises[b] - anchors[b] * total;
          for (const end of [b - 1, b]) slopes[end] += 0.5 * above * (bands[b].scale - bands[b - 1].scale);
        }
        rises.fill(0);
      };
    },
  };
  return { steps: [{ kernel, range: [0, bands.length] }, integrate], offsets };
}
