/** Kernels that the system's compiler builds, called through koffi on the same memory as WebAssembly's. */
import { createRequire } from 'node:module';
import type { BackEnd, Compiled, Procedure } from '../procedure.ts';
import { LibraryCache } from './cache.ts';
import { emitC } from './emitter.ts';
import { prelude } from './prelude.ts';
import { NoNativeKernels, type Toolchain } from './toolchain.ts';

type Koffi = typeof import('koffi');
type Entry = (memory: bigint, constants: Float32Array | Float64Array, parameters: Uint32Array) => void;

/** Asks Linux for huge pages, which spare most page faults. It also tries what the kernels need of the compiler. */
const support = `${prelude}
int madvise(void *, unsigned long, int);
void prepare(char *memory, unsigned long bytes) {
#ifdef __linux__
  madvise(memory, bytes, 14);
#endif
}
void widen(f32x2 *from, f64x2 *to) { *to = __builtin_convertvector(*from, f64x2); }
`;

export function loadKoffi(): Koffi {
  return createRequire(import.meta.url)('koffi');
}

export class NativeBackEnd implements BackEnd {
  readonly vectorBytes: number;
  /** This thread's place among those that are building the same kernels now. */
  turn = { rank: 0, size: 1 };
  private readonly cache: LibraryCache;
  private readonly koffi: Koffi;
  private readonly entries = new Map<string, Entry>();
  private readonly pending = new Set<string>();
  private readonly prepare: (memory: bigint, bytes: number) => void;
  private buffer?: ArrayBuffer;
  private base = 0n;

  constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly toolchain: Toolchain,
  ) {
    this.vectorBytes = toolchain.vectorBytes;
    this.cache = new LibraryCache(toolchain);
    const library = this.cache.provide(support);
    try {
      this.koffi = loadKoffi();
      this.prepare = this.koffi.load(library).func('void prepare(void *, unsigned long)');
    } catch (error) {
      throw new NoNativeKernels(`they cannot be loaded (${(error as Error).message})`);
    }
  }

  /** Nothing is built until the first call, by when the threads can share the work. */
  compile(name: string, procedure: Procedure): Compiled {
    const source = emitC(procedure, this.toolchain);
    const constants = (procedure.precision === 'f32' ? Float32Array : Float64Array).from([...source.constants, 0]);
    const parameters = new Uint32Array(procedure.parameters.length);
    let entry = this.entries.get(source.text);
    if (!entry) this.pending.add(source.text);
    // As a method it has a name, which profiles show.
    return {
      [name]: (...integers: number[]): void => {
        entry ??= this.entry(source.text);
        parameters.set(integers);
        entry(this.address(), constants, parameters);
      },
    }[name];
  }

  /** Where the memory now is. */
  address(): bigint {
    if (this.buffer !== this.memory.buffer) {
      this.buffer = this.memory.buffer;
      this.base = this.koffi.address(this.buffer);
      this.prepare(this.base, this.buffer.byteLength);
    }
    return this.base;
  }

  private entry(text: string): Entry {
    const sources = [...this.pending].sort((a, b) => b.length - a.length);
    const { rank, size } = this.turn;
    // Each thread starts with its own share, and comes to the others' from the end that they reach last.
    const own = sources.filter((_, i) => i % size === rank);
    for (const source of new Set([...own, ...sources.toReversed()])) {
      const library = this.koffi.load(this.cache.provide(source));
      this.entries.set(source, library.func('void kernel(void *, const void *, const void *)'));
      this.pending.delete(source);
    }
    return this.entries.get(text)!;
  }
}
