import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { newFolder } from './support/cases.ts';
import { phaselag, projectRoot } from './support/command.ts';

const number = /-?\d+(?:\.\d+)?(?:e-?\d+)?/g;
const wording = (line: string) => line.replace(number, '#').replace(/\s+/g, ' ').trim();

/** A regression check: the pages quote our own output, which may drift by a little. */
function isLike(quoted: string, printed: string) {
  const [expected, found] = [quoted, printed].map((line) => line.match(number)?.map(Number) ?? []);
  return (
    wording(quoted) === wording(printed) &&
    expected.every((value, i) => Math.abs(found[i] - value) <= 0.02 * Math.abs(value))
  );
}

it.each(['stage', 'flutter', 'forced-response'])('the %s tutorial runs, and prints what it says', async (name) => {
  const page = readFileSync(`${projectRoot}docs/tutorial-${name}.md`, 'utf8');
  const folder = newFolder();
  let printed: string[] = [];
  for (const [, language, block] of page.matchAll(/^```(\w+)\n(.*?)^```/gms)) {
    if (language === 'yaml') writeFileSync(join(folder, /Save this as `(.*?)`/.exec(page)![1]), block);
    else if (language === 'text')
      for (const line of block.trimEnd().split('\n'))
        expect(printed).toContainEqual(expect.toSatisfy((other) => isLike(line, other), line));
    else {
      const [, ...words] = block.replaceAll('\\\n', '').trim().split(/\s+/);
      const { code, stdout, stderr } = await phaselag(
        folder,
        words[0] === 'export' ? words : [...words, '--threads=1'],
      );
      expect(code, stderr).toBe(0);
      printed = stdout.split('\n');
    }
  }
  const named = [...page.matchAll(/`(results\/.*?)`/g)].map(([, path]) => path);
  expect(named).not.toEqual([]);
  expect(named.filter((path) => !existsSync(join(folder, path)))).toEqual([]);
});
