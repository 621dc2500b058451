/** What back ends share: the order in which a graph is evaluated, and exp and log in terms of simpler instructions. */
import { isNode, type Node, type Operation, type Value } from './graph.ts';
import type { Access, Precision, Procedure } from './procedure.ts';

type Composite = 'input' | 'frozen' | 'exp' | 'log' | 'pack' | 'firstHalf' | 'secondHalf';

/** `select` takes its condition first. */
export type Instruction = Exclude<Operation, Composite> | 'or';

/** Packing cuts bits off. This factor beforehand makes that rounding, on average. */
const packingBias = 1 + 2 ** -8.5;

const floatFormat = {
  f32: { mantissaBits: 23, bias: 127, expTerms: 8, logTerms: 5 },
  f64: { mantissaBits: 52, bias: 1023, expTerms: 14, logTerms: 11 },
};

/** Every real is a vector; one that does not vary has the same value in each lane. A plain number is a constant. */
export abstract class Emitter<Register> {
  protected readonly precision: Precision;
  /** Where the nodes that are evaluated in this scope live. */
  protected known = new Map<Node, Register | number>();

  constructor(protected readonly procedure: Procedure) {
    this.precision = procedure.precision;
  }

  protected abstract load(access: Access): Register;
  protected abstract lanewise(instruction: Instruction, ...operands: (Register | number)[]): Register;

  /** To the left, or by a negative count to the right. */
  protected abstract shift(operand: Register | number, bits: number): Register;

  /** What `body` evaluates is forgotten after it. */
  protected inScope(body: () => void): void {
    const outer = this.known;
    this.known = new Map(outer);
    body();
    this.known = outer;
  }

  protected evaluate(value: Value): Register | number {
    if (!isNode(value)) return value;
    let result = this.known.get(value);
    if (result === undefined) this.known.set(value, (result = this.compute(value)));
    return result;
  }

  private compute(node: Node): Register | number {
    const operands = node.operands.map((operand) => this.evaluate(operand));
    switch (node.operation) {
      case 'input':
        return this.load(this.procedure.loads.get(node)!);
      case 'frozen':
        return operands[0];
      case 'exp':
        return this.exp(operands[0]);
      case 'log':
        return this.log(operands[0]);
      case 'pack': {
        const [first, second] = operands.map((x) => this.shift(this.lanewise('multiply', x, packingBias), -16));
        return this.lanewise('or', this.shift(first, 16), second);
      }
      case 'firstHalf':
        return this.shift(this.shift(operands[0], -16), 16);
      case 'secondHalf':
        return this.shift(operands[0], 16);
      default:
        return this.lanewise(node.operation, ...operands);
    }
  }

  /** exp(x) = 2^k exp(r), with |r| <= ln(2) / 2 and a Taylor series. */
  private exp(x: Register | number): Register | number {
    const { mantissaBits, bias, expTerms } = floatFormat[this.precision];
    const limit = (bias - 2) * Math.LN2;
    const bounded = this.lanewise('min', this.lanewise('max', x, -limit), limit);
    // Adding this number and taking it away again rounds to a whole number.
    const rounder = 1.5 * 2 ** mantissaBits;
    const k = this.lanewise(
      'subtract',
      this.lanewise('add', this.lanewise('multiply', bounded, Math.LOG2E), rounder),
      rounder,
    );
    const r = this.lanewise('subtract', bounded, this.lanewise('multiply', k, Math.LN2));
    const coefficients = [1];
    for (let n = 1; n < expTerms; n++) coefficients.push(coefficients[n - 1] / n);
    return this.lanewise('multiply', this.polynomial(coefficients, r), this.powerOfTwo(k));
  }

  /** log(x) = k ln(2) + 2 atanh((m - 1) / (m + 1)), with x = 2^k m and m within a factor sqrt(2) of 1. */
  private log(x: Register | number): Register | number {
    const { mantissaBits, bias, logTerms } = floatFormat[this.precision];
    const exponentBits = this.shift(this.lanewise('multiply', x, Math.SQRT2), -mantissaBits);
    const biased = this.lanewise('or', exponentBits, 2 ** mantissaBits);
    const k = this.lanewise('subtract', biased, 2 ** mantissaBits + bias);
    const scale = this.powerOfTwo(k);
    const z = this.lanewise('divide', this.lanewise('subtract', x, scale), this.lanewise('add', x, scale));
    const coefficients = Array.from({ length: logTerms }, (_, n) => 2 / (2 * n + 1));
    const series = this.lanewise('multiply', z, this.polynomial(coefficients, this.lanewise('multiply', z, z)));
    const result = this.lanewise('add', this.lanewise('multiply', k, Math.LN2), series);
    return this.lanewise('select', this.lanewise('less', x, 0), NaN, result);
  }

  /** Adding 2^mantissaBits leaves the whole number k in the low bits, from where it is shifted into the exponent. */
  private powerOfTwo(k: Register | number): Register | number {
    const { mantissaBits, bias } = floatFormat[this.precision];
    return this.shift(this.lanewise('add', k, 2 ** mantissaBits + bias), mantissaBits);
  }

  private polynomial(coefficients: (Register | number)[], x: Register | number): Register | number {
    return coefficients.reduceRight((sum, c) => this.lanewise('add', this.lanewise('multiply', sum, x), c));
  }
}
