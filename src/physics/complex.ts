export type Complex = readonly [re: number, im: number];

export function sum(...terms: Complex[]): Complex {
  return terms.reduce((a, b) => [a[0] + b[0], a[1] + b[1]]);
}

export function difference(a: Complex, b: Complex): Complex {
  return [a[0] - b[0], a[1] - b[1]];
}

export function times(factor: number, a: Complex): Complex {
  return [factor * a[0], factor * a[1]];
}

export function product(a: Complex, b: Complex): Complex {
  return [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
}

export function conjugate(a: Complex): Complex {
  return [a[0], -a[1]];
}

export function magnitude(a: Complex): number {
  return Math.sqrt(a[0] * a[0] + a[1] * a[1]);
}

export function quotient(a: Complex, b: Complex): Complex {
  return times(1 / (b[0] * b[0] + b[1] * b[1]), product(a, conjugate(b)));
}

/** The root whose real part is not negative. */
export function principalRoot(a: Complex): Complex {
  const large = Math.sqrt(0.5 * (magnitude(a) + Math.abs(a[0])));
  const small = (0.5 * a[1]) / large;
  return a[0] >= 0 ? [large, small] : [Math.abs(small), a[1] < 0 ? -large : large];
}
