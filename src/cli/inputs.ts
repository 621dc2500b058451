/** The files that this command has read, which it must not write over. */
import { statSync } from 'node:fs';
import { watchReads } from '../formats/text.ts';

const paths = new Set<string>();

/** The same for every link to one file. */
function identity(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}

export function isSameFile(a: string, b: string): boolean {
  return identity(a) !== undefined && identity(a) === identity(b);
}

export function recordInputs(): void {
  watchReads((path) => paths.add(path));
}

export function inputsSoFar(): string[] {
  return [...paths];
}
