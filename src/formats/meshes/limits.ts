/** The most that a mesh file may hold. Cells are bound by the 32-bit offsets of their nodes. */
export const limits = {
  nodes: 100_000_000,
  cells: 250_000_000,
  faces: 1_000_000_000,
  blocks: 100_000,
  groups: 100_000,
  zones: 1000,
  'CGNS nodes': 2_000_000,
  'levels of nesting': 64,
} as const;

export type Limited = keyof typeof limits;

/** Throws an `InputError` that starts with the file and the place in it. */
export type Fail = (message: string) => never;

export const copyAgain = 'copy or export it again';

export function checkLimit(count: number, what: Limited, fail: Fail): void {
  if (count > limits[what])
    fail(`${count} ${what} are more than the limit of ${limits[what]}. If the file is damaged, ${copyAgain}`);
}
