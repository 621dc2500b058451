/** Velocity triangles: those that a case is likely to have, and how a flow meets a blade. In SI units and degrees. */
import { degrees } from '../angles.ts';
import { camberLine } from '../case/camber-line.ts';
import type { Case } from '../case/case.ts';
import { unitsOf } from '../case/units.ts';
import { transportOf } from '../case/viscosity.ts';
import { soundSpeed, temperature, type Flow } from '../physics/gas.ts';
import { minus, norm } from '../physics/vector.ts';
import { viscosityAt } from '../physics/viscous.ts';
import { conditionsOf, gasOf } from '../run/conditions.ts';
import type { MeanLine } from '../run/mean-line.ts';

/** Angles are from the meridional direction towards +y or +theta; in a free stream, from +x. */
export interface Triangle {
  bladeSpeed: number;
  meridionalVelocity: number;
  tangentialVelocity: number;
  angle: number;
  relativeAngle: number;
  mach: number;
  relativeMach: number;
}

export interface RowFlow {
  inlet: Triangle;
  /** Null in a free stream. */
  outlet: Triangle | null;
  /** Of the camber line at the leading and the trailing edge. */
  metalAngles: [number, number] | null;
  /** Positive where the flow meets the pressure side; in a free stream, where it comes from below the chord. */
  incidence: number | null;
  /** On the chord, of the relative inflow. */
  reynolds: number | null;
}

/** `flow` and `bladeSpeed` are in solver units, and the flow's velocity is meridional and then pitchwise. */
export function triangleOf(loaded: Case, flow: Flow, bladeSpeed: number): Triangle {
  const [unit, sound] = [unitsOf(loaded.settings).velocity, soundSpeed(gasOf(loaded), flow)];
  const [through, swirl] = flow.velocity;
  return {
    bladeSpeed: unit * bladeSpeed,
    meridionalVelocity: unit * through,
    tangentialVelocity: unit * swirl + 0,
    angle: degrees(Math.atan2(swirl, through)) + 0,
    relativeAngle: degrees(Math.atan2(swirl - bladeSpeed, through)) + 0,
    mach: Math.hypot(through, swirl) / sound,
    relativeMach: Math.hypot(through, swirl - bladeSpeed) / sound,
  };
}

/** A blade without camber to speak of is taken to turn the flow towards the meridional direction. */
export function incidenceOn([inlet, exit]: readonly number[], relativeAngle: number): number {
  const turning = Math.abs(inlet - exit) > 2 ? inlet - exit : inlet;
  return (turning < 0 ? -1 : 1) * (relativeAngle - inlet);
}

function reynoldsOf(loaded: Case, r: number, flow: Flow, bladeSpeed: number): number | null {
  const { blade, settings } = loaded.rows[r];
  if (!blade) return null;
  const chord =
    settings.reference?.chord ?? loaded.settings.reference?.chord ?? settings.chord ?? norm(minus(...blade.ends));
  const speed = norm([flow.velocity[0], flow.velocity[1] - bladeSpeed]);
  return (
    (flow.density * speed * chord) /
    viscosityAt(loaded.transport ?? transportOf(loaded.settings, chord), temperature(flow))
  );
}

function inFreeStream(loaded: Case, r: number, stream: Flow): RowFlow | null {
  const { blade, kinematics, passage } = loaded.rows[r];
  // The axis of a rotor in a free stream need not be x.
  if (kinematics.speed && passage.periodicity?.kind === 'annular') return null;
  const bladeSpeed = kinematics.speed / unitsOf(loaded.settings).velocity;
  const inlet = triangleOf(loaded, stream, bladeSpeed);
  const chord = blade && !loaded.settings.axisymmetric ? minus(blade.ends[1], blade.ends[0]) : undefined;
  return {
    inlet,
    outlet: null,
    metalAngles: null,
    incidence: chord ? inlet.relativeAngle - degrees(Math.atan2(chord[1], chord[0])) : null,
    reynolds: reynoldsOf(loaded, r, stream, bladeSpeed),
  };
}

/** From the free stream, or else from the mean `line`. Null where neither tells. */
export function expectedFlow(loaded: Case, r: number, line?: MeanLine): RowFlow | null {
  const { freestream } = conditionsOf(loaded);
  if (freestream) return inFreeStream(loaded, r, freestream);
  if (!line?.massFlow) return null;
  const { meridian, speed } = line.rows[r];
  const [inlet, outlet] = [meridian.entry, meridian.exit].map(({ scale }, end) =>
    triangleOf(loaded, line.flows[r + end], speed * scale),
  );
  const camber = camberLine(loaded.rows[r]);
  const metalAngles: RowFlow['metalAngles'] = camber ? [camber.inletAngle, camber.exitAngle] : null;
  return {
    inlet,
    outlet,
    metalAngles,
    incidence: metalAngles && incidenceOn(metalAngles, inlet.relativeAngle),
    reynolds: reynoldsOf(loaded, r, line.flows[r], speed * meridian.entry.scale),
  };
}
