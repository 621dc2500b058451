/** Brings keys and values to the schema's spelling, where only one reading is possible. */
import type { z } from 'zod';
import { parseLoneNumber } from '../formats/numbers.ts';
import type { CaseDocument, KeyPath } from './document.ts';
import { inAnyCase } from './nearest.ts';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** Nothing in SI units comes near this, and sums of its squares are still finite. */
const largestNumber = 1e15;
const truths = new Map(Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }));

function choices(schema: unknown): JsonSchema[] {
  if (typeof schema !== 'object' || schema === null) return [];
  return (schema as JsonSchema).anyOf?.flatMap(choices) ?? [schema as JsonSchema];
}

/** The forms that the value under `key` may take. */
export function formsWithin(forms: readonly JsonSchema[], key: PropertyKey): JsonSchema[] {
  return forms.flatMap(({ prefixItems, items, properties, additionalProperties }) =>
    choices(
      typeof key === 'number' ? (prefixItems?.[key] ?? items) : (properties?.[String(key)] ?? additionalProperties),
    ),
  );
}

export function keysOf(forms: readonly JsonSchema[]): string[] {
  return forms.flatMap(({ properties = {} }) => Object.keys(properties));
}

function respeltText(text: string, forms: readonly JsonSchema[]): unknown {
  const words = forms.flatMap((form) => form.enum ?? (form.const === undefined ? [] : [form.const])).map(String);
  const word = inAnyCase(text.trim(), words);
  if (word) return word;
  const allows = (...types: string[]): boolean => forms.some(({ type }) => types.includes(String(type)));
  const number = allows('number', 'integer') ? parseLoneNumber(text.trim()) : NaN;
  if (Number.isFinite(number)) return number;
  return (allows('boolean') ? truths.get(text.toLowerCase()) : undefined) ?? text;
}

export function respelt(document: CaseDocument, given: unknown, forms: JsonSchema[], path: KeyPath = []): unknown {
  const value = typeof given === 'string' ? respeltText(given, forms) : given;
  if (typeof value === 'number' && Math.abs(value) > largestNumber)
    document.fail(path, `${value} is out of range. Check its exponent and its unit.`);
  if (typeof value !== 'object' || value === null || forms.length === 0) return value;
  const inner = (item: unknown, key: PropertyKey): unknown =>
    respelt(document, item, formsWithin(forms, key), [...path, key]);
  if (Array.isArray(value)) return value.map(inner);

  const known = keysOf(forms);
  const entries = new Map<string, unknown>();
  for (const [written, item] of Object.entries(value)) {
    // This is how a JSON file tells an editor of its schema.
    if (written === '$schema' && path.length === 0) continue;
    const key = inAnyCase(written, known) ?? written;
    if (entries.has(key)) document.fail([...path, written], `\`${key}\` is given twice. Remove one.`);
    entries.set(key, inner(item, key));
  }
  return Object.fromEntries(entries);
}
