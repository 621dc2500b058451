/** Output files appear whole or not at all. */
import {
  appendFileSync,
  closeSync,
  copyFileSync,
  existsSync,
  fsyncSync,
  linkSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../errors.ts';

const causes: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would pass the limit on the size of a file',
  EROFS: 'the disk is read-only',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ENOENT: 'there is no such folder',
  EISDIR: 'a folder has this name',
  ENOTDIR: 'a file stands where a folder is needed',
  EEXIST: 'a file stands where a folder is needed',
};

export function unwritable(path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const cause = causes[code] ?? String(message).split('\n')[0];
  const mend = ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code) ? 'Make room' : 'Mend that';
  return new InputError(
    `${path}: cannot be written (${cause}). Earlier results are untouched. ${mend}, or choose another folder with --out.`,
  );
}

/** The HDF5 library does not pass on why a write failed, so the system is asked again. */
function systemError(temporary: string): unknown {
  try {
    appendFileSync(temporary, Buffer.alloc(1 << 20));
    return undefined;
  } catch (error) {
    return error;
  }
}

function discard(temporary: string): void {
  if (existsSync(temporary)) rmSync(temporary);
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
    const cause = (error as NodeJS.ErrnoException).code ? error : (systemError(temporary) ?? error);
    discard(temporary);
    throw unwritable(path, cause);
  }
}

export function writeText(path: string, text: string): void {
  writeAtomically(path, (temporary) => writeFileSync(temporary, text));
}

/** Gives the file at `path` the second name `copy`, under which it outlives being replaced. */
export function preserve(path: string, copy: string): void {
  try {
    rmSync(copy, { force: true });
    linkSync(realpathSync(path), copy);
  } catch {
    writeAtomically(copy, (temporary) => copyFileSync(path, temporary));
  }
}

/** Makes the folder and tries it, so that a run does not find out at its end. */
export function prepareFolder(folder: string): void {
  const probe = join(folder, `.probe.${process.pid}.tmp`);
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(probe, 'x');
  } catch (error) {
    throw unwritable(folder, error);
  } finally {
    discard(probe);
  }
}
