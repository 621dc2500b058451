import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { csvParse } from 'd3-dsv';
import { expect, test } from 'vitest';
import { fileNames } from '../../src/cli/outputs.ts';
import { loadCase, solve } from '../../src/index.ts';
import { phaselag as runIn } from '../support/command.ts';
import { folder, load, one, plates, plunging, vibrating, write } from './cases.ts';

const phaselag = (...words: string[]) => runIn(folder, words);
const read = (...path: string[]) => readFileSync(join(folder, ...path), 'utf8');

test('flutter leads with its verdict, writes its files, and names an angle that does not converge', async () => {
  const words = ['flutter', write('plates.json', vibrating()), '--threads=1', '--phases=90,-120', '--out=screen'];
  const first = await phaselag(...words);
  expect(first.code).toBe(0);
  expect(first.stdout).toMatch(/^STABLE: .* least stable at 90.0 degrees/);
  const { points } = JSON.parse(read('screen/flutter.json'));
  expect(csvParse(read('screen/flutter.csv')).map((row) => Number(row.work))).toEqual([points[0].work, points[1].work]);
  expect(read('screen/flutter.svg')).toContain('resonance');
  expect(read('screen/flutter.html')).toMatch(/<h3>Stable<.*Steady flow.*Damping curve/s);
  await phaselag('report', 'screen/flutter.json', '--out=again.html');
  expect(read('again.html')).toBe(read('screen/flutter.html'));

  const cut = ['--restart=screen/steady.h5', '--set=flutter.method=harmonic-balance', '--set=numerics.maxIterations=1'];
  const second = await phaselag(...words, ...cut, '--json');
  expect(second.code).toBe(3);
  expect(JSON.parse(second.stdout)).toMatchObject({ converged: false, stable: null, leastStable: null });
  expect(second.stderr).toMatch(/Not converged at 90.0 degrees .* -120.0 degrees/);
});

test('flutter refuses angles that are not numbers', async () => {
  const { code, stderr } = await phaselag('flutter', 'plates.json', '--phases=0,,90');
  expect([code, stderr]).toEqual([2, expect.stringContaining('Give angles in degrees')]);
});

test("response keeps users' names as text", async () => {
  const modes = [{ name: '=1+1,<b>', frequency: 36, plunging, modalMass: 2e-4 }];
  const inlet = { ...plates().inlet, wakes: { pitch: 4, speed: 140, depth: 0.01, width: 0.3 } };
  const path = write('wakes.json', plates({ name: '../Rotor 1', modes }, { inlet }));
  const { code, stdout } = await phaselag('response', path, '--threads=1', '--out=forced');
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/^Largest response .*\nNearest crossing: .* at 144.0 m\/s/),
  ]);
  expect(csvParse(read('forced/crossings.csv'))[0].mode).toBe("'=1+1,<b>");
  expect(read('forced/campbell-rotor-1.svg')).toContain('=1+1,&lt;b&gt;');
  expect(read('forced/response.html')).toMatch(/<td>=1\+1,&#60;b&#62;<.*Campbell diagram/s);
});

test('a written mesh loads again, and gives the same answer', async () => {
  const row = { section: 'naca4408', chord: 0.9, stagger: 42 };
  const settings = plates(row, { method: 'steady', outlet: { staticPressure: 92000 } });
  const { code, stdout } = await phaselag('mesh', write('section.json', settings), '--out=.', '--json');
  expect(code).toBe(0);
  const [{ keys }] = JSON.parse(stdout).rows;
  const generated = await solve(load(settings), one);
  const stored = await solve(load({ ...settings, rows: [{ name: 'plate', ...keys }] }), one);
  expect(generated.summary.converged).toBe(true);
  expect(stored.summary.rows).toEqual(generated.summary.rows);
});

test('mesh does not write over an input', async () => {
  const coordinates = '1 0\n0.5 0.05\n0 0\n0.5 -0.05\n1 0\n';
  write('wing.su2', coordinates);
  const path = write('wing.json', { rows: [{ name: 'Wing', section: 'wing.su2', resolution: 0.25 }] });
  const before = readdirSync(folder);
  const { code, stderr } = await phaselag('mesh', path, '--out=.');
  expect([code, stderr]).toEqual([2, expect.stringContaining('wing.su2: this file is an input')]);
  expect([read('wing.su2'), readdirSync(folder)]).toEqual([coordinates, before]);
});

test('file names are plain and distinct', () => {
  expect(fileNames(['../a b', 'A/B', '…', 'NUL', 'a-b-2'])).toEqual(['a-b', 'a-b-2', 'row', 'row-nul', 'a-b-2-2']);
});

test.each([
  ['agard-ct5', 1],
  ['standard-configuration-10', 1],
  ['cascade-stage', 2],
])('the example %s needs no other file', (name, rows) => {
  expect(loadCase(write('example.yaml', readFileSync(`stages/${name}.yaml`, 'utf8'))).rows).toHaveLength(rows);
});
