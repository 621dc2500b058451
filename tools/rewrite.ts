/** What the plugins that replace operators share. */
import MagicString from 'magic-string';
import { fileURLToPath } from 'node:url';
import { normalizePath } from 'vite';

export interface Syntax {
  type: string;
  start: number;
  end: number;
  [child: string]: unknown;
}

export const arithmetic: Record<string, string> = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '**': 'pow',
};

export function sourcePath(path: string): string {
  return normalizePath(fileURLToPath(new URL(`../src/${path}`, import.meta.url)));
}

function isSyntax(value: unknown): value is Syntax {
  return typeof value === 'object' && value !== null && 'type' in value;
}

/** The source of `node`, with that of each child replaced. `name` is the child's role. */
export function withChildren(code: string, node: Syntax, textOf: (child: Syntax, name: string) => string): string {
  const text = new MagicString(code.slice(node.start, node.end));
  for (const [name, value] of Object.entries(node))
    for (const child of [value].flat().filter(isSyntax))
      if (child.end > child.start)
        text.overwrite(child.start - node.start, child.end - node.start, textOf(child, name));
  return text.toString();
}
