import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { expect, it } from 'vitest';
import { loadCase } from '../../src/index.ts';
import { newFolder } from '../support/cases.ts';
import { expectRefusal, phaselag, projectRoot } from '../support/command.ts';

const examples = readdirSync(`${projectRoot}stages`)
  .filter((file) => file.endsWith('.yaml'))
  .map((file) => parse(file).name);

it('lists the examples with their titles', async () => {
  const listed = JSON.parse((await phaselag(newFolder(), ['init', '--json'])).stdout).examples;
  expect(listed).toEqual(examples.map((name) => ({ name, title: expect.stringMatching(/\w/) })));
});

it.each(examples)('copies %s with all that it needs', async (name) => {
  const folder = newFolder();
  expect((await phaselag(folder, ['init', name])).code).toBe(0);
  expect(loadCase(join(folder, name, 'case.yaml')).settings.title).toMatch(/\w/);
  const [, schema] = /\$schema=(.*)/.exec(readFileSync(join(folder, name, 'case.yaml'), 'utf8'))!;
  expect(JSON.parse(readFileSync(join(folder, name, schema), 'utf8')).required).toEqual(['rows']);
});

it('does not overwrite a file', async () => {
  const folder = newFolder();
  writeFileSync(join(folder, 'rotor.su2'), 'mine');
  expectRefusal(await phaselag(folder, ['init', 'radial-stage', '--out', '.']), /rotor\.su2: this file exists/);
  expect(readdirSync(folder)).toEqual(['rotor.su2']);
  expect(readFileSync(join(folder, 'rotor.su2'), 'utf8')).toBe('mine');
});

it('suggests the nearest name', async () =>
  expectRefusal(await phaselag(newFolder(), ['init', 'radial-stag']), /"radial-stage"/));
