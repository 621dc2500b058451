import type { Communicator, Route, Values } from './communicator.ts';

/** By neighbour: this rank's nodes that the neighbour reads, and this rank's copies of the neighbour's. */
export interface Halo {
  sent: Route[];
  received: Route[];
}

/** Such as a field. */
export interface NodeValues {
  values: Values;
  stride: number;
}

function pass(
  communicator: Communicator,
  { sent, received }: Halo,
  { values, stride }: NodeValues,
  adds: boolean,
): void {
  if (communicator.size === 1) return;
  communicator.exchange({
    sent,
    received,
    stride,
    Type: values instanceof Float32Array ? Float32Array : Float64Array,
    pack({ nodes }, message) {
      for (let i = 0; i < nodes.length; i++)
        for (let k = 0; k < stride; k++) message[i * stride + k] = values[nodes[i] * stride + k];
    },
    unpack({ nodes }, message) {
      for (let i = 0; i < nodes.length; i++)
        for (let k = 0, to = nodes[i] * stride; k < stride; k++, to++)
          values[to] = adds ? values[to] + message[i * stride + k] : message[i * stride + k];
    },
  });
}

/** Sets each copy to its owner's value. */
export function exchangeHalo(communicator: Communicator, halo: Halo, field: NodeValues): void {
  pass(communicator, halo, field, false);
}

/** Adds the values that are sent, as they were before, to those at which they are received. */
export function addAlongRoutes(communicator: Communicator, routes: Halo, field: NodeValues): void {
  pass(communicator, routes, field, true);
}

/** The transpose of `exchangeHalo`: adds each copy to its owner's value, and leaves the copy zero. */
export function foldHalo(communicator: Communicator, { sent, received }: Halo, field: NodeValues): void {
  const { values, stride } = field;
  addAlongRoutes(communicator, { sent: received, received: sent }, field);
  for (const { nodes } of received) for (const node of nodes) values.fill(0, node * stride, (node + 1) * stride);
}
