/** Words and numbers, as text or binary, from a window that slides over a file. */
import { decodeName, refuse, type ByteFile } from './byte-file.ts';
import { checkLimit, copyAgain, type Limited } from './limits.ts';

const [lineFeed, carriageReturn, space, plus, minus, point, zero] = [...Buffer.from('\n\r +-.0')];
const windowBytes = 1 << 20;
const longestWord = 128;
const longestLine = 4096;
const powersOfTen = Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

function byteSet(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (const byte of Buffer.from(characters)) set[byte] = 1;
  return set;
}

const digits = byteSet('0123456789');
const exponentLetters = byteSet('eEdDqQ');
const hexValues = Int8Array.from({ length: 256 }, (_, byte) => {
  const value = parseInt(String.fromCharCode(byte), 16);
  return Number.isNaN(value) ? -1 : value;
});

export class Scanner {
  line = 1;
  littleEndian = true;
  /** Once binary data have been read, places are bytes and not lines. */
  private isBinary = false;
  private readonly bytes: Buffer;
  private readonly view: DataView;
  private readonly endsWord: Uint8Array;
  /** The place of the window in the file, and two places in the window. */
  private start = 0;
  private at = 0;
  private end = 0;

  /** `punctuation` ends a word, as white space does. */
  constructor(
    readonly file: ByteFile,
    punctuation = '',
  ) {
    this.bytes = Buffer.alloc(Math.min(windowBytes, file.size) + 2);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
    this.endsWord = byteSet(punctuation).fill(1, 0, space + 1);
  }

  get position(): number {
    return this.start + this.at;
  }

  get remaining(): number {
    return this.file.size - this.position;
  }

  readonly fail = (message: string): never =>
    refuse(this.isBinary ? `${this.file.path}: byte ${this.position}` : `${this.file.path}:${this.line}`, message);

  cutOff(what: string): never {
    return this.fail(`the file ends where ${what} should be. It is cut off: ${copyAgain}`);
  }

  unexpected(what: string): never {
    if (this.peek() < 0) this.cutOff(what);
    const found = this.restOfLine().slice(0, 60);
    if (this.remaining === 0 && found) this.cutOff(what);
    return this.fail(
      `expected ${what} but found "${found.replace(/\p{Cc}/gu, '?')}". Check the count above it, or export the mesh again`,
    );
  }

  /** A count from a header, if the rest of the file has room for it. Nothing is allocated on a header's word alone. */
  promised(count: number, what: Limited, leastBytesEach: number): number {
    if (count < 0) this.fail(`${count} is not a count of ${what}. The file is damaged: ${copyAgain}`);
    if (count * leastBytesEach > this.remaining + 1)
      this.fail(`${count} ${what} are promised, but only ${this.remaining} bytes follow. It is cut off: ${copyAgain}`);
    checkLimit(count, what, this.fail);
    return count;
  }

  /** The next byte, or -1 at the end. */
  peek(): number {
    if (this.at >= this.end) this.load(1);
    return this.at < this.end ? this.bytes[this.at] : -1;
  }

  next(): number {
    const byte = this.peek();
    if (byte >= 0) this.at++;
    if (byte === lineFeed || (byte === carriageReturn && this.peek() !== lineFeed)) this.line++;
    return byte;
  }

  /** Passes white space, and gives the byte after it. */
  skipSpace(): number {
    let byte = this.peek();
    for (; byte >= 0 && byte <= space; byte = this.peek()) this.next();
    return byte;
  }

  /** Passes white space within the line, and tells whether the line ends there. */
  atLineEnd(): boolean {
    for (let byte = this.peek(); byte <= space; byte = this.peek()) {
      if (byte < 0 || byte === lineFeed || byte === carriageReturn) return true;
      this.at++;
    }
    return false;
  }

  /** Goes to the end of the line, but not past it. */
  skipRestOfLine(): void {
    while (this.peek() >= 0) {
      const { bytes, end } = this;
      let { at } = this;
      while (at < end && bytes[at] !== lineFeed && bytes[at] !== carriageReturn) at++;
      this.at = at;
      if (at < end) return;
    }
  }

  /** Goes to the first byte of the next line, where binary data may start. */
  skipLine(): void {
    this.skipRestOfLine();
    this.next();
  }

  restOfLine(): string {
    this.load(longestLine);
    const ahead = this.bytes.subarray(this.at, Math.min(this.end, this.at + longestLine));
    const length = ahead.findIndex((byte) => byte === lineFeed || byte === carriageReturn);
    const text = decodeName(length < 0 ? ahead : ahead.subarray(0, length));
    this.skipRestOfLine();
    return text.trim();
  }

  /** Empty at punctuation, and at the end of the file. */
  word(): string {
    this.skipSpace();
    this.load(longestLine);
    const from = this.at;
    while (!this.endsWord[this.bytes[this.at]] && this.at - from < longestLine) this.at++;
    return decodeName(this.bytes.subarray(from, this.at));
  }

