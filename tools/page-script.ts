import { fileURLToPath } from 'node:url';
import { build, type Plugin, type Rolldown } from 'vite';

const entry = fileURLToPath(new URL('../src/report/browser/main.ts', import.meta.url));

const notice = `/*! Includes Observable Plot (Copyright Observable, Inc.) and D3 (Copyright Mike Bostock), under the ISC licence:
Permission to use, copy, modify, and/or distribute this software for any purpose with or without fee is hereby granted,
provided that the above copyright notice and this permission notice appear in all copies. */`;

/** Bundles the script of the report, with its libraries, as dist/page.js. */
export function pageScript(): Plugin {
  return {
    name: 'page-script',
    apply: 'build',
    async generateBundle() {
      const [{ output }] = (await build({
        configFile: false,
        logLevel: 'warn',
        build: { write: false, target: 'es2022', lib: { entry, formats: ['iife'], name: 'page' } },
      })) as Rolldown.RolldownOutput[];
      // In a page, either of these would change where the script ends.
      if (/<\/script|<!--/i.test(output[0].code)) this.error('the script of the report cannot stand inside a page');
      this.emitFile({ type: 'asset', fileName: 'page.js', source: `${notice}\n${output[0].code}` });
    },
  };
}
