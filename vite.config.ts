import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { pageScript } from './tools/page-script.ts';
import { tapeOperators } from './tools/tape-operators.ts';
import { traceOperators } from './tools/trace-operators.ts';

export default defineConfig({
  plugins: [traceOperators(), tapeOperators(), pageScript()],
  logLevel: 'warn',
  // Every command that reads a case needs these, and their many files load several times faster as one.
  ssr: { noExternal: ['zod', 'yaml'] },
  build: {
    ssr: true,
    target: 'node20',
    license: { fileName: 'bundled-licences.md' },
    rolldownOptions: {
      input: {
        index: 'src/index.ts',
        cli: 'src/cli/main.ts',
        worker: 'src/run/worker.ts',
        'cgns-worker': 'src/formats/meshes/cgns-worker.ts',
      },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/build.ts',
    // Vitest would leave a core free, which on two is half of them.
    maxWorkers: availableParallelism(),
    testTimeout: 180_000,
    hookTimeout: 120_000,
    // A compiler would take longer over the many small cases than they run. Tests of native kernels ask for them.
    env: { PHASELAG_BACKEND: process.env.PHASELAG_BACKEND ?? 'wasm' },
  },
});
