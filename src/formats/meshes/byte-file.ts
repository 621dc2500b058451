/** A file that is read piece by piece, as a large mesh fits in neither one string nor one buffer. */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../errors.ts';
import { readBytes, readStart } from '../text.ts';

export interface ByteFile {
  path: string;
  size: number;
  /** Fills `target` from `position`, as far as the file goes, and gives the count of bytes. */
  copy(target: Uint8Array, position: number): number;
}

export function inMemory(path: string, bytes: Buffer): ByteFile {
  return {
    path,
    size: bytes.length,
    copy: (target, position) => (position < bytes.length ? bytes.copy(target, 0, position) : 0),
  };
}

/** Shorter than `count` where the file ends. */
export function bytesAt(file: ByteFile, position: number, count: number): Buffer {
  const bytes = Buffer.alloc(Math.max(0, Math.min(count, file.size - position)));
  if (bytes.length > 0) file.copy(bytes, position);
  return bytes;
}

/** The last 256 bytes, less any white space at the end. */
export function endOf(file: ByteFile): string {
  const end = bytesAt(file, Math.max(0, file.size - 4096), 4096).toString('latin1');
  return end.replaceAll('\0', ' ').trimEnd().slice(-256);
}

/** Names are UTF-8, or else taken to be in the Western code page. */
export function decodeName(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

export function refuse(place: string, message: string): never {
  throw new InputError(`${place}: ${message}.`);
}

const piece = 1 << 26;

function asUtf8(bytes: Buffer, encoding: string): Buffer {
  const decoder = new TextDecoder(encoding);
  const pieces: Buffer[] = [];
  for (let at = 0; at < bytes.length; at += piece)
    pieces.push(Buffer.from(decoder.decode(bytes.subarray(at, at + piece), { stream: true })));
  return Buffer.concat(pieces);
}

/** `read` sees no byte-order mark, and UTF-16 as UTF-8. */
export function withFile<T>(path: string, read: (file: ByteFile) => T): T {
  const mark = readStart(path, 3).toString('hex');
  if (/^(fffe|feff)/.test(mark))
    return read(inMemory(path, asUtf8(readBytes(path), mark.startsWith('ff') ? 'utf-16le' : 'utf-16be')));
  const skipped = mark === 'efbbbf' ? 3 : 0;
  const descriptor = openSync(path, 'r');
  const copy = (target: Uint8Array, position: number): number => {
    let done = 0;
    for (let count = -1; count !== 0 && done < target.length; done += count)
      count = readSync(descriptor, target, done, Math.min(piece, target.length - done), skipped + position + done);
    return done;
  };
  try {
    return read({ path, size: fstatSync(descriptor).size - skipped, copy });
  } finally {
    closeSync(descriptor);
  }
}
