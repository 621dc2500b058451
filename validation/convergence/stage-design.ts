/** Sound axial stages, drawn at random from velocity triangles. Angles are in radians until they become keys. */
import { randomLcg } from 'd3-random';
import type { Overrides } from '../trial.ts';

const [gamma, gasConstant] = [1.4, 287.058];
const heatCapacity = (gamma * gasConstant) / (gamma - 1);
const exponent = gamma / (gamma - 1);
const meanRadius = 0.27;
const degree = Math.PI / 180;

type Draw = (low: number, high: number) => number;

/** The flow between rows at the mean radius, in the absolute frame. */
interface Station {
  totalPressure: number;
  totalTemperature: number;
  axial: number;
  swirl: number;
}

interface RowDesign {
  name: string;
  /** Of the blades, at the mean radius. */
  speed: number;
  blades: number;
  solidity: number;
  thickness: number;
  trailingEdgeThickness: number;
  incidence: number;
}

/** Row r lies between stations r and r + 1. */
interface StageDesign {
  machine: 'compressor' | 'turbine';
  stations: Station[];
  rows: RowDesign[];
  /** The axial gap, in the first row's chords. */
  gap: number;
}

function statics({ totalPressure, totalTemperature, axial, swirl }: Station): { pressure: number; density: number } {
  const temperature = totalTemperature - (axial ** 2 + swirl ** 2) / (2 * heatCapacity);
  const pressure = totalPressure * (temperature / totalTemperature) ** exponent;
  return { pressure, density: pressure / (gasConstant * temperature) };
}

/** By Euler's turbine equation and continuity. `loss` is a fraction of the relative total pressure. */
function behindRow(before: Station, speed: number, swirl: number, loss: number): Station {
  const totalTemperature = before.totalTemperature + (speed * (swirl - before.swirl)) / heatCapacity;
  const totalPressure = before.totalPressure * (1 - loss) * (totalTemperature / before.totalTemperature) ** exponent;
  const station = { totalPressure, totalTemperature, axial: 0, swirl };
  const massFlux = statics(before).density * before.axial;
  for (let pass = 0; pass < 200; pass++) station.axial = massFlux / statics(station).density;
  return station;
}

/** The dynamic head at a Mach number, over the total pressure. */
function head(mach: number): number {
  return 1 - (1 + 0.5 * (gamma - 1) * mach ** 2) ** -exponent;
}

function speedAt(mach: number, totalTemperature: number): number {
  return mach * Math.sqrt((gamma * gasConstant * totalTemperature) / (1 + 0.5 * (gamma - 1) * mach ** 2));
}

function compressor(draw: Draw, transonic: boolean): StageDesign {
  const mach = transonic ? draw(0.85, 1.1) : draw(0.45, 0.8);
  const angle = (transonic ? draw(58, 63) : draw(52, 62)) * degree;
  const axial = speedAt(mach * Math.cos(angle), 288.15);
  const speed = axial * Math.tan(angle);
  const inlet = { totalPressure: 101325, totalTemperature: 288.15, axial, swirl: 0 };
  // These loadings keep de Haller's ratio above 0.7.
  const between = behindRow(inlet, speed, speed * draw(0.22, 0.32), (transonic ? 0.1 : 0.06) * head(mach));
  const outlet = behindRow(between, 0, 0, 0.05 * head(Math.hypot(between.axial, between.swirl) / 350));
  const blades = Math.round(draw(28, 42));
  const row = (name: string, own: number, count: number, thickness: number): RowDesign => ({
    name,
    speed: own,
    blades: count,
    solidity: draw(1.1, 1.45),
    thickness,
    trailingEdgeThickness: 0.006,
    incidence: (own && transonic ? draw(2, 4) : draw(-2, 2)) * degree,
  });
  return {
    machine: 'compressor',
    stations: [inlet, between, outlet],
    rows: [
      row('rotor', speed, blades, transonic ? draw(0.035, 0.05) : draw(0.05, 0.08)),
      row('stator', 0, Math.round(blades * draw(1.15, 1.5)), draw(0.05, 0.08)),
    ],
    gap: draw(0.14, 0.3),
  };
}

function turbine(draw: Draw, transonic: boolean): StageDesign {
  const [totalPressure, totalTemperature] = [250000, 420];
  const mach = transonic ? draw(0.85, 1.05) : draw(0.45, 0.8);
  const [jet, angle] = [speedAt(mach, totalTemperature), draw(64, 73) * degree];
  const loss = 0.05 * head(mach);
  const between = {
    totalPressure: totalPressure * (1 - loss),
    totalTemperature,
    axial: jet * Math.cos(angle),
    swirl: jet * Math.sin(angle),
  };
  const inlet = behindRow(between, 0, 0, -loss / (1 - loss));
  const speed = between.swirl * draw(0.55, 0.75);
  const outlet = behindRow(between, speed, -speed * draw(0, 0.25), 0.07 * head(0.85 * mach));
  const blades = Math.round(draw(32, 44));
  const row = (name: string, own: number, count: number, thickness: number): RowDesign => ({
    name,
    speed: own,
    blades: count,
    solidity: draw(1.2, 1.5),
    thickness,
    trailingEdgeThickness: 0.014,
    incidence: draw(-4, 4) * degree,
  });
  return {
    machine: 'turbine',
    stations: [{ ...inlet, totalPressure }, between, outlet],
    rows: [
      row('stator', 0, blades, draw(0.12, 0.16)),
      row('rotor', speed, Math.round(blades * draw(1.15, 1.6)), draw(0.15, 0.2)),
    ],
    gap: draw(0.14, 0.3),
  };
}

