import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** Runs the command line in `folder`. `watch` sees standard error grow. */
export async function phaselag(
  folder: string,
  args: string[],
  watch?: (text: string, child: ChildProcess) => void,
  env = {},
) {
  const child = spawn(process.execPath, [`${projectRoot}bin/phaselag.js`, ...args], {
    cwd: folder,
    env: { ...process.env, ...env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => {
    output.stderr += text;
    watch?.(output.stderr, child);
  });
  const [code] = await once(child, 'close');
  return { code: code as number, ...output };
}

/** `run` on one thread, in the case's folder and into `out` there. */
export function runCase(path: string, args: string[] = [], watch?: Parameters<typeof phaselag>[2]) {
  return phaselag(dirname(path), ['run', 'case.yaml', '--threads', '1', '--out', 'out', ...args], watch);
}

/** Exit code 2 and one line, so no stack and no progress of a solve. */
export function expectRefusal({ code, stdout, stderr }: Awaited<ReturnType<typeof phaselag>>, message: RegExp) {
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^error: [^\n]+\n$/);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
}
