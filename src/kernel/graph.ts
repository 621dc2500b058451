/** Expression graphs over real numbers, with constants folded and common subexpressions shared as they are built. */

export type Operation =
  | 'input'
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'negate'
  | 'sqrt'
  | 'abs'
  | 'min'
  | 'max'
  | 'exp'
  | 'log'
  | 'less'
  | 'atMost'
  | 'select'
  | 'frozen'
  // Two single-precision numbers in one word, with the upper 16 bits of each.
  | 'pack'
  | 'firstHalf'
  | 'secondHalf';

export type Value = number | Node;

let nodesMade = 0;

export class Node {
  /** Grows with time, so a node's operands all have smaller ids. */
  readonly id = nodesMade++;
  /** Nodes built on this one. Keeping the table here lets a whole graph be collected with its inputs. */
  users?: Map<string, Node>;

  constructor(
    readonly operation: Operation,
    readonly operands: readonly Value[],
    /** Whether the value differs from lane to lane. */
    readonly varying: boolean,
  ) {}

  valueOf(): never {
    throw new Error('A traced value met an operator or function that cannot be traced.');
  }
}

export function isNode(value: unknown): value is Node {
  return value instanceof Node;
}

export function input(varying: boolean): Node {
  return new Node('input', [], varying);
}

export function apply(operation: Operation, ...operands: Value[]): Node {
  const names = operands.map((operand) => (isNode(operand) ? `#${operand.id}` : String(operand)));
  if (operation === 'add' || operation === 'multiply') names.sort();
  const key = operation + names.join();
  const nodes = operands.filter(isNode);
  const newest = nodes.reduce((a, b) => (a.id > b.id ? a : b));
  newest.users ??= new Map();
  let node = newest.users.get(key);
  if (!node) {
    node = new Node(
      operation,
      operands,
      nodes.some((operand) => operand.varying),
    );
    newest.users.set(key, node);
  }
  return node;
}

/** Every node that `roots` depend on, operands first. */
export function dependencies(roots: readonly Value[]): Node[] {
  const found = new Set(roots.filter(isNode));
  for (const node of found) for (const operand of node.operands) if (isNode(operand)) found.add(operand);
  return [...found].sort((a, b) => a.id - b.id);
}
