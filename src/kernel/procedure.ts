/** Loops, loads and stores around expression graphs: all that a back end has to emit. */
import { input, type Node, type Value } from './graph.ts';

export type Precision = 'f32' | 'f64';

export const bytesOf: Record<Precision, number> = { f32: 4, f64: 8 };

export const cacheLine = 64;

/** A 32-bit integer of the running procedure: a count, an index or a byte address. */
export interface Integer {
  readonly integer: number;
}

/** A real that loops may update. */
export interface Variable {
  readonly variable: number;
}

export interface Access {
  address: Integer;
  offset: number;
  type: Precision;
  /** One value for each lane. Otherwise a load fills all lanes with one value, and a store takes the first. */
  wide: boolean;
  /** Makes a load a gather: the addresses of the lanes after the first. */
  others?: readonly Integer[];
}

export type Statement =
  | { kind: 'sum'; target: Integer; terms: readonly [Integer, number][]; constant: number }
  | { kind: 'least'; target: Integer; of: readonly [Integer, Integer] }
  | { kind: 'loadInteger'; target: Integer; address: Integer; offset: number }
  | { kind: 'loop'; counter: Integer; begin: Integer; end: Integer; descending: boolean; body: Statement[] }
  | { kind: 'prefetch'; address: Integer; offset: number }
  | { kind: 'evaluate'; value: Value }
  | { kind: 'read'; target: Node; source: Variable }
  | { kind: 'assign'; target: Variable; value: Value }
  | { kind: 'store'; access: Access; value: Value };

export type Compiled = (...integers: number[]) => void;

export interface BackEnd {
  /** Of the widest vector. One wider than 16 bytes may be left partly empty. */
  vectorBytes: number;
  compile(name: string, procedure: Procedure): Compiled;
}

/** The most lanes that fit a vector and divide `lanes`. */
function widthFor({ vectorBytes }: BackEnd, precision: Precision, lanes: number): number {
  let width = vectorBytes / bytesOf[precision];
  if (vectorBytes > 16 && Number.isFinite(lanes)) while (lanes % width) width--;
  return width;
}

/** Expressions, loads among them, are evaluated where a statement first needs them. */
export class Procedure {
  readonly body: Statement[] = [];
  readonly parameters: Integer[] = [];
  readonly loads = new Map<Node, Access>();
  /** Lanes that one instruction works on. */
  readonly width: number;
  integerCount = 0;
  variableCount = 0;
  private block = this.body;

  /** `lanes` is how many there are to work on: Infinity for a long run of values. */
  constructor(
    readonly backEnd: BackEnd,
    readonly precision: Precision,
    lanes: number,
  ) {
    this.width = widthFor(backEnd, precision, lanes);
  }

  parameter(): Integer {
    const parameter = this.newInteger();
    this.parameters.push(parameter);
    return parameter;
  }

  sum(terms: readonly [Integer, number][], constant = 0): Integer {
    const target = this.newInteger();
    this.block.push({ kind: 'sum', target, terms, constant });
    return target;
  }

  /** `base + index * stride`. */
  offset(base: Integer, index: Integer, stride: number): Integer {
    return this.sum([
      [base, 1],
      [index, stride],
    ]);
  }

  least(a: Integer, b: Integer): Integer {
    const target = this.newInteger();
    this.block.push({ kind: 'least', target, of: [a, b] });
    return target;
  }

  loadInteger(address: Integer, offset = 0): Integer {
    const target = this.newInteger();
    this.block.push({ kind: 'loadInteger', target, address, offset });
    return target;
  }

  /** Runs `body` for each counter from `begin` up to, but not including, `end`. */
  loop(begin: Integer, end: Integer, body: (counter: Integer) => void, descending = false): void {
    const outer = this.block;
    const counter = this.newInteger();
    this.block = [];
    body(counter);
    outer.push({ kind: 'loop', counter, begin, end, descending, body: this.block });
    this.block = outer;
  }

  /** Runs `body` for each group of lanes that one instruction takes. */
  eachLaneGroup(lanes: number, body: (group: Integer) => void): void {
    if (lanes <= this.width) body(this.sum([]));
    else this.loop(this.sum([]), this.sum([], lanes / this.width), body);
  }

  load(access: Access): Node {
    const node = input(access.wide);
    this.loads.set(node, access);
    return node;
  }

  /** A hint that `bytes` from `ahead` of `address` on will soon be read. They need not exist. */
  prefetch(address: Integer, ahead: number, bytes: number): void {
    for (let offset = ahead; offset < ahead + bytes; offset += cacheLine)
      this.block.push({ kind: 'prefetch', address, offset });
  }

  /** Evaluates now: ahead of a loop, or of a store over what the values load. */
  evaluate(values: readonly Value[]): void {
    for (const value of values) this.block.push({ kind: 'evaluate', value });
  }

  store(access: Access, value: Value): void {
    this.block.push({ kind: 'store', access, value });
  }

  variable(value: Value): Variable {
    const variable = { variable: this.variableCount++ };
    this.assign(variable, value);
    return variable;
  }

  assign(target: Variable, value: Value): void {
    this.block.push({ kind: 'assign', target, value });
  }

  read(source: Variable): Node {
    const target = input(true);
    this.block.push({ kind: 'read', target, source });
    return target;
  }

  private newInteger(): Integer {
    return { integer: this.integerCount++ };
  }
}
