/** The few parts of the WebAssembly 2.0 binary format that one function over an imported memory needs. */

export function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...unsigned(Math.floor(value / 128))];
}

export function signed(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) + 128, ...signed(value >> 7)];
}

export const opcode = {
  block: [0x02, 0x40],
  loop: [0x03, 0x40],
  end: [0x0b],
  repeat: [0x0c, 0],
  leaveIf: [0x0d, 1],
  select: [0x1b],
  localGet: [0x20],
  localSet: [0x21],
  i32Load: [0x28, 0],
  i32Const: [0x41],
  i32AtLeast: [0x4e],
  i32Add: [0x6a],
  i32Multiply: [0x6c],
};

export const simdOpcode = {
  load: 0x00,
  store: 0x0b,
  constant: 0x0c,
  shuffle: 0x0d,
  or: 0x50,
  select: 0x52,
  load64Zero: 0x5d,
  demote: 0x5e,
  promote: 0x5f,
};

/** Opcodes that come in a form for each lane type. `min` and `max` are the pseudo forms: one instruction on x86. */
export const laneOpcode = {
  loadSplat: { f32: 0x09, f64: 0x0a },
  loadLane: { f32: 0x56, f64: 0x57 },
  storeLane: { f32: 0x5a, f64: 0x5b },
  less: { f32: 0x43, f64: 0x49 },
  atMost: { f32: 0x45, f64: 0x4b },

  shiftLeft: { f32: 0xab, f64: 0xcb },
  shiftRight: { f32: 0xad, f64: 0xcd },
  abs: { f32: 0xe0, f64: 0xec },
  negate: { f32: 0xe1, f64: 0xed },
  sqrt: { f32: 0xe3, f64: 0xef },
  add: { f32: 0xe4, f64: 0xf0 },
  subtract: { f32: 0xe5, f64: 0xf1 },
  multiply: { f32: 0xe6, f64: 0xf2 },
  divide: { f32: 0xe7, f64: 0xf3 },
  min: { f32: 0xea, f64: 0xf6 },
  max: { f32: 0xeb, f64: 0xf7 },
};

const i32 = 0x7f;
const v128 = 0x7b;

function sized(bytes: number[]): number[] {
  return unsigned(bytes.length).concat(bytes);
}

function text(name: string): number[] {
  return sized([...Buffer.from(name)]);
}

/** A module that imports `host.memory` and exports the function as `name`, which profiles then show. */
export function encodeModule(
  name: string,
  locals: { parameters: number; integers: number; vectors: number },
  code: number[],
): Uint8Array<ArrayBuffer> {
  const declarations = [2, ...unsigned(locals.integers), i32, ...unsigned(locals.vectors), v128];
  const sections: [number, number[]][] = [
    [1, [1, 0x60, ...sized(Array<number>(locals.parameters).fill(i32)), 0]],
    [2, [1, ...text('host'), ...text('memory'), 2, 0, 0]],
    [3, [1, 0]],
    [7, [1, ...text(name), 0, 0]],
    [10, [1].concat(sized(declarations.concat(code, opcode.end)))],
    [0, [...text('name'), 1, ...sized([1, 0, ...text(name)])]],
  ];
  const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  return Uint8Array.from(header.concat(...sections.map(([id, bytes]) => [id].concat(sized(bytes)))));
}
