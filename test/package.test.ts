import { execSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { newFolder } from './support/cases.ts';
import { projectRoot } from './support/command.ts';

const read = (path: string) => readFileSync(join(projectRoot, path), 'utf8');
const manifest = JSON.parse(read('package.json'));
let packed: string[];

beforeAll(() => {
  // From a copy without scripts: npm would otherwise rebuild dist under the other tests.
  const copy = newFolder();
  for (const name of readdirSync(projectRoot).filter((name) => !['node_modules', '.git', 'results'].includes(name)))
    cpSync(join(projectRoot, name), join(copy, name), { recursive: true });
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const [{ files }] = JSON.parse(execSync('npm pack --dry-run --json --offline', { cwd: copy, encoding: 'utf8' }));
  packed = files.map((file) => file.path);
});

it('packs the command, the library, the solver thread and the examples with their meshes', () => {
  const examples = readdirSync(join(projectRoot, 'stages')).map((name) => `stages/${name}`);
  const meshes = examples.flatMap((path) => read(path).match(/(?<=\.\.\/)meshes\/[\w./-]+/g) ?? []);
  expect(meshes).toContain('meshes/radial-stage/rotor.su2');
  const entries = [
    'bin/phaselag.js',
    'dist/cli.js',
    'dist/index.js',
    'dist/worker.js',
    'case.schema.json',
    'README.md',
    'LICENSE',
  ];
  expect(packed).toEqual(expect.arrayContaining([...entries, ...examples, ...meshes]));
});

it('packs no sources, tests or results', () => {
  expect(packed.filter((path) => /^(src|test|tools|bench|results)\/|\.(h5|tgz)$/.test(path))).toEqual([]);
});

it('imports only what is packed, built into Node, or declared as a dependency', () => {
  const imports = packed
    .filter((path) => path.endsWith('.js'))
    .flatMap((path) =>
      [...read(path).matchAll(/(?:^(?:import|export) (?:.* from )?|\bimport\()["']([^"']+)["']/gm)].map(([, name]) =>
        name.startsWith('.') ? posix.join(path, '..', name) : /^(@[^/]+\/)?[^/]+/.exec(name)![0],
      ),
    );
  expect(imports).toContain('h5wasm');
  const isThere = (name: string) => name.startsWith('node:') || packed.includes(name) || name in manifest.dependencies;
  expect(imports.filter((name) => !isThere(name))).toEqual([]);
});
