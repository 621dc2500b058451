/** The WebAssembly SIMD back end. Every real is a vector; one that does not vary has the same value in each lane. */
import { isNode, type Node, type Value } from './graph.ts';
import type { Access, Integer, Precision, Procedure, Statement } from './procedure.ts';
import { encodeModule, laneOpcode, opcode, signed, simdOpcode, unsigned } from './wasm-encoding.ts';

/** A local, or a constant. */
type Operand = { local: number } | number;

const floatFormat = {
  f32: { mantissaBits: 23, bias: 127, expTerms: 8, logTerms: 5 },
  f64: { mantissaBits: 52, bias: 1023, expTerms: 14, logTerms: 11 },
};
const lowHalves = [0, 1, 2, 3, 4, 5, 6, 7, 16, 17, 18, 19, 20, 21, 22, 23];
const highHalves = lowHalves.map((byte) => byte + 8);
const firstFloat = Array.from({ length: 16 }, (_, byte) => byte % 4);

class Emitter {
  private readonly code: number[] = [];
  private readonly precision: Precision;
  private readonly integerLocals: number[] = [];
  private localCount: number;
  /** Where the nodes that are evaluated in this scope live. */
  private known = new Map<Node, Operand>();

  constructor(private readonly procedure: Procedure) {
    this.precision = procedure.precision;
    procedure.parameters.forEach((parameter, i) => (this.integerLocals[parameter.integer] = i));
    let next = procedure.parameters.length;
    for (let i = 0; i < procedure.integerCount; i++) this.integerLocals[i] ??= next++;
    this.localCount = procedure.integerCount + procedure.variableCount;
  }

  module(name: string): Uint8Array<ArrayBuffer> {
    const { body, parameters, integerCount } = this.procedure;
    for (const statement of body) this.statement(statement);
    const integers = integerCount - parameters.length;
    const vectors = this.localCount - integerCount;
    return encodeModule(name, { parameters: parameters.length, integers, vectors }, this.code);
  }

  private statement(statement: Statement): void {
    switch (statement.kind) {
      case 'sum':
        return this.sum(statement.target, statement.terms, statement.constant);
      case 'least':
        for (const integer of [...statement.of, ...statement.of.toReversed()]) this.integer(opcode.localGet, integer);
        this.emit(opcode.i32AtLeast, opcode.select);
        return this.integer(opcode.localSet, statement.target);
      case 'loadInteger':
        this.integer(opcode.localGet, statement.address);
        this.emit(opcode.i32Load, unsigned(statement.offset));
        return this.integer(opcode.localSet, statement.target);
      case 'loop':
        return this.loop(statement);
      case 'evaluate':
        return void this.evaluate(statement.value);
      case 'read':
        this.push({ local: this.procedure.integerCount + statement.source.variable });
        return void this.known.set(statement.target, this.keep());
      case 'assign':
        this.push(this.evaluate(statement.value));
        return this.emit(opcode.localSet, unsigned(this.procedure.integerCount + statement.target.variable));
      case 'store':
        return this.store(statement.access, this.evaluate(statement.value));
    }
  }

  private sum(target: Integer, terms: readonly [Integer, number][], constant: number): void {
    this.emit(opcode.i32Const, signed(constant));
    for (const [term, factor] of terms) {
      this.integer(opcode.localGet, term);
      if (factor !== 1) this.emit(opcode.i32Const, signed(factor), opcode.i32Multiply);
      this.emit(opcode.i32Add);
    }
    this.integer(opcode.localSet, target);
  }

  private loop({ counter, begin, end, descending, body }: Extract<Statement, { kind: 'loop' }>): void {
    const outer = this.known;
    this.known = new Map(outer);
    this.sum(counter, [[descending ? end : begin, 1]], 0);
    this.emit(opcode.block, opcode.loop);
    for (const bound of descending ? [begin, counter] : [counter, end]) this.integer(opcode.localGet, bound);
    this.emit(opcode.i32AtLeast, opcode.leaveIf);
    if (descending) this.sum(counter, [[counter, 1]], -1);
    for (const statement of body) this.statement(statement);
    if (!descending) this.sum(counter, [[counter, 1]], 1);
    this.emit(opcode.repeat, opcode.end, opcode.end);
    this.known = outer;
  }

  private evaluate(value: Value): Operand {
    if (!isNode(value)) return value;
    let result = this.known.get(value);
    if (result === undefined) this.known.set(value, (result = this.compute(value)));
    return result;
  }

  private compute(node: Node): Operand {
    const operands = node.operands.map((operand) => this.evaluate(operand));
    switch (node.operation) {
      case 'input':
        return this.load(this.procedure.loads.get(node)!);
      case 'frozen':
        return operands[0];
      case 'select':
        return this.instruction(simdOpcode.select, operands[1], operands[2], operands[0]);
      case 'exp':
        return this.exp(operands[0]);
      case 'log':
        return this.log(operands[0]);
      default:
        return this.lanewise(node.operation, ...operands);
    }
  }

  /** exp(x) = 2^k exp(r), with |r| <= ln(2) / 2 and a Taylor series. */
  private exp(x: Operand): Operand {
    const { bias, expTerms } = floatFormat[this.precision];
    const limit = (bias - 2) * Math.LN2;
    const bounded = this.lanewise('min', this.lanewise('max', x, -limit), limit);
    const k = this.lanewise('floor', this.lanewise('add', this.lanewise('multiply', bounded, Math.LOG2E), 0.5));
    const r = this.lanewise('subtract', bounded, this.lanewise('multiply', k, Math.LN2));
    const coefficients = [1];
    for (let n = 1; n < expTerms; n++) coefficients.push(coefficients[n - 1] / n);
    return this.lanewise('multiply', this.polynomial(coefficients, r), this.powerOfTwo(k));
  }

