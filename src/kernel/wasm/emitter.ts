/** A procedure as a WebAssembly SIMD module. */
import { Emitter, type Instruction } from '../emitter.ts';
import type { Access, Integer, Procedure, Statement } from '../procedure.ts';
import { encodeModule, laneOpcode, opcode, signed, simdOpcode, unsigned } from './encoding.ts';

interface Local {
  local: number;
}

type Operand = Local | number;

const lowHalves = [0, 1, 2, 3, 4, 5, 6, 7, 16, 17, 18, 19, 20, 21, 22, 23];
const highHalves = lowHalves.map((byte) => byte + 8);
const firstFloat = Array.from({ length: 16 }, (_, byte) => byte % 4);

class WasmEmitter extends Emitter<Local> {
  private readonly code: number[] = [];

  private readonly integerLocals: number[] = [];
  private localCount: number;

  constructor(procedure: Procedure) {
    super(procedure);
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
        return this.inScope(() => this.loop(statement));
      case 'prefetch':
        // WebAssembly has no such instruction.
        return;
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
    this.sum(counter, [[descending ? end : begin, 1]], 0);
    this.emit(opcode.block, opcode.loop);
    for (const bound of descending ? [begin, counter] : [counter, end]) this.integer(opcode.localGet, bound);
    this.emit(opcode.i32AtLeast, opcode.leaveIf);
    if (descending) this.sum(counter, [[counter, 1]], -1);
    for (const statement of body) this.statement(statement);
    if (!descending) this.sum(counter, [[counter, 1]], 1);
    this.emit(opcode.repeat, opcode.end, opcode.end);
  }

  private gather({ address, offset, type }: Access, others: readonly Integer[]): Local {
    const lanes = [address, ...others];
    const read = (part: Integer[]): void => {
      for (const lane of part.toReversed()) this.integer(opcode.localGet, lane);
      this.simd(laneOpcode.loadSplat[type], [0], unsigned(offset));
      for (let k = 1; k < part.length; k++) this.simd(laneOpcode.loadLane[type], [0], unsigned(offset), [k]);
    };
    if (type === 'f64' && this.precision === 'f32') {
      for (const half of [0, 2]) {
        read(lanes.slice(half, half + 2));
        this.simd(simdOpcode.demote);
      }
      this.simd(simdOpcode.shuffle, lowHalves);
    } else {
      read(lanes);
      if (type !== this.precision) this.simd(simdOpcode.promote);
    }
    return this.keep();
  }

  protected load(access: Access): Local {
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

  private store({ address, offset, type, wide }: Access, value: Operand): void {
    const write = (part: Operand, bits: 32 | 64 | 128, extra = 0): void => {
      this.integer(opcode.localGet, address);
      this.push(part);
      if (bits === 128) this.simd(simdOpcode.store, [0], unsigned(offset + extra));
      else this.simd(laneOpcode.storeLane[`f${bits}`], [0], unsigned(offset), [0]);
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

  protected lanewise(instruction: Instruction, ...operands: Operand[]): Local {
    if (instruction === 'or') return this.instruction(simdOpcode.or, ...operands);
    if (instruction === 'select') return this.instruction(simdOpcode.select, operands[1], operands[2], operands[0]);
    return this.instruction(laneOpcode[instruction][this.precision], ...operands);
  }

  protected shift(operand: Operand, bits: number): Local {
    this.push(operand);
    this.emit(opcode.i32Const, signed(Math.abs(bits)));
    return this.instruction(laneOpcode[bits > 0 ? 'shiftLeft' : 'shiftRight'][this.precision]);
  }

  private instruction(code: number, ...operands: Operand[]): Local {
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
  private keep(): Local {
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
  return new WasmEmitter(procedure).module(name);
}
