import type { Progress } from '../run/solver-pool.ts';

type Stream = Pick<NodeJS.WriteStream, 'write'> & Partial<Pick<NodeJS.WriteStream, 'isTTY' | 'columns'>>;

/** One line that is rewritten on a terminal; a line for each report elsewhere. */
export function progressLine(stream: Stream): { show: (progress: Progress) => void; finish: () => void } {
  const began = performance.now();
  let shown = false;
  return {
    show({ phase, iteration, residualDrop, massFlow, force }) {
      const [count, measure] = phase.includes('marching') ? ['period', 'change'] : ['iteration', 'residual'];
      const seconds = ((performance.now() - began) / 1000).toFixed(1);
      const parts = [
        `${count} ${iteration}`,
        `${measure} ${residualDrop.toExponential(2)}`,
        ...(massFlow === undefined ? [] : [`${massFlow.toPrecision(5)} kg/s`]),
        ...(force === undefined ? [] : [`${force.toPrecision(4)} N`]),
        `${seconds} s`,
      ];
      const line = `${phase}: ${parts.join(', ')}`;
      stream.write(stream.isTTY ? `\r${line.slice(0, (stream.columns || 80) - 1)}\x1b[K` : `${line}\n`);
      shown = true;
    },
    finish() {
      if (shown && stream.isTTY) stream.write('\r\x1b[K');
    },
  };
}