  /** Goes past the next `text`, and tells whether there was one. */
  skipPast(text: string): boolean {
    for (;;) {
      this.load(2 * text.length);
      const found = this.bytes.subarray(0, this.end).indexOf(text, this.at);
      const isLast = found >= 0 || this.start + this.end >= this.file.size;
      const to = found >= 0 ? found + text.length : isLast ? this.end : this.end - text.length;
      for (; this.at < to; this.at++) if (this.bytes[this.at] === lineFeed) this.line++;
      if (isLast) return found >= 0;
    }
  }

  /**
   * Takes Fortran's forms too: 1.5D+03, 1.5-100, and 1.5E+03-2.5E+03 with no gap. With `exact` false the value may be
   * off in its last digits, which is quicker.
   */
  number(what: string, exact = true): number {
    this.skipSpace();
    this.load(longestWord);
    const { bytes, at: from } = this;
    let at = from + Number(bytes[from] === minus || bytes[from] === plus);
    const first = at;
    let mantissa = 0;
    let pointAt = -1;
    for (; digits[bytes[at]] || (bytes[at] === point && pointAt < 0); at++)
      if (bytes[at] === point) pointAt = at;
      else mantissa = 10 * mantissa + (bytes[at] - zero);
    const mantissaEnd = at;
    if (at - first === Number(pointAt >= 0)) this.unexpected(what);

    let exponent = 0;
    if (exponentLetters[bytes[at]] || (pointAt >= 0 && this.isBareExponent(at))) {
      at += exponentLetters[bytes[at]];
      const sign = bytes[at] === minus ? -1 : 1;
      if (bytes[at] === minus || bytes[at] === plus) at++;
      if (!digits[bytes[at]]) this.unexpected(what);
      for (; digits[bytes[at]]; at++) exponent = 10 * exponent + sign * (bytes[at] - zero);
    }
    const runsOn = pointAt >= 0 && bytes[at] === minus;
    if (!(this.endsWord[bytes[at]] || runsOn) || at - from >= longestWord) this.unexpected(what);

    // One product or quotient of two exact numbers is correctly rounded (Clinger 1990).
    const power = exponent - (pointAt < 0 ? 0 : mantissaEnd - pointAt - 1);
    let size: number;
    if ((mantissa < 2 ** 53 || !exact) && Math.abs(power) < powersOfTen.length)
      size = power < 0 ? mantissa / powersOfTen[-power] : mantissa * powersOfTen[power];
    else size = Number(`${bytes.toString('latin1', first, mantissaEnd)}e${exponent}`);
    if (!Number.isFinite(size)) this.unexpected(what);
    this.at = at;
    return bytes[from] === minus ? -size : size;
  }

  integer(what: string): number {
    const value = this.number(what);
    if (!Number.isSafeInteger(value)) this.fail(`expected ${what} but found ${value}. Write a whole number`);
    return value;
  }

  hexadecimal(what: string): number {
    this.skipSpace();
    this.load(longestWord);
    const { bytes, at: from } = this;
    let [value, at] = [0, from];
    for (; hexValues[bytes[at]] >= 0; at++) value = 16 * value + hexValues[bytes[at]];
    if (at === from || !this.endsWord[bytes[at]] || value > 2 ** 53) this.unexpected(what);
    this.at = at;
    return value;
  }

  binaryInteger(size: number, what: string): number {
    const at = this.take(size, what);
    const { view, littleEndian } = this;
    if (size === 4) return view.getInt32(at, littleEndian);
    const [low, high] = littleEndian ? [at, at + 4] : [at + 4, at];
    return view.getInt32(high, littleEndian) * 2 ** 32 + view.getUint32(low, littleEndian);
  }

  binaryReal(size: number, what: string): number {
    const at = this.take(size, what);
    return size === 4 ? this.view.getFloat32(at, this.littleEndian) : this.view.getFloat64(at, this.littleEndian);
  }

  /** A sign and three digits: Fortran drops the letter to make room for them. */
  private isBareExponent(at: number): boolean {
    const { bytes } = this;
    if (bytes[at] !== plus && bytes[at] !== minus) return false;
    return [1, 2, 3].every((k) => digits[bytes[at + k]]) && this.endsWord[bytes[at + 4]] === 1;
  }

  private take(size: number, what: string): number {
    this.isBinary = true;
    this.load(size);
    if (this.at + size > this.end) this.cutOff(what);
    return (this.at += size) - size;
  }

  /** Brings the next `count` bytes into the window, as far as there are any. A zero follows the last. */
  private load(count: number): void {
    if (this.at + count <= this.end || this.start + this.end >= this.file.size) return;
    this.start += this.at;
    this.at = 0;
    this.end = this.file.copy(this.bytes.subarray(0, -2), this.start);
    this.bytes[this.end] = 0;
    if (this.end < Math.min(count, this.remaining)) this.fail('the file shrank while it was read. Try again');
  }
}
