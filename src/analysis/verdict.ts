/** Whether a solved flow can be used, and if not, why. Every command takes its status from here. */
import { camberLine } from '../case/camber-line.ts';
import type { Case } from '../case/case.ts';
import { unitsOf } from '../case/units.ts';
import { openRoles } from '../flow/problem.ts';
import { flowsAtEnds, flowThrough, type ThroughFlow } from '../flow/through-flow.ts';
import { heatCapacity, soundSpeed } from '../physics/gas.ts';
import type { Outcome } from '../run/balance.ts';
import { unconvergedSteps } from '../run/marching.ts';
import { meanLineOf } from '../run/mean-line.ts';
import type { ResultStatus } from '../solution/summary.ts';
import {
  frozenGasFault,
  isAboveChoke,
  massFlowText,
  outletDoubt,
  rounded,
  senseDoubt,
  senseDoubts,
  unitDoubts,
} from './doubts.ts';
import { greatestKineticEnergy, massFlows, stagePerformance } from './performance.ts';
import { triangleOf, type Triangle } from './triangles.ts';
import { convergenceWarning } from './warnings.ts';

export interface Verdict {
  status: ResultStatus;
  /** What is wrong, and then what in the case may be the cause. */
  warnings: string[];
}

/** Faults make a settled flow unphysical, and remarks only warn. */
interface Findings {
  faults: string[];
  remarks: string[];
}

const nothing: Findings = { faults: [], remarks: [] };

/** A mean flow slower than this Mach number has no direction to speak of. */
const stillMach = 1e-5;
/** A held mass flow may be missed by the first fraction where the flow is choked, and by the second elsewhere. */
const [chokedMiss, allowedMiss] = [1e-3, 1e-2];
/** After this many iterations a flow is no longer on its way from the start. */
const patientIterations = 100;
/** Numerical error may gain this fraction of the kinetic energy and the work, on the coarsest meshes. */
const allowedGain = 0.1;
/** Flow that comes in by the outlet is worth a word above this fraction of the net flow. */
const notableBackflow = 0.1;

function hasHadTime({ status, history }: Outcome): boolean {
  return status === 'converged' || status === 'stalled' || history.length >= patientIterations;
}

/** The mass flow with the speed of sound through the same area. */
function sonicFlow({ problem }: Outcome, { mean, area }: ThroughFlow): number {
  return mean.density * soundSpeed(problem.gas, mean) * area;
}

function meanTriangle(loaded: Case, outcome: Outcome, r: number, { mean, scale }: ThroughFlow): Triangle {
  return triangleOf(loaded, mean, outcome.problem.rows[r].kinematics.speed * scale);
}

/** Of the last row's outlet: what comes in by it, over what leaves on balance. */
function backflowShare({ problem, fields }: Outcome, outlet: ThroughFlow): number {
  const r = problem.rows.length - 1;
  const { roles } = problem.rows[r].grid.open;
  const faces = [...roles.keys()].filter((face) => openRoles[roles[face]] === 'outlet');
  const entering = faces.reduce((sum, face) => sum + Math.max(0, -flowThrough(problem, fields, r, [face]).mass), 0);
  return entering / outlet.mass;
}

/** Whether the flow is sonic at the inlet or behind a row, or the mean line leaves no doubt. */
function isChoked(loaded: Case, outcome: Outcome): boolean {
  const triangles = loaded.rows.map((_, r) =>
    flowsAtEnds(outcome, r).map((flow) => flow && meanTriangle(loaded, outcome, r, flow)),
  );
  if ((triangles[0][0]?.mach ?? 0) > 0.99 || triangles.some(([, exit]) => exit!.relativeMach > 1)) return true;
  const line = meanLineOf(loaded);
  return line !== undefined && isAboveChoke(loaded, line);
}

/** What enters the first row over what leaves the last. */
function massRatio({ rows }: Case, outcome: Outcome): number {
  const [[inlet], [, outlet]] = [flowsAtEnds(outcome, 0), flowsAtEnds(outcome, rows.length - 1)];
  if (!inlet || rows.some(({ kinds }) => kinds.includes('farfield'))) return 1;
  const widthOf = (r: number): number => outcome.problem.rows.at(r)!.grid.periodicity?.pitch ?? 1;
  return (-inlet.mass * widthOf(-1)) / (outlet!.mass * widthOf(0));
}

