/** The time and the work of each kernel, for the benchmarks. */
import type { Compiled } from './procedure.ts';

/** Of one call: the arithmetic, and the bytes that must pass to or from memory at least once. */
export interface Work {
  operations: number;
  bytes: number;
}

export interface Reading extends Work {
  calls: number;
  seconds: number;
}

export class Meter {
  readonly readings: Record<string, Reading> = {};

  wrap(name: string, compiled: Compiled, workOf?: (...integers: number[]) => Work): Compiled {
    const reading = (this.readings[name] ??= { calls: 0, seconds: 0, operations: 0, bytes: 0 });
    return (...integers) => {
      const began = performance.now();
      compiled(...integers);
      reading.seconds += (performance.now() - began) / 1000;
      reading.calls++;
      const work = workOf?.(...integers);
      reading.operations += work?.operations ?? 0;
      reading.bytes += work?.bytes ?? 0;
    };
  }
}
