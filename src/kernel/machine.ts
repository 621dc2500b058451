/** One partition's memory, the arrays in it, and the compiled procedures that work on them. */
import { bytesOf, type Precision, type Procedure } from './procedure.ts';
import { emitWasm } from './wasm.ts';

export type Compiled = (...integers: number[]) => void;

export interface Layout {
  items: number;
  components: number;
  lanes: number;
  type: Precision;
}

const pageBytes = 65536;
const cacheLine = 64;
export const maxMachineBytes = 2 ** 32;

/** Reals laid out as [item][component][lane]. */
export class Field implements Layout {
  readonly items: number;
  readonly components: number;
  readonly lanes: number;
  readonly type: Precision;
  private view?: Float32Array | Float64Array;

  constructor(
    private readonly memory: WebAssembly.Memory,
    readonly address: number,
    layout: Layout,
  ) {
    ({ items: this.items, components: this.components, lanes: this.lanes, type: this.type } = layout);
  }

  /** Reals in one item. */
  get stride(): number {
    return this.components * this.lanes;
  }

  /** Do not keep this across an allocation: growing the memory empties every view of it. */
  get values(): Float32Array | Float64Array {
    if (!this.view?.length) {
      const View = this.type === 'f32' ? Float32Array : Float64Array;
      this.view = new View(this.memory.buffer, this.address, this.items * this.stride);
    }
    return this.view;
  }

  /** The same memory under another layout. */
  reshaped(layout: Partial<Layout>): Field {
    return new Field(this.memory, this.address, { ...this, ...layout });
  }
}

/** Integers laid out as [item][column]. */
export interface Table {
  address: number;
  columns: number;
}

export class Machine {
  private readonly memory = new WebAssembly.Memory({ initial: 16 });
  private readonly compiled = new Map<string, Compiled>();
  private used = 0;

  get bytes(): number {
    return this.used;
  }

  /** A field of zeros, or of `values`. */
  field(layout: Layout, values?: ArrayLike<number>): Field {
    const bytes = layout.items * layout.components * layout.lanes * bytesOf[layout.type];
    const field = new Field(this.memory, this.allocate(bytes), layout);
    if (values) field.values.set(values);
    return field;
  }

  /** Double-precision data that are the same in every lane. */
  constants(components: number, values: ArrayLike<number>): Field {
    return this.field({ items: values.length / components, components, lanes: 1, type: 'f64' }, values);
  }

  table(columns: number, values: ArrayLike<number>): Table {
    const address = this.allocate(4 * values.length);
    new Int32Array(this.memory.buffer, address, values.length).set(values);
    return { address, columns };
  }

  compile(name: string, procedure: Procedure): Compiled {
    const code = emitWasm(name, procedure);
    const key = Buffer.from(code.buffer).toString('latin1');
    let compiled = this.compiled.get(key);
    if (!compiled) {
      const instance = new WebAssembly.Instance(new WebAssembly.Module(code), { host: { memory: this.memory } });
      this.compiled.set(key, (compiled = instance.exports[name] as Compiled));
    }
    return compiled;
  }

  /** Gives back, cleared, all that was allocated since `bytes` had the value `mark`. */
  release(mark: number): void {
    new Uint8Array(this.memory.buffer, mark, this.used - mark).fill(0);
    this.used = mark;
  }

  private allocate(bytes: number): number {
    const address = this.used;
    this.used += Math.ceil(bytes / cacheLine) * cacheLine;
    if (this.used > maxMachineBytes) throw new RangeError('A partition needs more than the 4 GiB that it can hold.');
    const pages = this.memory.buffer.byteLength / pageBytes;
    const needed = Math.ceil(this.used / pageBytes);
    // Pages cost nothing until they are touched, and each growth makes the engine collect garbage.
    if (needed > pages) this.memory.grow(Math.min(Math.max(needed, 2 * pages), maxMachineBytes / pageBytes) - pages);
    return address;
  }
}
