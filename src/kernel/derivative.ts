/** Forward and reverse derivatives of a graph, as more graph. */
import { dependencies, isNode, type Node, type Value } from './graph.ts';
import { add, divide, less, multiply, negate, select } from './operators.ts';

/** `change` times the partial derivative of `node` by its operand `k`. */
function chain(node: Node, k: number, change: Value): Value {
  const [a, b] = node.operands;
  const when = (condition: boolean | Node, first: boolean): Value =>
    first ? select(condition, change, 0) : select(condition, 0, change);
  switch (node.operation) {
    case 'add':
      return change;
    case 'subtract':
      return k === 0 ? change : negate(change);
    case 'negate':
      return negate(change);
    case 'multiply':
      return multiply(k === 0 ? b : a, change);
    case 'divide':
      return multiply(k === 0 ? divide(1, b) : negate(multiply(node, divide(1, b))), change);
    case 'sqrt':
      return multiply(divide(0.5, node), change);
    case 'abs':
      return multiply(select(less(a, 0), -1, 1), change);
    case 'min':
      return when(less(b, a), k === 1);
    case 'max':
      return when(less(a, b), k === 1);
    case 'exp':
      return multiply(node, change);
    case 'log':
      return multiply(divide(1, a), change);
    case 'select':
      return k === 0 ? 0 : when(a as Node, k === 1);
    default:
      return 0;
  }
}

/** The changes of `outputs` that follow from the changes `seeds` of some inputs. */
export function forward(outputs: readonly Value[], seeds: ReadonlyMap<Node, Value>): Value[] {
  const changes = new Map(seeds);
  const changeOf = (value: Value): Value => (isNode(value) ? (changes.get(value) ?? 0) : 0);
  for (const node of dependencies(outputs)) {
    if (changes.has(node)) continue;
    const [a, b, c] = node.operands;
    changes.set(
      node,
      node.operation === 'select'
        ? select(a as Node, changeOf(b), changeOf(c))
        : node.operands.map((operand, k) => chain(node, k, changeOf(operand))).reduce(add, 0),
    );
  }
  return outputs.map(changeOf);
}

/** The gradient by `inputs` of the sum of `outputs` times `weights`. */
export function reverse(outputs: readonly Value[], weights: readonly Value[], inputs: readonly Node[]): Value[] {
  const gradient = new Map<Node, Value>();
  const accumulate = (value: Value, change: Value): void => {
    if (isNode(value)) gradient.set(value, add(gradient.get(value) ?? 0, change));
  };
  outputs.forEach((output, i) => accumulate(output, weights[i]));
  for (const node of dependencies(outputs).reverse()) {
    const weight = gradient.get(node) ?? 0;
    if (weight !== 0) node.operands.forEach((operand, k) => accumulate(operand, chain(node, k, weight)));
  }
  return inputs.map((node) => gradient.get(node) ?? 0);
}

/** A weight that counts only in one arm of each of some choices, the outermost first. */
interface Guarded {
  arms: { condition: Node; holds: boolean }[];
  value: Value;
}

/** The choice that leads from `node` to its operand `k`, if there is one. */
function armOf({ operation, operands: [a, b] }: Node, k: number): Guarded['arms'][number] | undefined {
  if (operation === 'select') return k === 0 ? undefined : { condition: a as Node, holds: k === 1 };
  if (operation !== 'min' && operation !== 'max') return undefined;
  return { condition: (operation === 'min' ? less(b, a) : less(a, b)) as Node, holds: k === 1 };
}

/** The value, with all but the first `kept` choices made. */
function chosen({ arms, value }: Guarded, kept = 0): Value {
  return arms
    .slice(kept)
    .reduce((sum, { condition, holds }) => (holds ? select(condition, sum, 0) : select(condition, 0, sum)), value);
}

function guardedSum(a: Guarded, b: Guarded): Guarded {
  const parting = a.arms.findIndex(
    ({ condition, holds }, i) => b.arms[i]?.condition !== condition || b.arms[i].holds !== holds,
  );
  const common = parting < 0 ? a.arms.length : parting;
  return { arms: a.arms.slice(0, common), value: add(chosen(a, common), chosen(b, common)) };
}

/** As `reverse`, but each choice is made as late as it can be: an arm that is not taken may hold infinities. */
export function guardedReverse(outputs: readonly Value[], weights: readonly Value[], inputs: readonly Node[]): Value[] {
  const gradient = new Map<Node, Guarded>();
  const accumulate = (value: Value, weight: Guarded): void => {
    if (!isNode(value) || weight.value === 0) return;
    gradient.set(value, gradient.has(value) ? guardedSum(gradient.get(value)!, weight) : weight);
  };
  outputs.forEach((output, i) => accumulate(output, { arms: [], value: weights[i] }));
  for (const node of dependencies(outputs).reverse()) {
    const { arms, value } = gradient.get(node) ?? { arms: [], value: 0 };
    node.operands.forEach((operand, k) => {
      const arm = armOf(node, k);
      accumulate(operand, arm ? { arms: [...arms, arm], value } : { arms, value: chain(node, k, value) });
    });
  }
  return inputs.map((node) => (gradient.has(node) ? chosen(gradient.get(node)!) : 0));
}

/** The derivatives of traced `outputs` by traced `inputs`, column by column. */
export function jacobian(outputs: readonly number[], inputs: readonly number[]): number[] {
  const rows = outputs.map((output) => reverse([output], [1], inputs as unknown as Node[]));
  return inputs.flatMap((_, column) => rows.map((row) => row[column] as number));
}
