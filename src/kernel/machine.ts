/** One partition's memory, the arrays in it, and the compiled procedures that work on them. */
import type { Meter, Work } from './meter.ts';
import { bytesOf, cacheLine, Procedure, type BackEnd, type Compiled, type Precision } from './procedure.ts';
import { wasmBackEnd } from './wasm/back-end.ts';

export interface Layout {
  items: number;
  components: number;
  lanes: number;
  type: Precision;
}

const pageBytes = 65536;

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

  get bytes(): number {
    return this.items * this.stride * bytesOf[this.type];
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
  rows: number;
  columns: number;
}

/** A second back end, for the procedures that go over at least `leastSize` items times lanes. */
export interface Accelerator {
  backEnd: BackEnd;
  leastSize: number;
}

export class Machine {
  /** 256 MiB at once, so that a small case never waits for it to grow. */
  readonly memory = new WebAssembly.Memory({ initial: 4096 });
  accelerator?: Accelerator;
  meter?: Meter;
  private readonly wasm = wasmBackEnd(this.memory);
  // A vector load may reach a little before or beyond an array.
  private used = cacheLine;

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

  /** Data that are the same in every lane. */
  constants(components: number, values: ArrayLike<number>, type: Precision = 'f64'): Field {
    return this.field({ items: values.length / components, components, lanes: 1, type }, values);
  }

  table(columns: number, values: ArrayLike<number>): Table {
    const address = this.allocate(4 * values.length);
    new Int32Array(this.memory.buffer, address, values.length).set(values);
    return { address, rows: values.length / columns, columns };
  }

  /** An empty procedure that is to work on `lanes` lanes, of `size` items times lanes in all. */
  procedure(precision: Precision, lanes: number, size: number): Procedure {
    const { accelerator } = this;
    return new Procedure(
      accelerator && size >= accelerator.leastSize ? accelerator.backEnd : this.wasm,
      precision,
      lanes,
    );
  }

  compile(name: string, procedure: Procedure, workOf?: (...integers: number[]) => Work): Compiled {
    const compiled = procedure.backEnd.compile(name, procedure);
    return this.meter?.wrap(`${name} ${procedure.precision}`, compiled, workOf) ?? compiled;
  }

  /** Gives back, cleared, all that was allocated since `bytes` had the value `mark`. */
  release(mark: number): void {
    new Uint8Array(this.memory.buffer, mark, this.used - mark).fill(0);
    this.used = Math.max(mark, cacheLine);
  }

  private allocate(bytes: number): number {
    const address = this.used;
    this.used += Math.ceil(bytes / cacheLine) * cacheLine;
    const reach = this.used + 2 * cacheLine;
    if (reach > maxMachineBytes) throw new RangeError('A partition needs more than the 4 GiB that it can hold.');
    const pages = this.memory.buffer.byteLength / pageBytes;
    const needed = Math.ceil(reach / pageBytes);
    // Pages cost nothing until they are touched, and each growth makes the engine collect garbage.
    if (needed > pages) this.memory.grow(Math.min(Math.max(needed, 2 * pages), maxMachineBytes / pageBytes) - pages);
    return address;
  }
}
