/** What one core can do at best, measured with procedures of the solver's own kind. */
import { Machine } from '../src/kernel/machine.ts';
import { NativeBackEnd } from '../src/kernel/native/back-end.ts';
import { findToolchain, NoNativeKernels } from '../src/kernel/native/toolchain.ts';
import { add, multiply } from '../src/kernel/operators.ts';
import type { Access, Integer } from '../src/kernel/procedure.ts';

/** Independent sums: enough to fill the pipelines, and few enough for 16 registers. */
const chains = 12;
/** Far beyond any cache. */
const streamBytes = 2 ** 29;

/** The best rate of calls that each do `amount`, over a second. */
function rate(call: () => void, amount: number): number {
  let best = 0;
  for (const end = performance.now() + 1000; performance.now() < end;) {
    const began = performance.now();
    call();
    best = Math.max(best, (1000 * amount) / (performance.now() - began));
  }
  return best;
}

/** A loop that adds, to each of some sums, either the next vector of an array or its own product with a constant. */
function loopRate(machine: Machine, streams: boolean): number {
  const procedure = machine.procedure('f64', Infinity, Infinity);
  const [count, base] = [procedure.parameter(), procedure.parameter()];
  const vectorBytes = 8 * procedure.width;
  const vector = (address: Integer, k: number): Access => ({
    address,
    offset: k * vectorBytes,
    type: 'f64',
    wide: true,
  });
  const sums = Array.from({ length: chains }, (_, k) => procedure.variable(procedure.load(vector(base, k))));
  const factor = procedure.load(vector(base, chains));
  procedure.evaluate([factor]);
  procedure.loop(procedure.sum([]), count, (i) => {
    const address = procedure.offset(base, i, chains * vectorBytes);
    sums.forEach((sum, k) => {
      const before = procedure.read(sum);
      procedure.assign(
        sum,
        streams ? add(before, procedure.load(vector(address, k))) : add(multiply(before, factor), factor),
      );
    });
  });
  sums.forEach((sum, k) => procedure.store(vector(base, k), procedure.read(sum)));
  const compiled = machine.compile('peak', procedure);
  const array = machine.field({ items: streams ? streamBytes / 8 : 1000, components: 1, lanes: 1, type: 'f64' });
  const passes = streams ? Math.floor(streamBytes / (chains * vectorBytes)) : 2e6;
  // The first call asks for huge pages, before any is touched.
  compiled(0, array.address);
  array.values.fill(0.5);
  return rate(() => compiled(passes, array.address), streams ? streamBytes : 2 * passes * chains * procedure.width);
}

/** In bytes and in double-precision operations a second. */
export function measurePeaks(): { vectors: string; bandwidth: number; arithmetic: number } {
  const machine = new Machine();
  let vectors = 'WebAssembly SIMD';
  try {
    const toolchain = findToolchain();
    machine.accelerator = { backEnd: new NativeBackEnd(machine.memory, toolchain), leastSize: 0 };
    vectors = toolchain.vectors;
  } catch (error) {
    if (!(error instanceof NoNativeKernels)) throw error;
  }
  return { vectors, arithmetic: loopRate(machine, false), bandwidth: loopRate(machine, true) };
}
