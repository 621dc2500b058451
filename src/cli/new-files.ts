import { lstatSync } from 'node:fs';
import { InputError } from '../errors.ts';

/** A link counts even if it leads nowhere. A path that cannot be looked at is left for the writing to report. */
function exists(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

export function refuseExisting(paths: readonly string[]): void {
  const taken = paths.find(exists);
  if (taken)
    throw new InputError(
      `${taken}: this file exists, and would be lost. Move it, or choose another folder with --out.`,
    );
}
