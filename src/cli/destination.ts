/** A folder for what is made from stored results. */
import { closeSync, existsSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../errors.ts';
import { prepareFolder, writeAtomically } from '../solution/atomic.ts';
import { isSameFile } from './inputs.ts';

export class Destination {
  readonly written: string[] = [];
  private readonly inputs: string[] = [];
  private readonly prepared = new Set<string>();

  constructor(private readonly folder: string) {}

  /** These files are never replaced, by whatever name or link. */
  protect(paths: readonly string[]): this {
    this.inputs.push(...paths);
    return this;
  }

  /** The file appears whole or not at all. Gives its path. */
  file(name: string, write: (temporary: string) => void): string {
    const path = this.freePath(name);
    if (!this.prepared.has(dirname(path))) prepareFolder(dirname(path));
    this.prepared.add(dirname(path));
    writeAtomically(path, write);
    this.written.push(path);
    return path;
  }

  text(name: string, parts: Iterable<string>): string {
    return this.file(name, (temporary) => {
      const file = openSync(temporary, 'w');
      try {
        for (const part of parts) writeFileSync(file, part);
      } finally {
        closeSync(file);
      }
    });
  }

  /** Gives whether there was such a file. */
  remove(name: string): boolean {
    const path = this.freePath(name);
    if (!existsSync(path)) return false;
    rmSync(path);
    return true;
  }

  private freePath(name: string): string {
    const path = join(this.folder, name);
    if (existsSync(path) && this.inputs.some((input) => isSameFile(input, path)))
      throw new InputError(`${path}: this file is an input, and would be lost. Choose another place with --out.`);
    return path;
  }
}
