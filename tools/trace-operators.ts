import type { Plugin } from 'vite';
import { arithmetic, sourcePath, withChildren, type Syntax } from './rewrite.ts';
import { isTaped } from './tape-operators.ts';

const operatorsModule = sourcePath('kernel/operators.ts');
const physicsFolder = sourcePath('physics/');

const binaryOperators: Record<string, string> = {
  ...arithmetic,
  '<': 'less',
  '>': 'greater',
  '<=': 'atMost',
  '>=': 'atLeast',
};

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

  return withChildren(code, node, (child, name) =>
    name === 'test' ? `$op.decided(${rewrite(code, child)})` : rewrite(code, child),
  );
}

/** Lets the functions in `src/physics` take graph nodes as well as numbers. Serves the build and the tests. */
export function traceOperators(): Plugin {
  return {
    name: 'trace-operators',
    transform(code, id) {
      if (!id.startsWith(physicsFolder) || isTaped(id)) return null;
      const program = this.parse(code) as unknown as Syntax;
      const body = rewrite(code, { ...program, start: 0, end: code.length });
      return { code: `import * as $op from ${JSON.stringify(operatorsModule)};\n${body}`, map: null };
    },
  };
}
