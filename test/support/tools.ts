/** Other people's programs, by which tests read our files. A test that lacks one is skipped. */
import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';

export function pythonWith(...modules: string[]): string | undefined {
  const check = `import importlib.util as u; assert all(map(u.find_spec, ${JSON.stringify(modules)}))`;
  return ['/usr/bin/python3', 'python3'].find((name) => spawnSync(name, ['-c', check]).status === 0);
}

export function programPath(name: string): string | undefined {
  return spawnSync('which', [name], { encoding: 'utf8' }).stdout?.trim() || undefined;
}

/** Gives what it prints, and insists on success. */
export function outputOf(program: string, args: string[], cwd?: string): string {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: 'utf8', maxBuffer: 1 << 26 });
  expect(status, stderr + stdout.slice(-2000)).toBe(0);
  return stdout;
}
