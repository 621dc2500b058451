/** Output files appear whole or not at all. */
import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../errors.ts';

function unwritable(path: string, error: unknown): InputError {
  const { code, message } = error as NodeJS.ErrnoException;
  const cause = code === 'ENOSPC' ? 'the disk is full' : (code ?? String(message).split('\n')[0]);
  return new InputError(
    `${path}: cannot be written (${cause}). Earlier results are untouched. Make room, or choose another folder with --out.`,
  );
}

/** `write` makes the file under a temporary name, which is then renamed to `path`. */
export function writeAtomically(path: string, write: (temporary: string) => void): void {
  const temporary = join(dirname(path), `.${basename(path)}.${process.pid}.tmp`);
  try {
    write(temporary);
    const file = openSync(temporary, 'r+');
    try {
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw unwritable(path, error);
  }
}

export function writeText(path: string, text: string): void {
  writeAtomically(path, (temporary) => writeFileSync(temporary, text));
}

/** Makes the folder and tries it, so that a run does not find out at its end. */
export function prepareFolder(folder: string): void {
  const probe = join(folder, `.probe.${process.pid}.tmp`);
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(probe, 'x');
    rmSync(probe);
  } catch (error) {
    throw unwritable(folder, error);
  }
}
