/** A case file as YAML: its values, overrides, and where each key stands. */
import { isMap, isNode, isScalar, isSeq, LineCounter, parse, parseDocument, type Document } from 'yaml';
import { InputError } from '../errors.ts';

export type KeyPath = readonly PropertyKey[];

export function formatKeyPath(path: KeyPath): string {
  return path.map((key, i) => (typeof key === 'number' ? `[${key}]` : `${i ? '.' : ''}${String(key)}`)).join('');
}

/** Splits `key.path=value`, and reads the value as YAML. */
export function parseOverride(text: string): [key: string, value: unknown] {
  const at = text.indexOf('=');
  if (at < 1) throw new InputError(`--set ${text}: expected key.path=value, such as numerics.flux=jst.`);
  try {
    return [text.slice(0, at).trim(), parse(text.slice(at + 1))];
  } catch {
    throw new InputError(`--set ${text}: the value is not valid YAML. Put text in quotes.`);
  }
}

export class CaseDocument {
  readonly values: unknown;
  private readonly document: Document;
  private readonly lines = new LineCounter();
  private readonly overridden: string[] = [];

  constructor(
    readonly path: string,
    text: string,
    readonly overrides: Readonly<Record<string, unknown>>,
  ) {
    this.document = parseDocument(text, { lineCounter: this.lines, prettyErrors: false, merge: true });
    const [error] = this.document.errors;
    if (error) throw new InputError(`${this.position(error.pos[0])}: this is not valid YAML: ${error.message}.`);
    if (!isMap(this.document.contents))
      throw new InputError(`${path}: this is not a case, which has keys such as "rows". Start from \`phaselag init\`.`);
    try {
      // Through JSON, so that an override of one use of an anchor leaves the others alone.
      this.values = JSON.parse(
        JSON.stringify(this.document.toJS({ maxAliasCount: 100 }), (_, value) =>
          typeof value === 'number' && !Number.isFinite(value) ? String(value) : value,
        ),
      );
    } catch (cause) {
      throw new InputError(
        `${path}: its aliases cannot be expanded (${(cause as Error).message.split('\n')[0]}). Write the values out.`,
      );
    }
    for (const [key, value] of Object.entries(overrides)) this.override(key, value);
  }

  /** The file, line and key, for the front of a message. */
  place(path: KeyPath): string {
    const name = formatKeyPath(path);
    if (this.overridden.some((key) => name === key || name.startsWith(`${key}.`) || name.startsWith(`${key}[`)))
      return `${this.path}: --set ${name}`;
    let node: unknown = this.document.contents;
    let offset = 0;
    for (const key of path) {
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
        : undefined;
      const marker: unknown = pair?.key ?? (isSeq(node) ? node.items[Number(key)] : undefined);
      if (!isNode(marker)) break;
      offset = marker.range?.[0] ?? offset;
      node = pair ? pair.value : marker;
    }
    return name ? `${this.position(offset)}: ${name}` : this.position(offset);
  }

  fail(path: KeyPath, message: string): never {
    throw new InputError(`${this.place(path)}: ${message}`);
  }

  private position(offset: number): string {
    const { line, col } = this.lines.linePos(offset);
    return `${this.path}:${line}:${col}`;
  }

  /** A list's item is named by its number from 0, or by its `name`. A null value removes the key. */
  private override(key: string, value: unknown): void {
    const names = key.replace(/\[(\w+)\]/g, '.$1').split('.');
    const path: PropertyKey[] = [];
    let parent = this.values as Record<PropertyKey, unknown>;
    names.forEach((name, depth) => {
      const refuse = (reason: string): never => {
        throw new InputError(`${this.path}: --set ${key}: ${reason}`);
      };
      if (!name || name in Object.prototype) refuse(`"${name}" is not a key. Write a path such as rows.0.rpm.`);
      let step: PropertyKey = name;
      if (Array.isArray(parent)) {
        step = /^\d+$/.test(name) ? Number(name) : parent.findIndex((item) => item?.name === name);
        if (!(step in parent))
          refuse(`${formatKeyPath(path)} has no item "${name}". Give its name, or its number from 0.`);
      }
      path.push(step);
      const isLast = depth === names.length - 1;
      if (isLast || parent[step] === undefined) this.overridden.push(formatKeyPath(path));
      if (isLast && value === null) delete parent[step];
      else if (isLast) parent[step] = structuredClone(value);
      else if (typeof (parent[step] ??= {}) === 'object') parent = parent[step] as typeof parent;
      else refuse(`${formatKeyPath(path)} is a single value, and has no keys. Set it as a whole.`);
    });
  }
}
