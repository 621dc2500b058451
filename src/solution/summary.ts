import type { Status } from '../solver/newton.ts';

/** `unphysical`: settled, but not a flow that can be used, or not the one that was asked for. */
export type ResultStatus = Status | 'unphysical';

/** A peak amplitude q_n, in q(t) = sum of Re(q_n exp(+i 2 pi f_n t)). */
export type Amplitude = [re: number, im: number];

export const loadUnits = { forceX: 'N', forceY: 'N', forceZ: 'N', torque: 'N m', cl: '1', cd: '1', cm: '1' } as const;

/** Of the fluid on the meshed blade, in the row's frame, with one entry for each frequency. */
export type Loads = Record<Exclude<keyof typeof loadUnits, 'forceZ'>, Amplitude[]> & { forceZ?: Amplitude[] };

/** A spinning mode that leaves through the inlet or the outlet. */
export interface Tone {
  boundary: 'inlet' | 'outlet';
  /** In Hz, in the absolute frame. */
  frequency: number;
  /** Lobes round the annulus, positive if they spin towards +theta. Null in a cascade without `blades`. */
  order: number | null;
  /** Along the pitch, in rad/m, with the same sign. */
  waveNumber: number;
  cutOn: boolean;
  /** Peak pressure in Pa, and its level in dB re 20 micropascals. */
  amplitude: number;
  pressureLevel: number;
  /** In W (in 2D, per metre of span), counted as `massFlowIn` is; and in dB re 1 pW, null where the mode is cut off. */
  power: number;
  powerLevel: number | null;
}

/** The uniform flow with the same fluxes. Angles are in degrees from the meridional direction, towards +y or +theta. */
export interface MixedState {
  pressure: number;
  temperature: number;
  totalPressure: number;
  totalTemperature: number;
  mach: number;
  angle: number;
  relativeMach: number;
  relativeAngle: number;
}

export interface CascadeSummary {
  inlet: MixedState;
  outlet: MixedState;
  /** In the row's frame. */
  exitAngle: number;
  /** Of relative total pressure, over the greater dynamic head: the inlet's in a compressor, the exit's in a turbine. */
  loss: number;
  /** Of kinetic energy, as a fraction of that of an expansion without loss. */
  energyLoss: number;
}

/** Averages along the pitch: total values by mass, the rest by area. Angles are in degrees from the meridional direction. */
export interface ProfilePoint {
  span: number;
  radius: number | null;
  pressure: number;
  totalPressure: number;
  totalTemperature: number;
  meridionalVelocity: number;
  tangentialVelocity: number;
  angle: number;
  relativeAngle: number;
  relativeMach: number;
}

export interface RowSummary {
  name: string;
  /** In Hz, in the row's frame. The mean comes first. */
  frequencies: number[];
  /** In degrees, for each frequency. */
  interBladePhases: number[];
  /** In kg/s (in 2D, per metre of span): through the whole annulus, or one passage where `blades` is not given. Null in a free stream. */
  massFlowIn: number | null;
  massFlowOut: number | null;
  loads: Loads;
  /** Of a flow that stalled: the least and the greatest mean force in its last iterations. */
  wander?: Partial<Record<'forceX' | 'forceY' | 'forceZ', [least: number, greatest: number]>>;
  cascade?: CascadeSummary;
  /** In 3D, at the row's two ends, from hub to casing. */
  profiles?: Record<'inlet' | 'outlet', ProfilePoint[]>;
  /** Of the first nodes off the blade, in viscous flow. The mean is over its area. */
  yPlus?: { mean: number; max: number };
  /** What the coefficients are based on, in SI units. */
  reference: {
    chord: number;
    /** Chord times span; in 2D, per metre of it. */
    area: number;
    /** Lift is at right angles to this and to `velocity`, and `cm` is clockwise about it. */
    spanAxis: number[];
    momentCenter: number[];
    leadingEdge: number[];
    trailingEdge: number[];
    velocity: number[];
    density: number;
    pressure: number;
    mach: number;
  };
  /** `work` is done by the flow on one blade in a cycle, in J/m; positive is unstable. */
  vibration?: { frequency: number; work: number; damping: number };
}