/** Above choke the back pressure falls without end, so the solver may stop in any way. */
function massFlowFindings(loaded: Case, outcome: Outcome): Findings {
  const asked = loaded.settings.outlet?.massFlow;
  if (!asked) return nothing;
  const { status, residualDrop } = outcome;
  const ratio = massRatio(loaded, outcome);
  // Ahead of a throat the flow is steady, however the outlet swings.
  const reached = ratio * massFlows(loaded, outcome, loaded.rows.length - 1).massFlowOut!;
  const shortfall = 1 - reached / asked;
  const hadTime = hasHadTime(outcome);
  // What may yet change: by the tolerance, or while the two ends disagree.
  const doubt =
    status === 'converged'
      ? residualDrop + (outcome.loadError ?? 0)
      : hadTime && status !== 'diverged'
        ? 0
        : 3 * Math.abs(ratio - 1);
  const say = (text: string, mend: string): string[] => [
    `${loaded.document.place(['outlet', 'massFlow'])}: the mass flow was not reached: ${text}, and ${rounded(asked)} was asked for. ${mend}, or give \`staticPressure\`.`,
  ];
  const passing = massFlowText(loaded, reached);
  if (reached > 0 && shortfall > chokedMiss + doubt && isChoked(loaded, outcome))
    return { faults: say(`the flow chokes at ${passing}`, 'Ask for less'), remarks: [] };
  if (!hadTime || !(Math.abs(shortfall) > allowedMiss + doubt)) return nothing;
  const words = say(`${passing} passes`, shortfall > 0 ? 'If that is the choking flow, ask for less' : 'Ask for more');
  // A stalled compressor misses its mass flow too, but it has not settled.
  const isSettled = status === 'converged' || (status !== 'diverged' && Math.abs(shortfall) > 3 * Math.abs(ratio - 1));
  return isSettled ? { faults: words, remarks: [] } : { faults: [], remarks: words };
}

/** Still air that only sound or a vibration stirs may drift either way. */
function isDriven({ settings: { inlet, outlet, freestream }, rows }: Case): boolean {
  return (
    Boolean(freestream) || outlet!.staticPressure !== inlet!.totalPressure || rows.some((row) => row.kinematics.speed)
  );
}

/** Of a machine with an inlet and an outlet: the first thing that cannot be, and else what is only notable. */
function throughFlowFindings(loaded: Case, outcome: Outcome): Findings {
  const performance = stagePerformance(loaded, outcome);
  if (!performance || !isDriven(loaded)) return nothing;
  const fault = (text: string): Findings => ({ faults: [text], remarks: [] });
  const { massFlow, pressureRatio, temperatureRatio, wallHeat } = performance;
  const last = loaded.rows.length - 1;
  const [[inlet], [, outlet]] = [flowsAtEnds(outcome, 0), flowsAtEnds(outcome, last)] as ThroughFlow[][];
  if (inlet.mass > stillMach * sonicFlow(outcome, inlet))
    return fault(
      `The flow runs backwards, from the outlet to the inlet: the mass flow is ${massFlowText(loaded, massFlow)}. Lower the outlet's pressure, and check the speeds of the rows.`,
    );
  // With a far field, what leaves by the outlet is not what came in by the inlet.
  const isOpen = loaded.rows.some(({ kinds }) => kinds.includes('farfield'));
  if (isOpen || outlet.mass < 100 * stillMach * sonicFlow(outcome, outlet)) return nothing;

  const backflow = backflowShare(outcome, outlet);
  const backflowText = `runs backwards through part of the outlet, where ${rounded(100 * backflow, 2)}% of the net mass flow comes in`;
  const ratios = `a total pressure ratio of ${rounded(pressureRatio)} with a total temperature ratio of ${rounded(temperatureRatio)}`;
  const mend = 'Check the boundary values and the speeds of the rows';
  if (!(temperatureRatio > 0 && outlet.total.pressure > 0.9 * outlet.mean.pressure))
    return fault(
      `The flow is not physical: ${ratios} cannot be.${backflow > notableBackflow ? ` It ${backflowText}.` : ''} ${mend}.`,
    );
  if (backflow > 1) return fault(`The flow ${backflowText}, so its averages mean nothing. ${mend}.`);

  const cp = heatCapacity(outcome.problem.gas);
  const lostWork = outlet.total.temperature * (cp * Math.log(temperatureRatio) - Math.log(pressureRatio));
  const work = cp * Math.abs(outlet.total.temperature - inlet.total.temperature);
  if (wallHeat === undefined && lostWork < -allowedGain * (work + greatestKineticEnergy(outcome)))
    return fault(`The flow is not physical: ${ratios} would lower its entropy. ${mend}, and refine the mesh.`);

  const remarks = backflow > notableBackflow ? [`The flow ${backflowText}. Move the outlet downstream.`] : [];
  return { faults: [], remarks: [...remarks, ...unheldPressure(loaded, outcome, outlet)] };
}

