import MagicString from 'magic-string';
import { fileURLToPath } from 'node:url';
import { normalizePath, type Plugin } from 'vite';

interface Syntax {
  type: string;
  start: number;
  end: number;
  [child: string]: unknown;
}

const operatorsModule = normalizePath(fileURLToPath(new URL('../src/kernel/operators.ts', import.meta.url)));
const physicsFolder = normalizePath(fileURLToPath(new URL('../src/physics/', import.meta.url)));

const binaryOperators: Record<string, string> = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '**': 'pow',
  '<': 'less',
  '>': 'greater',
  '<=': 'atMost',
  '>=': 'atLeast',
};

function isSyntax(value: unknown): value is Syntax {
  return typeof value === 'object' && value !== null && 'type' in value;
}

/** The source of `node` with its arithmetic replaced by calls into `kernel/operators.ts`. */
function rewrite(code: string, node: Syntax): string {
  const part = (name: string): string => rewrite(code, node[name] as Syntax);
  const operator = node.operator as string;
  if (node.type === 'BinaryExpression' && operator in binaryOperators)
    return `$op.${binaryOperators[operator]}(${part('left')}, ${part('right')})`;
  if (node.type === 'AssignmentExpression' && operator.slice(0, -1) in binaryOperators)
    return `${part('left')} = $op.${binaryOperators[operator.slice(0, -1)]}(${part('left')}, ${part('right')})`;
  if (node.type === 'UnaryExpression' && operator === '-') return `$op.negate(${part('argument')})`;
  if (node.type === 'UnaryExpression' && operator === '!') return `!$op.decided(${part('argument')})`;
  if (node.type === 'LogicalExpression' && operator !== '??')
    return `$op.decided(${part('left')}) ${operator} (${part('right')})`;
  if (node.type === 'ConditionalExpression')
    return `$op.choose(${part('test')}, () => (${part('consequent')}), () => (${part('alternate')}))`;
  if (node.type === 'Identifier' && node.name === 'Math') return '$op.math';

  const text = new MagicString(code.slice(node.start, node.end));
  for (const [name, value] of Object.entries(node))
    for (const child of [value].flat().filter(isSyntax)) {
      if (child.end === child.start) continue;
      const inner = rewrite(code, child);
      text.overwrite(
        child.start - node.start,
        child.end - node.start,
        name === 'test' ? `$op.decided(${inner})` : inner,
      );
    }
  return text.toString();
}

/** Lets the functions in `src/physics` take graph nodes as well as numbers. Serves the build and the tests. */
export function traceOperators(): Plugin {
  return {
    name: 'trace-operators',
    transform(code, id) {
      if (!id.startsWith(physicsFolder)) return null;
      const program = this.parse(code) as unknown as Syntax;
      const body = rewrite(code, { ...program, start: 0, end: code.length });
      return { code: `import * as $op from ${JSON.stringify(operatorsModule)};\n${body}`, map: null };
    },
  };
}
