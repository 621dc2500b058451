import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { InputError } from '../errors.ts';

const causes: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path; paths in a case are relative to the case file',
  ENOTDIR: 'there is no such file. Check the path; paths in a case are relative to the case file',
  EISDIR: 'this is a folder. Name a file in it',
  EACCES: 'the file may not be read. Check its permissions',
};

let onRead: ((path: string) => void) | undefined;

/** Tells `listener` of every file that is read from now on. */
export function watchReads(listener: (path: string) => void): void {
  onRead = listener;
}

function reading(path: string, read: () => Buffer): Buffer {
  onRead?.(path);
  try {
    return read();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: ${causes[code ?? ''] ?? message}.`);
  }
}

export function readBytes(path: string): Buffer {
  return reading(path, () => readFileSync(path));
}

/** At most the first `count` bytes. */
export function readStart(path: string, count: number): Buffer {
  return reading(path, () => {
    const file = openSync(path, 'r');
    try {
      const bytes = Buffer.alloc(count);
      return bytes.subarray(0, readSync(file, bytes));
    } finally {
      closeSync(file);
    }
  });
}

/** The one place that decodes users' text files: UTF-8, or UTF-16 with a byte-order mark. Lines end in "\n". */
export function readText(path: string): string {
  const bytes = readBytes(path);
  const mark = bytes.length < 2 ? 0 : bytes.readUInt16BE(0);
  const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
}
