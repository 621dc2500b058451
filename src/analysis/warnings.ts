/** What a user must know before trusting a result. */
import type { Case } from '../case/case.ts';
import { formatPosition, nodePosition } from '../mesh/mesh.ts';
import { magnitude } from '../physics/complex.ts';
import type { Outcome } from '../run/balance.ts';
import type { JobResult } from '../run/solver-pool.ts';
import type { RowSummary } from '../solution/summary.ts';
import { highestOrder, order } from '../spectral/harmonics.ts';
import type { BladeForces } from './blade-forces.ts';

/** The last harmonic may be this fraction of the largest. */
export const trustedTail = 0.1;
/** Unsteady pressures below this fraction of the mean are linear, and need one harmonic of each source. */
const linearPressure = 0.02;

/** A residual that ends this many times above its least, and so many iterations after it, has lost its way. */
const climb = { factor: 3, iterations: 20 };
/** Up to this order, a truncation is the likeliest reason why an unsteady flow has no solution. */
const lowOrder = 2;

export function wanderOf({ forceRanges, problem }: JobResult, r: number): Pick<RowSummary, 'wander'> {
  const ranges = forceRanges?.[r].slice(0, problem.gas.dimension) ?? [];
  return ranges.length ? { wander: Object.fromEntries(ranges.map((range, d) => [`force${'XYZ'[d]}`, range])) } : {};
}

function wanderText({ rows }: Case, result: JobResult): string {
  const ranges = rows.flatMap(({ name }, r) => {
    const forces = Object.entries(wanderOf(result, r).wander ?? {});
    const texts = forces.map(([load, range]) => `${load} ${range.map((value) => value.toPrecision(4)).join(' to ')}`);
    return texts.length ? [`"${name}" ${texts.join(', ')}`] : [];
  });
  return ranges.length ? ` The mean loads wander, in N: ${ranges.join('; ')}.` : '';
}

function fewHarmonics({ settings }: Case, { problem, levels }: JobResult): string | undefined {
  const solved = Math.max(...problem.rows.map(({ harmonics }) => highestOrder(harmonics)));
  // A gust at a multiple of another source brings in orders beyond `harmonics`.
  const highest = typeof settings.harmonics === 'number' ? Math.min(solved, settings.harmonics) : solved;
  if (levels || highest === 0 || highest > lowOrder) return undefined;
  const count = highest === 1 ? 'One harmonic is' : `${highest} harmonics are`;
  return `${count} likely too few for this flow: raise \`harmonics\` to ${highest + 2}.`;
}

export function convergenceWarning(loaded: Case, result: JobResult): string[] {
  const { status, hotspot, problem, residualDrop } = result;
  if (status === 'converged') return [];
  if (status === 'interrupted') return ['The run was interrupted. Go on with --restart.'];
  let where = '';
  if (hotspot) {
    const position = nodePosition(
      { dimension: problem.gas.dimension, coordinates: problem.rows[hotspot.row].grid.coordinates },
      hotspot.node,
    );
    where = ` The residual is largest in row "${loaded.rows[hotspot.row].name}" at ${formatPosition(position)}.`;
  }
  const reached = residualDrop.toExponential(1);
  const least = result.history.reduce((best, step) => Math.min(best, step.residualDrop), Infinity);
  const since = result.history.length - 1 - result.history.findIndex((step) => step.residualDrop === least);
  const hasClimbed = residualDrop > climb.factor * least && since >= climb.iterations;
  const course = hasClimbed ? ` It had fallen to ${least.toExponential(1)}, and climbed again.` : '';
  const mend = hasClimbed ? fewHarmonics(loaded, result) : undefined;
  const onward = hasClimbed ? 'More of them will not help.' : 'Go on with --restart, or raise the limit.';
  const causes = {
    diverged: `The run diverged.${course}${where} ${mend ?? 'Check the boundary values, and the mesh there.'}`,
    stalled: `The residual stalled at ${reached}.${course}${where} ${mend ?? 'The flow there may not settle, as where a row is stalled: check the operating point and the mesh.'}${wanderText(loaded, result)}`,
    exhausted: `Not converged: the limit on iterations or periods came at ${reached}.${course}${where} ${mend ?? onward}`,
  };
  return [causes[status]];
}

/** The root mean square over the blade of the pressure's harmonics of each order, from 0. */
function pressureByOrder(outcome: Outcome, r: number, forces: BladeForces): number[] {
  const squares: number[] = [];
  const highest = highestOrder(outcome.spectrum.harmonics[r]);
  outcome.spectrum.harmonics[r].forEach(({ index }, h) => {
    if (order(index) > highest) return;
    const { pressure } = forces.harmonics[h];
    squares[order(index)] =
      (squares[order(index)] ?? 0) +
      pressure.reduce((total, value) => total + magnitude(value) ** 2, 0) / pressure.length;
  });
  return Array.from(squares, (square = 0) => Math.sqrt(square));
}

export function wallSpacingWarning({ settings }: Case, { name, yPlus }: RowSummary): string[] {
  const hasLaw = settings.turbulence?.wallFunctions && settings.model !== 'laminar';
  if (!yPlus || yPlus.mean <= (hasLaw ? 300 : 3)) return [];
  const mend = hasLaw || settings.model === 'laminar' ? '' : ', or set `turbulence.wallFunctions`';
  return [
    `Row "${name}": y+ is ${yPlus.mean.toFixed(1)} on average, too coarse for the friction to be right. Refine the mesh at the wall${mend}.`,
  ];
}

const searchPhrase = '`harmonics: auto` ended';
const truncationPhrase = 'the last harmonic of the blade pressure';

export function isTruncationWarning(warning: string): boolean {
  return warning.includes(truncationPhrase) || warning.includes(searchPhrase);
}

export function harmonicSearchWarning({ harmonicError, enoughHarmonics }: Outcome): string[] {
  if (harmonicError === undefined || enoughHarmonics) return [];
  return [
    `${searchPhrase} at its limit, with the loads still changing by ${(100 * harmonicError).toPrecision(2)}%, which is over \`numerics.harmonicTolerance\`. Give a higher number of \`harmonics\`.`,
  ];
}

export function truncationWarning(loaded: Case, outcome: Outcome, r: number, forces: BladeForces): string[] {
  const [mean, ...unsteady] = pressureByOrder(outcome, r, forces);
  const largest = Math.max(...unsteady);
  if (outcome.timeStep || outcome.enoughHarmonics || outcome.status === 'diverged' || !(largest > 1e-7 * mean))
    return [];
  const { sources, harmonics, gusts } = outcome.spectrum;
  const passing = sources.some(
    ({ kind }, s) =>
      (kind === 'blades' || gusts.filter(({ index }) => index[s]).length > 1) &&
      harmonics[r].some(({ index }) => index[s]),
  );
  const fraction = unsteady.at(-1)! / largest;
  if (fraction <= trustedTail || (unsteady.length === 1 && !passing && largest < linearPressure * mean)) return [];
  const size = unsteady.length === 1 ? 'is the only one' : `is ${Math.round(100 * fraction)}% of the largest`;
  return [
    `Row "${loaded.rows[r].name}": ${truncationPhrase} ${size}, which is too large to trust. Raise \`harmonics\`.`,
  ];
}
