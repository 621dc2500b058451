import type { Plugin } from 'vite';
import { arithmetic, sourcePath, withChildren, type Syntax } from './rewrite.ts';

const operatorsModule = sourcePath('kernel/tape-operators.ts');
/** These hold state or classes that both copies must share. */
const singleModules = [operatorsModule, sourcePath('kernel/tape.ts'), sourcePath('errors.ts')];
const mark = '?taped';

const operations: Record<string, string> = { ...arithmetic, '%': 'remainder' };
const comparisons = ['<', '>', '<=', '>=', '===', '!=='];

export function isTaped(id: string): boolean {
  return id.endsWith('.taped.ts') || id.endsWith(mark);
}

function sortsWith({ type, callee, arguments: given }: Syntax): boolean {
  if (type !== 'CallExpression' || (given as Syntax[]).length !== 1) return false;
  return ['sort', 'toSorted'].includes(((callee as Syntax).property as Syntax | undefined)?.name as string);
}

/** The source of `node` with its arithmetic replaced by calls into `kernel/tape-operators.ts`. */
function rewrite(code: string, node: Syntax): string {
  const part = (name: string, parent = node): string => rewrite(code, parent[name] as Syntax);
  const operator = node.operator as string;
  if (node.type === 'BinaryExpression' && operator in operations)
    return `$op.${operations[operator]}(${part('left')}, ${part('right')})`;
  if (node.type === 'BinaryExpression' && comparisons.includes(operator))
    return `$op.valueOf(${part('left')}) ${operator} $op.valueOf(${part('right')})`;
  if (node.type === 'AssignmentExpression' && operator.slice(0, -1) in operations) {
    const [target, operation] = [node.left as Syntax, `$op.${operations[operator.slice(0, -1)]}`];
    if (!target.computed) return `${part('left')} = ${operation}(${part('left')}, ${part('right')})`;
    return `$op.update(${part('object', target)}, ${part('property', target)}, ${operation}, ${part('right')})`;
  }
  if (node.type === 'UnaryExpression' && operator === '-') return `$op.negate(${part('argument')})`;
  if (node.type === 'LogicalExpression' && operator === '||')
    return `$op.unlessZero(${part('left')}) || (${part('right')})`;
  if (node.type === 'Identifier' && node.name === 'Math') return '$op.math';
  return withChildren(code, node, (child, name) =>
    name === 'arguments' && sortsWith(node) ? `$op.comparator(${rewrite(code, child)})` : rewrite(code, child),
  );
}

/** A file named `*.taped.ts` imports second copies of our modules, which record their arithmetic on the tape. */
export function tapeOperators(): Plugin {
  return {
    name: 'tape-operators',
    resolveId: {
      order: 'pre',
      async handler(source, importer) {
        if (!importer || !isTaped(importer) || !source.startsWith('.')) return null;
        const { id } = (await this.resolve(source, importer.replace(mark, '')))!;
        return singleModules.includes(id) || isTaped(id) ? id : id + mark;
      },
    },
    transform(code, id) {
      if (!id.endsWith(mark)) return null;
      const program = this.parse(code) as unknown as Syntax;
      const body = rewrite(code, { ...program, start: 0, end: code.length });
      return { code: `import * as $op from ${JSON.stringify(operatorsModule)};\n${body}`, map: null };
    },
  };
}
