/** A procedure as C, in the vector extensions that GCC and Clang share. */
import { Emitter, type Instruction } from '../emitter.ts';
import { bytesOf, type Access, type Integer, type Precision, type Procedure, type Statement } from '../procedure.ts';
import { assembly, prelude } from './prelude.ts';

/** What the C depends on. */
export interface Dialect {
  architecture: 'x86' | 'arm';
  /** GCC has `__builtin_shufflevector` only from version 12. */
  shuffles: boolean;
}

export interface Source {
  /** Of `void kernel(char *memory, const real *constants, const unsigned *parameters)`. */
  text: string;
  /** Kept out of the text, so that one library serves every gas and operating point. */
  constants: number[];
}

type Operand = string | number;

const symbols: Partial<Record<Instruction, string>> = { add: '+', subtract: '-', multiply: '*', divide: '/' };
/** A gather loads this many neighbouring components of each item at once, and transposes them. */
const tile = 4;

function range(length: number, first = 0): number[] {
  return Array.from({ length }, (_, i) => first + i);
}

function integer({ integer: number }: Integer): string {
  return `i${number}`;
}

class CEmitter extends Emitter<string> {
  private readonly lines: string[] = [];
  private readonly constants: number[] = [];
  /** The procedure's width, rounded up to that of a register. Loads fill the spare lanes with whatever follows. */
  private readonly lanes: number;
  private readonly real: string;
  private readonly bits: string;
  private tiles = new Map<string, string[]>();
  private registers = 0;

  constructor(
    procedure: Procedure,
    private readonly dialect: Dialect,
  ) {
    super(procedure);
    this.lanes = Math.max(16 / bytesOf[this.precision], 2 ** Math.ceil(Math.log2(procedure.width)));
    this.real = `${this.precision}x${this.lanes}`;
    this.bits = this.real.replace('f', 'b');
  }

  source(): Source {
    const { parameters, variableCount, body } = this.procedure;
    parameters.forEach((parameter, i) => this.define(parameter, `parameters[${i}]`));
    for (const variable of range(variableCount)) this.lines.push(`${this.real} v${variable};`);
    for (const statement of body) this.statement(statement);
    const head = `void kernel(char *memory, const ${this.precision} *restrict constants, const unsigned *parameters)`;
    return { text: `${prelude}${head} {\n${this.lines.join('\n')}\n}\n`, constants: this.constants };
  }

  private statement(statement: Statement): void {
    switch (statement.kind) {
      case 'sum': {
        const terms = statement.terms.map(([term, factor]) => `${integer(term)} * ${factor}`);
        return this.define(statement.target, [...terms, statement.constant].join(' + '));
      }
      case 'least': {
        const [a, b] = statement.of.map(integer);
        return this.define(statement.target, `${a} < ${b} ? ${a} : ${b}`);
      }
      case 'loadInteger':
        return this.define(statement.target, this.at('int', statement.address, statement.offset));
      case 'loop':
        return this.inScope(() => this.loop(statement));
      case 'prefetch':
        return void this.lines.push(`__builtin_prefetch(&${this.at('char', statement.address, statement.offset)});`);
      case 'evaluate':
        return void this.evaluate(statement.value);
      case 'read':
        return void this.known.set(statement.target, this.keep(`v${statement.source.variable}`));
      case 'assign':
        return void this.lines.push(`v${statement.target.variable} = ${this.named(this.evaluate(statement.value))};`);
      case 'store':
        return this.store(statement.access, this.named(this.evaluate(statement.value)));
    }
  }

  private loop({ counter, begin, end, descending, body }: Extract<Statement, { kind: 'loop' }>): void {
    const [i, from, to] = [counter, begin, end].map(integer);
    const outerTiles = this.tiles;
    this.tiles = new Map(outerTiles);
    this.lines.push(
      descending
        ? `for (integer ${i} = ${to} - 1; ${i} >= ${from}; ${i}--) {`
        : `for (integer ${i} = ${from}; ${i} < ${to}; ${i}++) {`,
    );
    for (const statement of body) this.statement(statement);
    this.lines.push('}');
    this.tiles = outerTiles;
  }

  protected lanewise(instruction: Instruction, ...operands: Operand[]): string {
    const { real, bits, precision } = this;

    const [a, b, c] = operands.map((operand) => this.named(operand));
    switch (instruction) {
      case 'negate':
        return this.keep(`-${a}`);
      case 'abs':
        return this.keep(`(${real})((${bits})${a} & (b${8 * bytesOf[precision]})-1 >> 1)`);
      case 'less':
        return this.keep(`(${real})(${a} < ${b})`);
      case 'atMost':
        return this.keep(`(${real})(${a} <= ${b})`);
      case 'select':
        return this.keep(`(${real})(((${bits})${a} & (${bits})${b}) | (~(${bits})${a} & (${bits})${c}))`);
      case 'or':
        return this.keep(`(${real})((${bits})${a} | (${bits})${b})`);
      case 'sqrt':
      case 'min':
      case 'max':
        return this.assemble(instruction, b ? [a, b] : [a]);
      default:
        return this.keep(`${a} ${symbols[instruction]} ${b}`);
    }
  }

  protected shift(operand: Operand, bits: number): string {
    return this.keep(
      `(${this.real})((${this.bits})${this.named(operand)} ${bits > 0 ? '<<' : '>>'} ${Math.abs(bits)})`,
    );
  }

