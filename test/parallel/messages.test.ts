import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { build } from 'vite';
import { beforeAll, describe, expect, it } from 'vitest';
import { createMailboxes } from '../../src/parallel/threads.ts';
import { newFolder } from '../support/cases.ts';
import { projectRoot } from '../support/command.ts';
import { hasMpi, mpirun } from '../support/mpi.ts';

const ranks = [0, 1, 2];
const folder = newFolder();
const script = join(folder, 'rank.mjs');

beforeAll(async () => {
  await build({
    configFile: false,
    logLevel: 'warn',
    build: {
      ssr: join(projectRoot, 'test/parallel/rank.ts'),
      outDir: folder,
      emptyOutDir: false,
      rolldownOptions: { output: { entryFileNames: 'rank.mjs' } },
    },
  });
  symlinkSync(join(projectRoot, 'node_modules'), join(folder, 'node_modules'));
});

function onThreads() {
  const mailboxes = createMailboxes(ranks.length, 2000);
  const workers = ranks.map((rank) => new Worker(script, { workerData: { mailboxes, rank } }));
  return Promise.all(workers.map(async (worker) => (await once(worker, 'message'))[0]));
}

async function onMpi() {
  expect(await mpirun(ranks.length, [script], { cwd: folder })).toMatchObject({ code: 0 });
  return ranks.map((rank) => JSON.parse(readFileSync(join(folder, `rank-${rank}.json`), 'utf8')));
}

for (const [name, run, isThere] of [
  ['threads', onThreads, true],
  ['the ranks of Open MPI', onMpi, hasMpi],
] as const)
  describe.skipIf(!isThere)(`between ${name}`, () => {
    let results;
    beforeAll(async () => {
      results = await run();
    }, 60_000);

    it('an exchange sets each copy to the value of its owner, in both precisions', () => {
      const expected = [
        [0, 1, 2, 3, 4, 5, 6, 7, 102, 103],
        [100, 101, 102, 103, 104, 105, 2, 3, 202, 203],
        [200, 201, 202, 203, 204, 205, 102, 103, 208, 209],
      ];
      expect(results.map(({ exchanged }) => exchanged)).toEqual(expected.map((values) => [values, values]));
    });

    it('a fold is its transpose: each copy is added to its owner, and left zero', () => {
      const expected = [
        [0, 1, 2 + 106, 3 + 107, 4, 5, 6, 7, 0, 0],
        [100, 101, 102 + 8 + 206, 103 + 9 + 207, 104, 105, 0, 0, 0, 0],
        [200, 201, 202 + 108, 203 + 109, 204, 205, 0, 0, 208, 209],
      ];
      expect(results.map(({ folded }) => folded)).toEqual(expected.map((values) => [values, values]));
    });

    it('a sum has the same bits on all', () => {
      results[0].sums.forEach((sum, i) =>
        expect(sum).toBeCloseTo(Math.sin(i) + 10 * Math.sin(i + 1) + 100 * Math.sin(i + 2), 12),
      );
      for (const { sums } of results) expect(sums).toEqual(results[0].sums);
    });
  });
