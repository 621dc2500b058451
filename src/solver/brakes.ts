/**
 * A limit on the CFL number at each node. It falls where a Newton step went wrong, and recovers as steps go well, so
 * that one shock or one kink of a turbulence model need not slow the whole field.
 */
import type { Field } from '../kernel/machine.ts';
import { neighboursOf, type Graph } from '../mesh/graph.ts';

const leastCfl = 5;
/** A brake starts at this CFL number or below: above it, the pseudo-time term has no hold on a step. */
const firstCfl = 1000;
const tightening = 3;
const easing = 1.5;
/** A neighbour's limit is at most this many times as high, out to `rings` edges away. */
const grading = 2;
const rings = 2;

/** `brakes` holds the inverse of each limit. Gives the number of nodes that it holds below `cfl`. */
export function adjustBrakes(brakes: Field, graph: Graph, troubled: readonly number[], cfl: number): number {
  const { values } = brakes;
  const wanted = troubled.map((node) =>
    Math.min(1 / leastCfl, Math.max(1 / firstCfl, tightening * Math.max(values[node], 1 / cfl))),
  );
  let braked = 0;
  for (let node = 0; node < values.length; node++) {
    values[node] /= values[node] * firstCfl < 1 ? 4 : easing;
    if (values[node] * cfl > 1) braked++;
  }
  const apply = (node: number, brake: number, ring: number): void => {
    if (brake <= values[node] && ring > 0) return;
    values[node] = Math.max(values[node], brake);
    if (ring < rings) for (const other of neighboursOf(graph, node)) apply(other, brake / grading, ring + 1);
  };
  troubled.forEach((node, i) => apply(node, wanted[i], 0));
  return braked + troubled.length;
}
