/** `npm run docs`. Vite loads the TypeScript, which Node 20 cannot. */
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const load = async (name) => (await runnerImport(fileURLToPath(new URL(name, import.meta.url)))).module;

const { pagePath, withKeyTables } = await load('key-tables.ts');
writeFileSync(pagePath, await withKeyTables(readFileSync(pagePath, 'utf8')));
const { schemaPath, schemaText } = await load('json-schema.ts');
writeFileSync(schemaPath, await schemaText());