  /** log(x) = k ln(2) + 2 atanh((m - 1) / (m + 1)), with x = 2^k m and m within a factor sqrt(2) of 1. */
  private log(x: Operand): Operand {
    const { mantissaBits, bias, logTerms } = floatFormat[this.precision];
    const exponentBits = this.shift('shiftRight', this.lanewise('multiply', x, Math.SQRT2));
    const biased = this.instruction(simdOpcode.or, exponentBits, 2 ** mantissaBits);
    const k = this.lanewise('subtract', biased, 2 ** mantissaBits + bias);
    const scale = this.powerOfTwo(k);
    const z = this.lanewise('divide', this.lanewise('subtract', x, scale), this.lanewise('add', x, scale));
    const coefficients = Array.from({ length: logTerms }, (_, n) => 2 / (2 * n + 1));
    const series = this.lanewise('multiply', z, this.polynomial(coefficients, this.lanewise('multiply', z, z)));
    const result = this.lanewise('add', this.lanewise('multiply', k, Math.LN2), series);
    return this.instruction(simdOpcode.select, NaN, result, this.lanewise('less', x, 0));
  }

  /** Adding 2^mantissaBits leaves the whole number k in the low bits, from where it is shifted into the exponent. */
  private powerOfTwo(k: Operand): Operand {
    const { mantissaBits, bias } = floatFormat[this.precision];
    return this.shift('shiftLeft', this.lanewise('add', k, 2 ** mantissaBits + bias));
  }

  private shift(direction: 'shiftLeft' | 'shiftRight', x: Operand): Operand {
    this.push(x);
    this.emit(opcode.i32Const, signed(floatFormat[this.precision].mantissaBits));
    return this.lanewise(direction);
  }

  private polynomial(coefficients: Operand[], x: Operand): Operand {
    return coefficients.reduceRight((sum, c) => this.lanewise('add', this.lanewise('multiply', sum, x), c));
  }

  private gather({ address, offset, type }: Access, others: readonly Integer[]): Operand {
    for (const lane of [...others.toReversed(), address]) this.integer(opcode.localGet, lane);
    this.simd(laneOpcode.loadSplat[type], [0], unsigned(offset));
    others.forEach((_, k) => this.simd(laneOpcode.loadLane[type], [0], unsigned(offset), [k + 1]));
    if (type !== this.precision) this.simd(simdOpcode.promote);
    return this.keep();
  }

  private load(access: Access): Operand {
    const { address, offset, type, wide, others } = access;
    if (others) return this.gather(access, others);
    const read = (code: number, extra = 0): void => {
      this.integer(opcode.localGet, address);
      this.simd(code, [0], unsigned(offset + extra));
    };
    if (type === this.precision) read(wide ? simdOpcode.load : laneOpcode.loadSplat[type]);
    else if (type === 'f32') {
      read(wide ? simdOpcode.load64Zero : laneOpcode.loadSplat.f32);
      this.simd(simdOpcode.promote);
    } else {
      for (const half of [0, 16]) {
        read(wide ? simdOpcode.load : laneOpcode.loadSplat.f64, wide ? half : 0);
        this.simd(simdOpcode.demote);
      }
      this.simd(simdOpcode.shuffle, wide ? lowHalves : firstFloat);
    }
    return this.keep();
  }

  private store({ address, offset, type, wide, lane = 0 }: Access, value: Operand): void {
    const write = (part: Operand, bits: 32 | 64 | 128, extra = 0): void => {
      this.integer(opcode.localGet, address);
      this.push(part);
      if (bits === 128) this.simd(simdOpcode.store, [0], unsigned(offset + extra));
      else this.simd(laneOpcode.storeLane[`f${bits}`], [0], unsigned(offset), [lane]);
    };
    if (type === this.precision) write(value, wide ? 128 : type === 'f32' ? 32 : 64);
    else if (type === 'f32') write(this.instruction(simdOpcode.demote, value), wide ? 64 : 32);
    else {
      write(this.instruction(simdOpcode.promote, value), wide ? 128 : 64);
      if (!wide) return;
      this.push(value, value);
      this.simd(simdOpcode.shuffle, highHalves);
      write(this.instruction(simdOpcode.promote), 128, 16);
    }
  }

  private lanewise(operation: keyof typeof laneOpcode, ...operands: Operand[]): Operand {
    return this.instruction(laneOpcode[operation][this.precision], ...operands);
  }

  private instruction(code: number, ...operands: Operand[]): Operand {
    this.push(...operands);
    this.simd(code);
    return this.keep();
  }

  private push(...operands: Operand[]): void {
    for (const operand of operands)
      if (typeof operand === 'number') {
        const lanes = this.precision === 'f32' ? new Float32Array(4) : new Float64Array(2);
        this.simd(simdOpcode.constant, new Uint8Array(lanes.fill(operand).buffer));
      } else this.emit(opcode.localGet, unsigned(operand.local));
  }

  /** Moves the top of the stack into a new local. */
  private keep(): Operand {
    this.emit(opcode.localSet, unsigned(this.localCount));
    return { local: this.localCount++ };
  }

  private integer(code: number[], integer: Integer): void {
    this.emit(code, unsigned(this.integerLocals[integer.integer]));
  }

  private simd(code: number, ...immediates: Iterable<number>[]): void {
    this.emit([0xfd], unsigned(code), ...immediates);
  }

  private emit(...parts: Iterable<number>[]): void {
    for (const part of parts) for (const byte of part) this.code.push(byte);
  }
}

export function emitWasm(name: string, procedure: Procedure): Uint8Array<ArrayBuffer> {
  return new Emitter(procedure).module(name);
}
