import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';

export const hasMpi = /Open MPI/.test(spawnSync('mpirun', ['--version'], { encoding: 'utf8' }).stdout ?? '');

/** Messages through shared memory, and the launcher's own on loopback. */
const onThisMachine = [
  ['pml', 'ob1'],
  ['btl', 'self,vader'],
  ['btl_vader_single_copy_mechanism', 'none'],
  ['oob_tcp_if_include', 'lo'],
  ['plm', 'isolated'],
].flatMap((setting) => ['--mca', ...setting]);

/** Runs Node on `ranks` ranks. `watch` sees standard error grow. */
export async function mpirun(
  ranks: number,
  args: string[],
  options: {
    cwd?: string;
    env?: object;
    flags?: string[];
    watch?: (text: string, launcher: ChildProcess) => void;
  } = {},
) {
  const flags = ['--quiet', '--allow-run-as-root', '--oversubscribe', '--bind-to', 'none', ...onThisMachine];
  const child = spawn('mpirun', [...flags, ...(options.flags ?? []), '-n', String(ranks), process.execPath, ...args], {
    cwd: options.cwd,
    env: { ...process.env, ...options.env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => {
    output.stderr += text;
    options.watch?.(output.stderr, child);
  });
  const [code] = await once(child, 'close');
  return { code: code as number, ...output };
}
