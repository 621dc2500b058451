/** Arithmetic on numbers and handles of the tape alike. The build turns the operators of taped code into these calls. */
import { isHandle, record, valueOf } from './tape.ts';

export { valueOf };

export function add(a: number, b: number): number {
  if (!isHandle(a) && !isHandle(b)) return a + b;
  if (a === 0) return b;
  return b === 0 ? a : record(valueOf(a) + valueOf(b), a, 1, b, 1);
}

export function subtract(a: number, b: number): number {
  if (!isHandle(a) && !isHandle(b)) return a - b;
  return b === 0 ? a : record(valueOf(a) - valueOf(b), a, 1, b, -1);
}

export function multiply(a: number, b: number): number {
  if (!isHandle(a) && !isHandle(b)) return a * b;
  if (a === 0 || b === 0) return 0;
  if (a === 1) return b;
  return b === 1 ? a : record(valueOf(a) * valueOf(b), a, valueOf(b), b, valueOf(a));
}

export function divide(a: number, b: number): number {
  if (!isHandle(a) && !isHandle(b)) return a / b;
  const quotient = valueOf(a) / valueOf(b);
  return record(quotient, a, 1 / valueOf(b), b, -quotient / valueOf(b));
}

export function pow(a: number, b: number): number {
  if (!isHandle(a) && !isHandle(b)) return a ** b;
  const [base, exponent] = [valueOf(a), valueOf(b)];
  return record(base ** exponent, a, exponent * base ** (exponent - 1), b, base ** exponent * Math.log(base));
}

export function remainder(a: number, b: number): number {
  if (!isHandle(a) && !isHandle(b)) return a % b;
  return record(valueOf(a) % valueOf(b), a, 1, b, -Math.trunc(valueOf(a) / valueOf(b)));
}

export function negate(a: number): number {
  return isHandle(a) ? record(-valueOf(a), a, -1) : -a;
}

/** `target[key] += operand` and the like. */
export function update(
  target: Record<PropertyKey, number>,
  key: PropertyKey,
  operation: (a: number, b: number) => number,
  operand: number,
): number {
  return (target[key] = operation(target[key], operand));
}

/** The left side of `||`. */
export function unlessZero(a: number): number {
  return valueOf(a) ? a : valueOf(a);
}

export function comparator<T>(compare: (a: T, b: T) => number): (a: T, b: T) => number {
  return (a, b) => valueOf(compare(a, b));
}

function smooth(plain: (x: number) => number, slope: (x: number) => number): (a: number) => number {
  return (a) => (isHandle(a) ? record(plain(valueOf(a)), a, slope(valueOf(a))) : plain(a));
}

function flat(plain: (x: number) => number): (a: number) => number {
  return (a) => plain(valueOf(a));
}

/** A length of zero has no slope; it is given none. */
const sqrt = smooth(Math.sqrt, (x) => x && 0.5 / Math.sqrt(x));

function atan2(a: number, b: number): number {
  if (!isHandle(a) && !isHandle(b)) return Math.atan2(a, b);
  const [y, x] = [valueOf(a), valueOf(b)];
  return record(Math.atan2(y, x), a, x / (x * x + y * y), b, -y / (x * x + y * y));
}

function hypot(...sides: number[]): number {
  return sides.some(isHandle) ? sqrt(sides.reduce((sum, x) => add(sum, multiply(x, x)), 0)) : Math.hypot(...sides);
}

/** What `Math` means in taped code. */
export const math = {
  ...Object.fromEntries(
    Object.getOwnPropertyNames(Math)
      .filter((name) => /^[A-Z]/.test(name))
      .map((name) => [name, Math[name as 'PI']]),
  ),
  sqrt,
  atan2,
  hypot,
  abs: (a: number): number => (valueOf(a) < 0 ? negate(a) : a),
  min: (...all: number[]): number => all.reduce((a, b) => (valueOf(b) < valueOf(a) ? b : a), Infinity),
  max: (...all: number[]): number => all.reduce((a, b) => (valueOf(b) > valueOf(a) ? b : a), -Infinity),
  exp: smooth(Math.exp, Math.exp),
  log: smooth(Math.log, (x) => 1 / x),
  log2: smooth(Math.log2, (x) => Math.LOG2E / x),
  sin: smooth(Math.sin, Math.cos),
  cos: smooth(Math.cos, (x) => -Math.sin(x)),
  asin: smooth(Math.asin, (x) => 1 / Math.sqrt(1 - x * x)),
  sign: flat(Math.sign),
  round: flat(Math.round),
  floor: flat(Math.floor),
  ceil: flat(Math.ceil),
  imul: Math.imul,
};
