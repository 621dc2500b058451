/** Arithmetic on numbers and graph nodes alike. The build turns the operators in `physics/` into these calls. */
import { apply, isNode, type Node, type Operation, type Value } from './graph.ts';

type Condition = boolean | Node;

function negated(value: Value): Value | undefined {
  return isNode(value) && value.operation === 'negate' ? value.operands[0] : undefined;
}

export function negate(a: Value): Value {
  return isNode(a) ? (negated(a) ?? apply('negate', a)) : -a;
}

export function add(a: Value, b: Value): Value {
  if (!isNode(a) && !isNode(b)) return a + b;
  if (a === 0) return b;
  if (b === 0) return a;
  if (negated(b)) return subtract(a, negate(b));
  if (negated(a)) return subtract(b, negate(a));
  return apply('add', a, b);
}

export function subtract(a: Value, b: Value): Value {
  if (!isNode(a) && !isNode(b)) return a - b;
  if (b === 0) return a;
  if (a === 0) return negate(b);
  if (a === b) return 0;
  return negated(b) ? add(a, negate(b)) : apply('subtract', a, b);
}

export function multiply(a: Value, b: Value): Value {
  if (!isNode(b)) return isNode(a) ? multiply(b, a) : a * b;
  if (a === 0) return 0;
  if (a === 1) return b;
  if (a === -1) return negate(b);
  if (negated(a)) return negate(multiply(negate(a), b));
  if (negated(b)) return negate(multiply(a, negate(b)));
  return apply('multiply', a, b);
}

export function divide(a: Value, b: Value): Value {
  if (!isNode(b)) return isNode(a) ? multiply(1 / b, a) : a / b;
  return a === 0 ? 0 : apply('divide', a, b);
}

export function pow(base: Value, exponent: Value): Value {
  if (!isNode(exponent)) {
    if (!isNode(base)) return base ** exponent;
    if (exponent === 0) return 1;
    if (Number.isInteger(2 * exponent)) {
      if (exponent < 0) return divide(1, pow(base, -exponent));
      if (exponent % 1) return multiply(pow(base, exponent - 0.5), math.sqrt(base));
      const half = pow(base, Math.floor(exponent / 2));
      return multiply(multiply(half, half), exponent % 2 ? base : 1);
    }
  }
  return math.exp(multiply(exponent, math.log(base)));
}

export function less(a: Value, b: Value): Condition {
  return isNode(a) || isNode(b) ? apply('less', a, b) : a < b;
}

export function atMost(a: Value, b: Value): Condition {
  return isNode(a) || isNode(b) ? apply('atMost', a, b) : a <= b;
}

export function greater(a: Value, b: Value): Condition {
  return less(b, a);
}

export function atLeast(a: Value, b: Value): Condition {
  return atMost(b, a);
}

export function select(condition: Condition, whenTrue: Value, whenFalse: Value): Value {
  if (!isNode(condition)) return condition ? whenTrue : whenFalse;
  return whenTrue === whenFalse ? whenTrue : apply('select', condition, whenTrue, whenFalse);
}

function selectDeep(condition: Node, a: unknown, b: unknown): unknown {
  if (typeof a === 'number' || isNode(a)) return select(condition, a, b as Value);
  if (Array.isArray(a)) return a.map((item, i) => selectDeep(condition, item, (b as unknown[])[i]));
  const other = b as Record<string, unknown>;
  return Object.fromEntries(Object.entries(a as object).map(([k, item]) => [k, selectDeep(condition, item, other[k])]));
}

/** `c ? a : b`. A traced condition evaluates both sides, which may be arrays or records of numbers. */
export function choose(condition: unknown, whenTrue: () => unknown, whenFalse: () => unknown): unknown {
  if (isNode(condition)) return selectDeep(condition, whenTrue(), whenFalse());
  return condition ? whenTrue() : whenFalse();
}

/** Guards `if`, loops and logical operators, where a node would silently count as true. */
export function decided<T>(condition: T): T {
  if (isNode(condition)) throw new Error('Physics may branch on a traced value only with `? :`.');
  return condition;
}

/** The same value, which derivatives treat as a constant. */
export function frozen(value: number): number {
  const traced = value as Value;
  return (isNode(traced) ? apply('frozen', traced) : traced) as number;
}

function unary(operation: Operation, plain: (a: number) => number): (a: Value) => Value {
  return (a) => (isNode(a) ? apply(operation, a) : plain(a));
}

function reduction(operation: Operation, plain: (a: number, b: number) => number): (...values: Value[]) => Value {
  return (...values) => values.reduce((a, b) => (isNode(a) || isNode(b) ? apply(operation, a, b) : plain(a, b)));
}

/** What `Math` means in `physics/`. */
export const math = {
  PI: Math.PI,
  sqrt: unary('sqrt', Math.sqrt),
  abs: unary('abs', Math.abs),
  exp: unary('exp', Math.exp),
  log: unary('log', Math.log),
  min: reduction('min', Math.min),
  max: reduction('max', Math.max),
};
