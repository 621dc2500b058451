import { readFileSync } from 'node:fs';

/** This file lies one folder down, both in `src` and when bundled into `dist`. */
export const packageRoot = new URL('..', import.meta.url);

export function packageVersion(): string {
  return (JSON.parse(readFileSync(new URL('package.json', packageRoot), 'utf8')) as { version: string }).version;
}
