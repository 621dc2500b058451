import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { openSolution, saveSolution } from '../../src/index.ts';
import { openSliced } from '../../src/solution/open.ts';
import { newFolder } from '../support/cases.ts';

const folder = newFolder();
const old = join(folder, 'old.h5');
writeFileSync(old, gunzipSync(readFileSync(new URL('version-1.h5.gz', import.meta.url))));

it('a state goes from file to file in slices, also when the first file is replaced meanwhile', async () => {
  const [path, expected] = [join(folder, 'copy.h5'), await openSolution(old)];
  await saveSolution(expected, path);
  const { solution, close } = await openSliced(path);
  const shares: number[] = [];
  const rows = solution.rows.map(({ state: { nodes, read }, ...row }) => ({
    ...row,
    state: { nodes, read: (begin, end) => (shares.push((end - begin) / nodes), read(begin, end)) },
  }));
  for (let pass = 0; pass < 2; pass++) await saveSolution({ ...solution, rows }, path);
  close();
  expect(Math.max(...shares)).toBeLessThan(0.2);
  expect(await openSolution(path)).toEqual(expected);
});

it('a changed value is found before any slice is read', async () => {
  const { state } = (await openSolution(old)).rows[0];
  const bytes = readFileSync(old);
  bytes[bytes.indexOf(new Uint8Array(state.buffer, 0, 64))] ^= 1;
  writeFileSync(join(folder, 'changed.h5'), bytes);
  await expect(openSliced(join(folder, 'changed.h5'))).rejects.toThrow(/state does not match its checksum/);
});
