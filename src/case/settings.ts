/** Checks a case's values against the schema, and words the first fault. */
import { z } from 'zod';
import type { CaseDocument } from './document.ts';
import { suggestion } from './nearest.ts';
import { caseSchema, type Settings } from './schema.ts';
import { formsWithin, keysOf, respelt, type JsonSchema } from './spelling.ts';

const typeNames: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  object: 'a set of keys',
  record: 'a set of keys',
  array: 'a list',
  tuple: 'a list',
};

function describe(issue: z.core.$ZodIssue): string {
  const found = JSON.stringify(issue.input)?.slice(0, 60);
  if (issue.input === undefined) return 'this key is missing. Add it.';
  if (issue.input === null) return 'this key has no value. Give one, or remove the key.';
  if (issue.code === 'invalid_type' && issue.expected === 'number' && /^"[-+]?[\d.]+,[\d.,]+"$/.test(found!))
    return `cannot tell whether the comma in ${found} is a decimal comma or groups thousands. Write the number without one.`;
  if (issue.code === 'invalid_type' && issue.expected === 'string' && typeof issue.input !== 'object')
    return `expected text but found ${found}. Put it in quotes.`;
  if (issue.code === 'invalid_type')
    return `expected ${typeNames[issue.expected] ?? issue.expected} but found ${found}.`;
  if (issue.code === 'invalid_value')
    return `${found} is not known. ${suggestion(String(issue.input), issue.values.map(String))}`;
  if (issue.code === 'too_small' || issue.code === 'too_big') {
    const words = issue.code === 'too_small' ? ['above', 'at least'] : ['below', 'at most'];
    const bound = `${words[Number(issue.inclusive ?? true)]} ${issue.code === 'too_small' ? issue.minimum : issue.maximum}`;
    return typeof issue.input === 'number'
      ? `${found} is out of range. It must be ${bound}.`
      : `its length must be ${bound}.`;
  }
  return `${issue.message}.`;
}

/** Where only one of a key's forms fits the outline of the value, the faults are those within that form. */
function innermost(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const fitting = issue.errors.filter((form) => form.every(({ path }) => path.length > 0));
  if (fitting.length !== 1) return [issue];
  return fitting[0].flatMap((inner) => innermost({ ...inner, path: [...issue.path, ...inner.path] }));
}

export function parseSettings(document: CaseDocument): Settings {
  const settings = parseWith(caseSchema, document);
  // Who overrides the drop of the residual wants it reached, and not the file's earlier stop on the loads.
  const isOverridden = (key: string): boolean => document.isOverridden(['numerics', key]);
  if (isOverridden('tolerance') && !isOverridden('loadTolerance')) delete settings.numerics.loadTolerance;
  return settings;
}

export function parseWith<Schema extends z.ZodType>(schema: Schema, document: CaseDocument): z.output<Schema> {
  const forms = [z.toJSONSchema(schema, { io: 'input' }) as JsonSchema];
  const result = schema.safeParse(respelt(document, document.values, forms), { reportInput: true });
  if (result.success) return result.data;
  // A misspelt key also shows as a missing one, but the spelling is the cause.
  const issues = result.error.issues.flatMap(innermost);
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  if (issue.code !== 'unrecognized_keys') return document.fail(issue.path, describe(issue));
  const [key] = issue.keys;
  const mend = /^\d/.test(key)
    ? 'Within { } and [ ] a comma ends a value, so write numbers there with a decimal point.'
    : suggestion(key, keysOf(issue.path.reduce(formsWithin, forms)));
  return document.fail([...issue.path, key], `unknown key "${key}". ${mend}`);
}
