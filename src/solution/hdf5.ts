/** Typed, checksummed arrays in an HDF5 file. */
import { createHash } from 'node:crypto';
import type { Dataset, File, Group } from 'h5wasm/node';

type Library = typeof import('h5wasm/node');
type Runtime = Awaited<Library['ready']>;
type Numbers = Float64Array | Int32Array | Uint8Array;
export type Attributes = Record<string, string | number | number[]>;

let loading: Promise<{ library: Library; runtime: Runtime }> | undefined;

/** The library takes a moment to load, so only commands that need it do. */
export function loadHdf5(): Promise<{ library: Library; runtime: Runtime }> {
  return (loading ??= import('h5wasm/node').then(async (library) => {
    const runtime = await library.ready;
    // Without this, a damaged chunk reads as wrong numbers.
    runtime.activate_throwing_error_handler();
    return { library, runtime };
  }));
}

export function checksum(data: Numbers | string): string {
  return createHash('sha256').update(data).digest('hex');
}

export function setAttributes(target: Group | Dataset, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'string') target.create_attribute(name, value);
    else target.create_attribute(name, value, null, name === 'formatVersion' ? '<i' : '<d');
  }
}

/** The shape of every dataset in `group` and below it, by path. */
export function shapesOf(group: Group): Record<string, number[]> {
  const entries = group.keys().flatMap((name) => {
    const entry = group.get(name) as Group | Dataset;
    return 'keys' in entry ? Object.entries(shapesOf(entry)) : [[entry.path, entry.shape ?? []]];
  });
  return Object.fromEntries(entries);
}

export class GroupWriter {
  constructor(private readonly target: Group) {}

  group(name: string, attributes: Attributes = {}): GroupWriter {
    const group = this.target.create_group(name);
    setAttributes(group, attributes);
    return new GroupWriter(group);
  }

  array(name: string, data: Numbers | string, shape?: number[], attributes: Attributes = {}): void {
    setAttributes(this.target.create_dataset({ name, data, shape }), { ...attributes, sha256: checksum(data) });
  }

  /** `data` is re, im in turn. The members r and i make h5py read it as complex. */
  complex(name: string, data: Float64Array, shape: number[], attributes: Attributes): void {
    const parts = [0, 1].map((part) => Float64Array.from({ length: data.length / 2 }, (_, i) => data[2 * i + part]));
    const members = new Map([
      ['r', parts[0]],
      ['i', parts[1]],
    ]);
    setAttributes(this.target.create_dataset({ name, data: members, shape }), {
      ...attributes,
      sha256: checksum(data),
    });
  }
}

export class GroupReader {
  constructor(
    private readonly runtime: Runtime,
    private readonly source: Group | File,
  ) {}

  has(name: string): boolean {
    return this.source.keys().includes(name);
  }

  group(name: string): GroupReader {
    return new GroupReader(this.runtime, this.entry(name) as Group);
  }

  /** The groups named 0, 1 and so on within group `name`. */
  list(name: string): GroupReader[] {
    const parent = this.group(name);
    return parent.source.keys().map((_, i) => parent.group(String(i)));
  }

  attribute<T>(name: string): T {
    return this.source.attrs[name]?.json_value as T;
  }

  array<T extends Numbers | string>(name: string): T {
    const dataset = this.entry(name) as Dataset;
    return this.verified(dataset, dataset.value as T);
  }

  shape(name: string): number[] {
    return (this.entry(name) as Dataset).shape!;
  }

  /** Read as bytes: the library would make an array of each pair. */
  complex(name: string): Float64Array {
    const dataset = this.entry(name) as Dataset;
    const bytes = dataset.metadata.size * dataset.metadata.total_size;
    const pointer = this.runtime._malloc(bytes) >>> 0;
    if (bytes > 0 && pointer === 0) throw new Error(`${dataset.path} is too large`);
    try {
      this.runtime.get_dataset_data(dataset.file_id, dataset.path, null, null, null, BigInt(pointer));
      return this.verified(dataset, new Float64Array(this.runtime.HEAPU8.slice(pointer, pointer + bytes).buffer));
    } finally {
      this.runtime._free(pointer);
    }
  }

  private entry(name: string): unknown {
    if (!this.has(name)) throw new Error(`${this.source.path} has no ${name}`);
    return this.source.get(name);
  }

  private verified<T extends Numbers | string>(dataset: Dataset, data: T): T {
    if (dataset.attrs.sha256?.value !== checksum(data)) throw new Error(`${dataset.path} does not match its checksum`);
    return data;
  }
}
