/** YAML as editors save it, within limits that keep a hostile file from taking minutes or gigabytes. */
import { isDeepStrictEqual } from 'node:util';
import {
  Composer,
  isAlias,
  isCollection,
  isPair,
  isScalar,
  Lexer,
  LineCounter,
  Parser,
  type CST,
  type Document,
} from 'yaml';
import { InputError } from '../errors.ts';

export interface ParsedYaml {
  document: Document;
  /** The file, line and column of an offset. */
  position(offset: number): string;
}

const limits = { depth: 40, keys: 2000, aliases: 500, tokens: 400_000 };
/** In characters, roughly, with every alias written out. */
const mostExpanded = 5e6;
const tabWidths = [2, 4, 8];

function tokensOf(text: string, lines: LineCounter, fail: (offset: number, cause: string) => never): CST.Token[] {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  const tokens: CST.Token[] = [];
  let [count, aliases, documents] = [0, 0, 0];
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    // One fault is enough to report, and so is a second document.
    if (tokens.at(-1)?.type === 'error' || (lexeme === '---' && ++documents > 2)) break;
    const { stack, offset } = parser;
    const open = stack.at(-1);
    const isMap = open?.type === 'block-map' || (open?.type === 'flow-collection' && open.start.source === '{');
    if (stack.length > limits.depth) fail(offset, `it is nested over ${limits.depth} deep. Check its brackets`);
    if (isMap && open.items.length > limits.keys) fail(offset, `this set has over ${limits.keys} keys. Use fewer`);
    if (lexeme[0] === '*' && ++aliases > limits.aliases)
      fail(offset, `it has over ${limits.aliases} aliases. Write the values out`);
    if (++count > limits.tokens) fail(offset, 'it has too many values. Move long tables to files of their own');
  }
  return [...tokens, ...parser.end()];
}

/** Infinite where an alias lies within its own anchor. */
function expandedSize(node: unknown, anchors = new Map<string, number>()): number {
  if (isAlias(node)) return anchors.get(node.source) ?? 0;
  if (isPair(node)) return expandedSize(node.key, anchors) + expandedSize(node.value, anchors);
  if (!isScalar(node) && !isCollection(node)) return 0;
  if (node.anchor) anchors.set(node.anchor, Infinity);
  const size = isScalar(node)
    ? 8 + (node.source?.length ?? 0)
    : (node.items as unknown[]).reduce((sum: number, item) => sum + expandedSize(item, anchors), 8);
  if (node.anchor) anchors.set(node.anchor, size);
  return size;
}

function parsed(text: string, path: string): ParsedYaml {
  const lines = new LineCounter();
  const position = (offset: number): string => {
    const { line, col } = lines.linePos(offset);
    return `${path}:${line}:${col}`;
  };
  const tokens = tokensOf(text, lines, (offset, cause) => {
    throw new InputError(`${position(offset)}: the file is refused, as ${cause}.`);
  });
  // Each fault would otherwise record a stack, and a file of another kind has a fault on every line.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  const [document, ...others] = new Composer({ merge: true, logLevel: 'error' }).compose(tokens, true, text.length);
  Error.stackTraceLimit = stackTraceLimit;
  const second = others.find(({ contents }) => !isScalar(contents) || contents.value !== null);
  if (second) throw new InputError(`${position(second.range[0])}: a second document starts here. Keep only one.`);
  if (expandedSize(document.contents) > mostExpanded)
    throw new InputError(
      `${path}: its aliases cannot be expanded, as they grow without measure. Write the values out.`,
    );
  return { document, position };
}

export function valuesOf({ document }: ParsedYaml, path: string): unknown {
  try {
    // Through JSON, so that an override of one use of an anchor leaves the others alone.
    return JSON.parse(
      JSON.stringify(document.toJS({ maxAliasCount: -1 }), (_, value) =>
        typeof value === 'number' && !Number.isFinite(value) ? String(value) : value,
      ),
    );
  } catch (cause) {
    throw new InputError(
      `${path}: its aliases cannot be expanded (${(cause as Error).message.split('\n')[0]}). Write the values out.`,
    );
  }
}

function withSpaces(text: string, width: number): string {
  const expanded = (indent: string): string =>
    indent.split('\t').reduce((line, part) => line.padEnd(line.length + width - (line.length % width)) + part);
  return text.replace(/^[ \t]*(-[ \t]+)*/gm, expanded);
}

/** YAML forbids tabs in an indent. They are taken all the same, if every usual width that parses means the same. */
export function parseYaml(given: string, path: string): ParsedYaml {
  // Text that was copied from a web page has no-break spaces.
  const text = given.replaceAll('\u00a0', ' ');
  const tab = /^ *\t/m.exec(text);
  const asGiven = parsed(text, path);
  const [error] = asGiven.document.errors;
  if (!error) return asGiven;
  const readings = (tab ? tabWidths : [])
    .map((width) => parsed(withSpaces(text, width), path))
    .filter(({ document }) => document.errors.length === 0);
  if (readings.length === 0)
    throw new InputError(`${asGiven.position(error.pos[0])}: this is not valid YAML: ${error.message}.`);
  if (readings.some((reading) => !isDeepStrictEqual(valuesOf(reading, path), valuesOf(readings[0], path))))
    throw new InputError(
      `${asGiven.position(tab!.index)}: what the file means depends on the width of a tab. Indent with spaces.`,
    );
  return readings[0];
}