function chordOf({ blades, solidity }: RowDesign): number {
  return (solidity * 2 * Math.PI * meanRadius) / blades;
}

interface Profile {
  chord: number;
  stagger: number;
  camber: { inletAngle: number; exitAngle: number };
  thickness: number;
  trailingEdgeThickness: number;
}

/** At `radius` mean radii, in a free vortex. The deviation is that of Carter's rule. */
function profileOf({ machine, stations, rows }: StageDesign, r: number, radius = 1): Profile {
  const { speed, incidence, solidity, thickness, trailingEdgeThickness } = rows[r];
  const [entering, leaving] = [stations[r], stations[r + 1]].map(({ axial, swirl }) =>
    Math.atan((swirl / radius - speed * radius) / axial),
  );
  const inletAngle = entering - Math.sign(entering - leaving) * incidence;
  const share = (machine === 'turbine' ? 0.02 : 0.26) * Math.sqrt(radius / solidity);
  const exitAngle = (leaving - share * inletAngle) / (1 - share);
  const rear = machine === 'turbine' ? 0.72 : 0.5;
  return {
    chord: chordOf(rows[r]),
    stagger: ((1 - rear) * inletAngle + rear * exitAngle) / degree,
    camber: { inletAngle: inletAngle / degree, exitAngle: exitAngle / degree },
    thickness,
    trailingEdgeThickness,
  };
}

function planeRows(design: StageDesign): Overrides[] {
  return design.rows.map(({ name, blades, speed }, r) => {
    const { chord, stagger, ...section } = profileOf(design, r);
    const pitch = (2 * Math.PI * meanRadius) / blades;
    const gap = r ? { gap: design.gap * chordOf(design.rows[0]) } : {};
    return { name, blades, pitch, chord, stagger, section, resolution: 0.4, ...(speed ? { speed } : {}), ...gap };
  });
}

function annularRows(design: StageDesign, draw: Draw): Overrides[] {
  const height = meanRadius * draw(0.16, 0.28);
  const tipGap = height * draw(0.008, 0.02);
  const [hub, casing] = [-0.5, 0.5].map((side) => [-0.2, 0.3].map((z) => [z, meanRadius + side * height]));
  const sections = design.rows.map((_, r) =>
    [0, 0.5, 1].map((span) => ({ span, ...profileOf(design, r, 1 + ((span - 0.5) * height) / meanRadius) })),
  );
  const [front, rear] = sections.map((own) =>
    Math.max(...own.map(({ chord, stagger }) => chord * Math.cos(stagger * degree))),
  );
  // Sections are stacked on their centroids, which lie ahead of mid-chord.
  const apart = 0.62 * front + design.gap * chordOf(design.rows[0]) + 0.5 * rear;
  return design.rows.map(({ name, blades, speed }, r) => ({
    name,
    blades,
    geometry: { ...(r ? {} : { hub, casing }), z: r * apart, sections: sections[r] },
    resolution: 0.4,
    ...(speed ? { rpm: (30 * speed) / (Math.PI * meanRadius), tipGap } : {}),
  }));
}

export interface DrawnStage {
  name: string;
  machine: StageDesign['machine'];
  keys: Overrides;
}

const models = ['spalart-allmaras', 'k-omega', 'k-omega-sst'];

/**
 * Machine, speed, model and wall treatment take turns, so that 24 stages hold every combination of them. In 3D the
 * walls have wall functions, and there are 3 harmonics.
 */
export function drawStages(count: number, dimension: 2 | 3, seed: number): DrawnStage[] {
  const random = randomLcg(seed);
  const draw: Draw = (low, high) => low + (high - low) * random();
  return Array.from({ length: count }, (_, k) => {
    const [transonic, model] = [k % 4 >= 2, models[k % 3]];
    const wallFunctions = dimension === 3 || Math.floor(k / 12) % 2 === 1;
    const harmonics = dimension === 2 && k % 5 >= 3 ? 5 : 3;
    const design = (k % 2 ? turbine : compressor)(draw, transonic);
    const [{ totalPressure, totalTemperature }, , outlet] = design.stations;
    const kinds = [`${transonic ? 'transonic' : 'subsonic'} ${design.machine}`, model];
    return {
      name: `${k + 1}: ${[...kinds, wallFunctions ? 'wall functions' : 'y+ near 1', `${harmonics} harmonics`].join(', ')}`,
      machine: design.machine,
      keys: {
        model,
        harmonics,
        turbulence: { wallFunctions },
        inlet: { totalPressure, totalTemperature },
        outlet: { staticPressure: statics(outlet).pressure },
        rows: dimension === 2 ? planeRows(design) : annularRows(design, draw),
      },
    };
  });
}
