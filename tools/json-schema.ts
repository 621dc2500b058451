/** case.schema.json, with which an editor completes and checks a case. */
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { z } from 'zod';
import { caseSchema } from '../src/case/schema.ts';

export const schemaPath = fileURLToPath(new URL('../case.schema.json', import.meta.url));

export async function schemaText(): Promise<string> {
  // Draft 7 is the latest that all the usual editors know.
  const schema = z.toJSONSchema(caseSchema, { io: 'input', target: 'draft-7' });
  const properties = {
    $schema: { type: 'string', description: 'Where a JSON case names this file' },
    ...schema.properties,
  };
  const text = JSON.stringify({ title: 'phaselag case', ...schema, properties });
  return format(text, { ...(await resolveConfig(schemaPath)), parser: 'json' });
}