/** A supersonic duct is meant to ignore its outlet, but a blade row is then past its limit load. */
function unheldPressure(loaded: Case, { problem }: Outcome, { mean }: ThroughFlow): string[] {
  const { blade, passage } = loaded.rows.at(-1)!;
  const asked = loaded.settings.outlet!.staticPressure;
  const reached = mean.pressure * unitsOf(loaded.settings).pressure;
  if (!asked || !blade || !passage.periodicity) return [];
  if (mean.velocity[0] < soundSpeed(problem.gas, mean) || Math.abs(reached / asked - 1) < 0.02) return [];
  return [
    `${loaded.document.place(['outlet', 'staticPressure'])}: this is not held, as the flow crosses the outlet faster than sound. It leaves at ${rounded(reached)} Pa.`,
  ];
}

function marchFault(outcome: Outcome): string[] {
  const count = unconvergedSteps(outcome);
  if (count === 0) return [];
  return [
    `${count} time step(s) of the last period did not converge, so the march does not follow the flow. Raise \`timeMarching.stepsPerPeriod\`.`,
  ];
}

function solvedSenseDoubts(loaded: Case, outcome: Outcome): string[] {
  return loaded.rows.flatMap((row, r) => {
    const camber = row.kinematics.speed ? camberLine(row) : undefined;
    if (!camber) return [];
    const inlet = meanTriangle(loaded, outcome, r, flowsAtEnds(outcome, r)[0]!);
    return senseDoubt(loaded, r, { inlet, metalAngles: [camber.inletAngle, camber.exitAngle] });
  });
}

export function verdictOf(loaded: Case, outcome: Outcome): Verdict {
  const { status } = outcome;
  const [stopped, units] = [convergenceWarning(loaded, outcome), unitDoubts(loaded)];
  if (status === 'interrupted') return { status, warnings: [...stopped, ...units] };

  const frozen = frozenGasFault(loaded);
  if (frozen.length) return { status: 'unphysical', warnings: [...frozen, ...units] };

  const held = massFlowFindings(loaded, outcome);
  // A flow that is still on its way may pass through anything.
  const flow = hasHadTime(outcome) && status !== 'diverged' ? throughFlowFindings(loaded, outcome) : nothing;
  const faults = [...held.faults, ...flow.faults, ...marchFault(outcome)];
  const remarks = [...held.remarks, ...flow.remarks];
  if (status === 'converged' && faults.length === 0)
    return { status, warnings: [...units, ...solvedSenseDoubts(loaded, outcome), ...remarks] };

  const isMissed = held.faults.length > 0;
  // Wrong units spoil the mean line too, and a choking flow that was solved needs no estimate.
  const line = units.length ? undefined : meanLineOf(loaded);
  const causes = [
    ...units,
    ...(line ? [...senseDoubts(loaded, line), ...(isMissed ? [] : outletDoubt(loaded, line))] : []),
  ];
  // More iterations would not mend these.
  const isFinal = status === 'converged' || isMissed || (status === 'stalled' && faults.length > 0);
  return isFinal
    ? { status: 'unphysical', warnings: [...faults, ...(isMissed ? [] : stopped), ...causes] }
    : { status, warnings: [...stopped, ...faults, ...remarks, ...causes] };
}
