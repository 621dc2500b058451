/** Flows that the discrete equations hold exactly. */
import { expect, it } from 'vitest';
import type { Solution } from '../../src/index.ts';
import { inlet, solved, type CaseKeys } from '../support/cases.ts';
import { passageMesh } from '../support/meshes.ts';
import { largest, seeded } from '../support/numbers.ts';

const staticPressure = 90000;
const ends = (flowAngle: number, nonReflecting = true) => ({
  inlet: { ...inlet, flowAngle, nonReflecting },
  outlet: { staticPressure, nonReflecting },
});

/** The largest departure, in any harmonic, from the isentropic expansion to `pressure`, in units of the inlet's. */
function departure({ rows }: Solution, degrees: number, pressure = staticPressure) {
  const temperature = inlet.totalTemperature * (pressure / inlet.totalPressure) ** (0.4 / 1.4);
  const density = pressure / (287.058 * temperature);
  const momentum = density * Math.sqrt(7 * 287.058 * (inlet.totalTemperature - temperature));
  const angle = (degrees * Math.PI) / 180;
  const exact = [
    density,
    momentum * Math.cos(angle),
    momentum * Math.sin(angle),
    pressure / 0.4 + momentum ** 2 / (2 * density),
  ];
  const units = [density, 340 * density, 340 * density, exact[3]];
  return largest(
    rows.flatMap(({ state, frequencies }) =>
      Array.from(state, (value, i) => {
        const isMean = i % 2 === 0 && i < state.length / frequencies.length;
        return (value - (isMean ? exact[(i >> 1) % 4] : 0)) / units[(i >> 1) % 4];
      }),
    ),
  );
}

/** Solves, disturbs every harmonic at every node, and solves again from there. */
async function expectUniform(keys: CaseKeys, degrees: number) {
  const cold = await solved(keys);
  expect(departure(cold, degrees)).toBeLessThan(1e-12);
  const random = seeded(8);
  const rows = cold.rows.map((row) => ({
    ...row,
    state: row.state.map((value, i) => value + 0.003 * random() * [1, 300, 300, 2e5][(i >> 1) % 4]),
  }));
  const restart = { ...cold, rows };
  expect(departure(restart, degrees)).toBeGreaterThan(1e-3);
  const recovered = await solved(keys, { restart });
  expect(departure(recovered, degrees)).toBeLessThan(1e-12);
}

const bladeless = (r: number, pitch: number, across: number, offset: number, speed: number) => ({
  speed,
  mesh: passageMesh({ from: 0.05 * r, to: 0.05 * (r + 1), pitch, offset, cells: [5, across] }),
});

it.each([
  ['roe', 0, 0, 120, true],
  ['jst', 25, 0.37, -260, true],
  ['roe', -40, -7.81, 500, false],
  ['jst', 10, 0.5, 0, false],
])('through two rows without blades: %s at %i degrees, offset %f, %i m/s', (flux, angle, offset, speed, modal) => {
  const rows = [bladeless(0, 0.09, 10, 0, 0), bladeless(1, 0.06, 14, offset, speed)];
  return expectUniform({ harmonics: 2, ...ends(angle, modal), numerics: { flux }, rows }, angle);
});

it('through three rows that all move', () => {
  const rows = [bladeless(0, 0.09, 8, 0.2, -30), bladeless(1, 0.06, 10, 0, 140), bladeless(2, 0.071, 6, 3.3, 17)];
  return expectUniform({ harmonics: 2, ...ends(15), rows }, 15);
});

it('through two rows in a march', async () => {
  const rows = [bladeless(0, 0.09, 10, 0, 0), bladeless(1, 0.06, 14, 0.37, 120)];
  const timeMarching = { stepsPerPeriod: 8 };
  expect(departure(await solved({ method: 'time-marching', timeMarching, ...ends(25), rows }), 25)).toBeLessThan(1e-12);
});

it.each(['roe', 'jst'])('still air stays still in annular rows that turn, with %s', async (flux) => {
  const rows = [
    { rpm: -3000, mesh: passageMesh({ from: 0.3, to: 0.22, blades: 12, cells: [5, 8] }) },
    { rpm: 7000, mesh: passageMesh({ from: 0.22, to: 0.15, blades: 16, offset: 0.3, cells: [5, 10] }) },
  ];
  const outlet = { staticPressure: inlet.totalPressure };
  const solution = await solved({ harmonics: 2, inlet, outlet, numerics: { flux }, rows });
  expect(departure(solution, 0, inlet.totalPressure)).toBeLessThan(1e-12);
});

/** A plate that slides along itself deforms the mesh, and leaves the flow alone. */
const slidingPlate = {
  section: 'flat-plate',
  chord: 0.1,
  pitch: 0.1,
  stagger: 30,
  resolution: 0.25,
  vibration: { frequency: 400, interBladePhase: 180, plunging: [0.004 * Math.sqrt(3), 0.004] },
};

it('on a deforming mesh', () => expectUniform({ harmonics: 1, ...ends(30), rows: [slidingPlate] }, 30));

it('on a deforming mesh in a march', async () => {
  const keys = { method: 'time-marching', timeMarching: { stepsPerPeriod: 8 }, ...ends(30), rows: [slidingPlate] };
  const solution = await solved(keys);
  expect(largest(solution.rows[0].displacement!)).toBeGreaterThan(0.006);
  expect(departure(solution, 30)).toBeLessThan(1e-12);
});

it('in a channel between walls, without periodic faces', () => {
  const boundaries = { inflow: 'inlet', outflow: 'outlet', lower: 'wall', upper: 'symmetry' };
  return expectUniform({ method: 'steady', ...ends(0), rows: [{ ...bladeless(0, 0.09, 8, 0, 0), boundaries }] }, 0);
});
