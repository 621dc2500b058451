/** The large arrays within plain data, which travel apart from it. */

export type NumberArray = Float64Array | Int32Array | Uint8Array;

function isNumberArray(value: unknown): value is NumberArray {
  return value instanceof Float64Array || value instanceof Int32Array || value instanceof Uint8Array;
}

export function isLarge(array: NumberArray): boolean {
  return array.length >= 1000;
}

/** A copy of `value` with each of its arrays of numbers changed, always in the same order. */
export function mapArrays<T>(value: T, change: (array: NumberArray) => NumberArray): T {
  if (isNumberArray(value)) return change(value) as T;
  if (Array.isArray(value)) return value.map((item) => mapArrays(item, change)) as T;
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapArrays(item, change)])) as T;
}

/** An array of the same type as `like`, in memory that threads can share. */
export function sharedArray(like: NumberArray, length: number): NumberArray {
  const Type = like.constructor as new (buffer: SharedArrayBuffer) => NumberArray;
  return new Type(new SharedArrayBuffer(length * like.BYTES_PER_ELEMENT));
}
