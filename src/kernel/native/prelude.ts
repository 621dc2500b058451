/** The C that every native kernel starts with. It includes no header, which would cost more time than the kernel. */

/** Vector types are named by precision and lanes, such as `f64x8`; `u` in front makes one unaligned. */
function vectorTypes(): string {
  const scalars = {
    f32: ['float', 4],
    f64: ['double', 8],
    b32: ['unsigned', 4],
    b64: ['unsigned long long', 8],
  } as const;
  return Object.entries(scalars)
    .flatMap(([name, [scalar, bytes]]) => [
      `typedef ${scalar} ${name}, u${name}x1;`,
      ...[2, 4, 8, 16].flatMap((lanes) => [
        `typedef ${name} ${name}x${lanes} __attribute__((vector_size(${lanes * bytes})));`,
        `typedef ${name} u${name}x${lanes} __attribute__((vector_size(${lanes * bytes}), aligned(4)));`,
      ]),
    ])
    .join('\n');
}

export const prelude = `typedef long long integer;\n${vectorTypes()}\n`;

/** Instructions that C's vector extensions lack, as x86 and as Arm spell them. */
export const assembly = {
  sqrt: ['vsqrtp? %1, %0', 'fsqrt %0.?, %1.?'],
  min: ['vminp? %1, %2, %0', 'fmin %0.?, %1.?, %2.?'],
  max: ['vmaxp? %1, %2, %0', 'fmax %0.?, %1.?, %2.?'],
} as const;
