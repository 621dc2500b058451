/** `npm run docs`. Vite loads the TypeScript, which Node 20 cannot. */
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const { module } = await runnerImport(fileURLToPath(new URL('key-tables.ts', import.meta.url)));
writeFileSync(module.pagePath, await module.withKeyTables(readFileSync(module.pagePath, 'utf8')));