export interface Performance {
  massFlow: number;
  /** Of mass-averaged total values, outlet over inlet. */
  pressureRatio: number;
  temperatureRatio: number;
  /** Isentropic, total to total. Null where next to no work is done, or the pressure does not follow the work. */
  efficiency: number | null;
  /** In W, of the work that is taken from the flow: positive in a turbine. */
  power: number;
  /** In W, from the flow into the walls, where some have a given temperature. */
  wallHeat?: number;
}

/** How far the time-mean fluxes on the two sides of a plane differ, as fractions of the flux through it. */
export interface PlaneBalance {
  upstream: string;
  downstream: string;
  imbalance: { mass: number; momentum: number; energy: number };
}

/** One mesh of an adaptation. */
export interface AdaptationStep {
  /** Of all rows. */
  nodes: number;
  /** Of the flow and of any adjoint, on this mesh. */
  evaluations: number;
  /** Whether its nodes move with the flow. */
  moving?: true;
  /** With `by: adjoint`: the chosen load, and the estimate of how far that is above its value on an endlessly fine mesh. */
  value?: number;
  error?: number;
}

export interface Adaptation {
  by: string;
  /** What `value` is of. */
  load?: string;
  /** From the case's own mesh to that of the solution. */
  steps: AdaptationStep[];
}

/** Estimates of how far the reported values are above the exact ones, from one cause. */
export interface ErrorPart {
  rows: { name: string; loads: Loads; loss?: number }[];
  performance: Omit<Performance, 'temperatureRatio' | 'wallHeat'> | null;
}

/** A part is null where it could not be found, which a warning explains; `harmonics` also in a steady flow. */
export interface ErrorBars {
  mesh: ErrorPart | null;
  harmonics: ErrorPart | null;
  /** This is a share of the mesh's part, and does not add to it. */
  dissipation: ErrorPart | null;
}

export interface Summary {
  title: string | null;
  method: string;
  converged: boolean;
  status: ResultStatus;
  /** In a march: the change from one period to the next. */
  residualDrop: number;
  /**
   * The estimated error that the solver left in the loads: in a mean, as a fraction of it; in a harmonic, of the row's
   * largest. Null without a blade, or if no step was taken. Files of earlier releases lack it.
   */
  loadError?: number | null;
  /** In a march: periods. */
  iterations: number;
  /** Of the residual, and of its products with the Jacobian. */
  evaluations: number;
  seconds: number;
  threads: number;
  /** Under MPI. Each has one of the `threads`. */
  ranks?: number;
  /** What ran the main loops. A checkpoint does not say. */
  backEnd?: 'native' | 'wasm';
  /** The highest order solved for. */
  harmonics: number;
  /** With `harmonics: auto`: the last change of the loads, as a fraction of the largest unsteady one. */
  harmonicError?: number;
  adaptation?: Adaptation;
  errorBars?: ErrorBars;
  rows: RowSummary[];
  performance: Performance | null;
  planes: PlaneBalance[];
  tones: Tone[];
  warnings: string[];
}

/** Those worth showing: coefficients in a free stream, and forces in a machine. */
export function loadNames({ massFlowIn, loads }: RowSummary): (keyof Loads)[] {
  if (massFlowIn === null) return ['cl', 'cd', 'cm'];
  return loads.forceZ ? ['forceX', 'forceY', 'forceZ', 'torque'] : ['forceX', 'forceY', 'torque'];
}

/** What follows the unit of a flow, a power or a work. One layer of cells is 3D, and has them whole. */
export function perSpan({ rows }: Pick<Summary, 'rows'>): string {
  return rows[0].loads.forceZ ? '' : ' per m';
}
