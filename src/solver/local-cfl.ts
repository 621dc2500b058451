/**
 * A limit on the CFL number at each node. It falls where a Newton step went wrong, and recovers as steps go well, so
 * that one shock or one kink of a turbulence model need not slow the whole field.
 */
import type { Field } from '../kernel/machine.ts';
import { neighboursOf, type Graph } from '../mesh/graph.ts';
import { localCflSettings } from './settings.ts';

/** What a step's outcome asks of the limits. */
export type LocalCflChange = 'tighten' | 'ease' | 'release';

/** `inverseCfls` holds the inverse of each limit. Gives the number of nodes that it holds below `cfl`. */
export function adjustLocalCfl(
  inverseCfls: Field,
  graph: Graph,
  troubled: readonly number[],
  cfl: number,
  change: LocalCflChange,
): number {
  const { least, first, tightening, easing, release, grading, rings } = localCflSettings;
  const { values } = inverseCfls;
  const wanted = troubled.map((node) =>
    Math.min(1 / least, Math.max(1 / first, tightening * Math.max(values[node], 1 / cfl))),
  );
  let limited = 0;
  for (let node = 0; node < values.length; node++) {
    values[node] /= change === 'release' || values[node] * first < 1 ? release : easing;
    if (values[node] * localCflSettings.last < 1) values[node] = 0;
    if (values[node] * cfl > 1) limited++;
  }
  const apply = (node: number, inverse: number, ring: number): void => {
    if (inverse <= values[node] && ring > 0) return;
    values[node] = Math.max(values[node], inverse);
    if (ring < rings) for (const other of neighboursOf(graph, node)) apply(other, inverse / grading, ring + 1);
  };
  troubled.forEach((node, i) => apply(node, wanted[i], 0));
  return limited + troubled.length;
}