  private assemble(instruction: keyof typeof assembly, operands: string[]): string {
    const [x86, arm] = assembly[instruction];
    const isSingle = this.precision === 'f32';
    const [text, kind] =
      this.dialect.architecture === 'x86'
        ? [x86.replace('?', isSingle ? 's' : 'd'), 'v']
        : [arm.replaceAll('?', isSingle ? '4s' : '2d'), 'w'];
    const result = `r${this.registers++}`;
    const inputs = operands.map((operand) => `"${kind}"(${operand})`).join(', ');
    this.lines.push(`${this.real} ${result}; __asm__("${text}" : "=${kind}"(${result}) : ${inputs});`);
    return result;
  }

  protected load(access: Access): string {
    const { address, offset, type, wide, others } = access;
    if (others) return this.gather(access, [address, ...others]);
    return wide ? this.loadVector(type, this.lanes, address, offset) : this.splat(this.at(type, address, offset));
  }

  private loadVector(type: Precision, lanes: number, address: Integer, offset: number): string {
    const wanted = `${this.precision}x${lanes}`;
    const stored = this.at(`u${type}x${lanes}`, address, offset);
    return this.keep(type === this.precision ? stored : `__builtin_convertvector(${stored}, ${wanted})`, wanted);
  }

  private gather({ offset, type }: Access, addresses: Integer[]): string {
    const size = Math.min(tile, this.lanes);
    const start = offset - (offset % (size * bytesOf[type]));
    const key = `${integer(addresses[0])} ${start}`;
    if (!this.tiles.has(key)) {
      const pieces = addresses.map((address) => this.loadVector(type, size, address, start));
      const rows = range(size).map((row) =>
        this.joined(
          pieces.filter((_, item) => item % size === row),
          size,
        ),
      );
      this.tiles.set(key, this.transposed(rows));
    }
    return this.tiles.get(key)![(offset - start) / bytesOf[type]];
  }

  /** One vector from several of `lanes` lanes each. */
  private joined(pieces: string[], lanes: number): string {
    if (pieces.length === 1) return pieces[0];
    const pairs = range(pieces.length / 2).map((k) =>
      this.shuffle(pieces[2 * k], pieces[2 * k + 1], lanes, range(2 * lanes)),
    );
    return this.joined(pairs, 2 * lanes);
  }

  /** Transposes each square of `rows`, by interleaving. */
  private transposed(rows: string[]): string[] {
    const { lanes } = this;
    const size = rows.length;
    const interleaving = (half: number): number[] =>
      range(lanes).map((lane) => lane - (lane % size) + (half * size) / 2 + ((lane % size) >> 1) + (lane % 2) * lanes);
    for (let done = 1; done < size; done *= 2) {
      const before = rows;
      rows = before.map((_, row) =>
        this.shuffle(before[row >> 1], before[(row >> 1) + size / 2], lanes, interleaving(row % 2)),
      );
    }
    return rows;
  }

  /** `picks` count through the `lanes` lanes of `a`, and then those of `b`. */
  private shuffle(a: string, b: string, lanes: number, picks: number[]): string {
    const type = `${this.precision}x${picks.length}`;
    if (this.dialect.shuffles) return this.keep(`__builtin_shufflevector(${a}, ${b}, ${picks.join(', ')})`, type);
    return this.keep(`{${picks.map((pick) => `${pick < lanes ? a : b}[${pick % lanes}]`).join(', ')}}`, type);
  }

  /** In pieces, where the width is not a power of two. */
  private store({ address, offset, type, wide }: Access, value: string): void {
    const width = wide ? this.procedure.width : 1;
    for (let done = 0; done < width;) {
      const lanes = 2 ** Math.floor(Math.log2(width - done));
      let piece = value;
      if (lanes === 1) piece = `${value}[${done}]`;
      else if (lanes < this.lanes) piece = this.shuffle(value, value, this.lanes, range(lanes, done));
      if (lanes > 1 && type !== this.precision) piece = `__builtin_convertvector(${piece}, ${type}x${lanes})`;
      this.lines.push(`${this.at(`u${type}x${lanes}`, address, offset + done * bytesOf[type])} = ${piece};`);
      done += lanes;
    }
  }

  private at(type: string, address: Integer, offset: number): string {
    return `*(${type} *)(memory + ${integer(address)} + ${offset})`;
  }

  private named(operand: Operand): string {
    if (typeof operand === 'string') return operand;
    if (operand === 0) return this.keep('{0}');
    let place = this.constants.findIndex((constant) => Object.is(constant, operand));
    if (place < 0) place = this.constants.push(operand) - 1;
    return this.splat(`constants[${place}]`);
  }

  /** Subtracting zero changes no number, not even -0, so compilers make this a broadcast. */
  private splat(scalar: string): string {
    return this.keep(`(${this.precision})${scalar} - (${this.real}){0}`);
  }

  private keep(expression: string, type = this.real): string {
    const register = `r${this.registers++}`;
    this.lines.push(`${type} ${register} = ${expression};`);
    return register;
  }

  private define(target: Integer, expression: string): void {
    this.lines.push(`integer ${integer(target)} = ${expression};`);
  }
}

export function emitC(procedure: Procedure, dialect: Dialect): Source {
  return new CEmitter(procedure, dialect).source();
}
