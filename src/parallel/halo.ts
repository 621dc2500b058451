import type { Communicator, Exchange, Route, Values } from './communicator.ts';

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

function packing({ values, stride }: NodeValues): Pick<Exchange, 'stride' | 'Type' | 'pack'> {
  return {
    stride,
    Type: values instanceof Float32Array ? Float32Array : Float64Array,
    pack({ nodes }, message) {
      for (let i = 0; i < nodes.length; i++)
        for (let k = 0; k < stride; k++) message[i * stride + k] = values[nodes[i] * stride + k];
    },
  };
}

/** Sets each copy to its owner's value. */
export function exchangeHalo(communicator: Communicator, { sent, received }: Halo, field: NodeValues): void {
  if (communicator.size === 1) return;
  const { values, stride } = field;
  communicator.exchange({
    sent,
    received,
    ...packing(field),
    unpack({ nodes }, message) {
      for (let i = 0; i < nodes.length; i++)
        for (let k = 0; k < stride; k++) values[nodes[i] * stride + k] = message[i * stride + k];
    },
  });
}

/** Adds the values that are sent, as they were before, to those at which they are received. */
export function addAlongRoutes(communicator: Communicator, { sent, received }: Halo, field: NodeValues): void {
  if (communicator.size === 1) return;
  const { values, stride } = field;
  communicator.exchange({
    sent,
    received,
    ...packing(field),
    unpack({ nodes }, message) {
      for (let i = 0; i < nodes.length; i++)
        for (let k = 0; k < stride; k++) values[nodes[i] * stride + k] += message[i * stride + k];
    },
  });
}

/** The transpose of `exchangeHalo`: adds each copy to its owner's value, and leaves the copy zero. */
export function foldHalo(communicator: Communicator, { sent, received }: Halo, field: NodeValues): void {
  const { values, stride } = field;
  addAlongRoutes(communicator, { sent: received, received: sent }, field);
  for (const { nodes } of received) for (const node of nodes) values.fill(0, node * stride, (node + 1) * stride);
}
