/** A stream surface without blades, where mass, angular momentum, entropy and total enthalpy give the flow. */
import { nodeCount, nodePosition } from '../../src/mesh/mesh.ts';
import type { Point } from '../../src/mesher/plane.ts';
import type { RowSolution } from '../../src/solution/solution.ts';
import type { ValidationCase } from '../trial.ts';

const [totalPressure, totalTemperature, gasConstant] = [101325, 288.15, 287.058];
const inletAngle = (35 * Math.PI) / 180;
const stations = [
  { radius: 0.2, thickness: 0.05 },
  { radius: 0.235, thickness: 0.036 },
  { radius: 0.27, thickness: 0.024 },
];

function stateAt(station: number, through: number, swirl: number): { pressure: number; massFlow: number } {
  const { radius, thickness } = stations[station];
  const temperature = totalTemperature - (through ** 2 + (swirl / radius) ** 2) / (7 * gasConstant);
  const pressure = totalPressure * (temperature / totalTemperature) ** 3.5;
  return { pressure, massFlow: (pressure / (gasConstant * temperature)) * through * 2 * Math.PI * radius * thickness };
}

/** The subsonic speed at which a rising function is 0. */
function speedWhere(excess: (speed: number) => number): number {
  let [low, high] = [0, 240];
  while (high - low > 1e-9) {
    if (excess((low + high) / 2) < 0) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return low;
}

function theory(outletPressure: number): { massFlow: number; swirl: number; pressures: number[] } {
  const flowFor = (inletSpeed: number): ReturnType<typeof theory> => {
    const swirl = stations[0].radius * inletSpeed * Math.tan(inletAngle);
    const { massFlow } = stateAt(0, inletSpeed, swirl);
    const speeds = stations.map((_, s) => speedWhere((speed) => stateAt(s, speed, swirl).massFlow - massFlow));
    return { massFlow, swirl, pressures: speeds.map((speed, s) => stateAt(s, speed, swirl).pressure) };
  };
  return flowFor(speedWhere((speed) => outletPressure - flowFor(speed).pressures[2]));
}

function nodeStates({ mesh, state }: RowSolution): { z: number; radius: number; pressure: number; swirl: number }[] {
  return Array.from({ length: nodeCount(mesh) }, (_, node) => {
    const [x, y, z] = nodePosition(mesh, node);
    const [density, mx, my, mz, energy] = [0, 1, 2, 3, 4].map((variable) => state[2 * (5 * node + variable)]);
    const pressure = 0.4 * (energy - (mx * mx + my * my + mz * mz) / (2 * density));
    return { z, radius: Math.hypot(x, y), pressure, swirl: (x * my - y * mx) / density };
  });
}

export const streamTube: ValidationCase = {
  name: 'stream-tube',
  title: 'Swirl along a stream tube of varying radius and thickness',
  reference:
    'One-dimensional isentropic flow that keeps its angular momentum, in a frame at rest and in one that turns.',
  source: 'Exact theory.',
  async run(trial) {
    const exact = theory(80000);
    for (const rpm of [0, 6000]) {
      const { summary, rows } = await trial.solve('layers/stream-tube.yaml', { 'rows.0.rpm': rpm });
      const nodes = nodeStates(rows[0]);
      trial.compare(`Mass flow at ${rpm} rpm`, summary.rows[0].massFlowIn!, exact.massFlow, 0.5);
      // The surface lies midway between the layer's two levels of nodes.
      const half = nodes.length / 2;
      const pairs = nodes.slice(0, half).map(({ swirl }, node) => [swirl, nodes[half + node].swirl]);
      const worst = (measure: (pair: number[]) => number): number =>
        (100 * Math.max(...pairs.map(measure))) / exact.swirl;
      trial.atMost(
        `Angular momentum on the surface at ${rpm} rpm`,
        worst(([a, b]) => Math.abs((a + b) / 2 - exact.swirl)),
        1,
        '%',
      );
      trial.report(
        `On either face of the layer at ${rpm} rpm`,
        worst((pair) => Math.max(...pair.map((swirl) => Math.abs(swirl - exact.swirl)))),
        '%',
      );
      const inlet = nodes.filter(({ z }) => z < 1e-6);
      const fall = inlet.reduce((sum, { pressure }) => sum + pressure, 0) / inlet.length - 80000;
      trial.compare(`Fall of pressure at ${rpm} rpm`, fall, exact.pressures[0] - 80000, 0.5);
      if (rpm) continue;
      const points = nodes
        .slice(0, half)
        .map(({ radius, pressure }, node): Point => [
          (radius + nodes[half + node].radius) / 2,
          (pressure + nodes[half + node].pressure) / 2,
        ])
        .sort((a, b) => a[0] - b[0]);
      trial.plot({
        x: { label: 'Radius', unit: 'm' },
        y: { label: 'Pressure', unit: 'Pa' },
        series: [
          { name: 'phaselag', points: points.filter((_, k) => k % 16 === 0) },
          { name: 'Theory', points: stations.map(({ radius }, s) => [radius, exact.pressures[s]]), style: 'markers' },
        ],
      });
    }
  },
};
