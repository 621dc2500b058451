import { randomLcg } from 'd3-random';
import type { Series } from '../../src/report/plot.ts';
import { uniformFlow, type UniformFlow } from '../air.ts';
import { steps } from '../measures.ts';
import type { Overrides, ValidationCase } from '../trial.ts';

const [count, seed] = [30, 1];

type Draw = (low: number, high: number) => number;

function cascade(direction: Overrides, staticPressure: number, row: Overrides): Overrides {
  const inlet = { totalPressure: 101325, totalTemperature: 288.15, ...direction };
  return { inlet, outlet: { staticPressure }, rows: [row] };
}

/** `mach` is the isentropic one at the exit. */
function turbine(draw: Draw, mach: number): Overrides {
  const [chord, inletAngle, exitAngle] = [draw(0.04, 0.1), draw(-5, 45), draw(-72, -55)];
  return cascade({ flowAngle: inletAngle + draw(-5, 5) }, uniformFlow(mach, 0).pressure, {
    section: {
      camber: { inletAngle, exitAngle },
      thickness: draw(0.12, 0.22),
      trailingEdgeThickness: draw(0.01, 0.02),
    },
    stagger: 0.35 * inletAngle + 0.65 * exitAngle,
    chord,
    pitch: chord * draw(0.65, 0.85),
  });
}

/** `mach` is the one aimed at on the inlet. As in practice, faster sections are thinner, turn less and lean more. */
function compressor(draw: Draw, mach: number): Overrides {
  const fast = Math.max(0, (mach - 0.6) / 0.5);
  const [chord, inletAngle] = [draw(0.04, 0.1), draw(35 + 20 * fast, 58 + 4 * fast)];
  const exitAngle = inletAngle - draw(10, 25) * (1 - 0.5 * fast);
  const inflow = uniformFlow(mach, inletAngle + draw(-5, 5));
  // The outlet has the pressure that continuity gives after some deviation, less a loss.
  const massFlux = ({ density, velocity }: UniformFlow): number => density * velocity[0];
  const exits = steps(0, 1, 1000).map((exitMach) => uniformFlow(exitMach, exitAngle + 5 - 2 * fast));
  const exit = exits.find((flow) => massFlux(flow) >= massFlux(inflow)) ?? exits.at(-1)!;
  const loss = (0.02 + 0.08 * fast) * (101325 - inflow.pressure);
  const { flowAngle } = inflow.keys.inlet as { flowAngle: number };
  // A supersonic inflow cannot be given an angle: it finds its unique incidence.
  const direction = mach > 1 ? { tangentialVelocity: inflow.velocity[1] } : { flowAngle };
  return cascade(direction, exit.pressure - loss, {
    section: {
      camber: { inletAngle, exitAngle },
      thickness: draw(0.05, 0.1) * (1 - 0.45 * fast),
      trailingEdgeThickness: draw(0, 1) < 0.5 ? 0 : 0.008,
    },
    chord,
    pitch: chord * draw(0.65, 1),
  });
}

export const cascadeSweep: ValidationCase = {
  name: 'cascade-sweep',
  title: 'Convergence of 30 random cascades',
  reference:
    'At least 28 must converge by 1e-8 from a cold start, with Spalart-Allmaras and the default numerics. The rest must say where the flow would not settle.',
  source: `Drawn in this run, from the seed ${seed}.`,
  notes:
    'Half are compressors and half turbines, each at even steps from Mach 0.2 to 1.1, with an incidence within 5 degrees.',
  async run(trial) {
    const random = randomLcg(seed);
    const draw: Draw = (low, high) => low + (high - low) * random();
    const series: Series[] = [];
    let [converged, unexplained] = [0, 0];
    for (const [colour, design] of [compressor, turbine].entries()) {
      const machs: number[] = [];
      for (const [k, mach] of steps(0.2, 1.1, count / 2 - 1).entries()) {
        const { summary, history } = await trial.attempt('convergence/steady.yaml', design(draw, mach));
        const name = ['compressors', 'turbines'][colour];
        if (summary.converged) {
          converged++;
          machs.push(summary.rows[0].cascade![colour ? 'outlet' : 'inlet'].mach);
        } else {
          trial.report(`${name}, Mach ${mach.toFixed(2)}: ${summary.status} at`, summary.residualDrop);
          if (!/largest in row .* at \(/.test(summary.warnings[0])) unexplained++;
        }
        series.push({
          name: k ? undefined : name,
          colour,
          points: history.residualDrop.map((drop, i) => [i + 1, drop]),
        });
      }
      trial.report(`highest Mach number at a ${colour ? "turbine's exit" : "compressor's inlet"}`, Math.max(...machs));
    }
    trial.atLeast('cascades that converge', converged, 28);
    trial.atMost('others that do not say where', unexplained, 0);
    trial.plot({ x: { label: 'Iteration' }, y: { label: 'Drop of the residual', log: true }, series });
  },
};
