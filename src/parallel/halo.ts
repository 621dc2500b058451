import type { Field } from '../kernel/machine.ts';
import type { Communicator } from './communicator.ts';

/** Nodes that other ranks read, and this rank's copies of theirs. */
export interface Halo {
  sent: Int32Array;
  /** For each copy: its node here, the owning rank, and its place among what that rank sends. */
  received: Int32Array;
}

export function exchangeHalo(communicator: Communicator, { sent, received }: Halo, field: Field): void {
  if (communicator.size === 1) return;
  const { values, stride } = field;
  const parts = communicator.gather(sent.length * stride, (outgoing) => {
    for (let i = 0; i < sent.length; i++)
      for (let k = 0; k < stride; k++) outgoing[i * stride + k] = values[sent[i] * stride + k];
  });
  for (let i = 0; i < received.length; i += 3) {
    const [to, part, from] = [received[i] * stride, parts[received[i + 1]], received[i + 2] * stride];
    for (let k = 0; k < stride; k++) values[to + k] = part[from + k];
  }
}
