import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readModeFile } from '../../src/formats/mode-file.ts';
import { write } from '../aeroelastic/cases.ts';
import { cfx, frd } from '../aeroelastic/mode-files.ts';
import { projectRoot } from '../support/command.ts';

const points = [
  [-1, -2, 3],
  [4, 5, -6],
];
const real = { frequency: 120, shifts: points.map((point) => point.map((x) => x / 8)) };
const complex = { frequency: 340.5, shifts: points.map((point) => [...point, ...point.map((x) => -x / 4)]) };
const read = (name: string, text: string, number?: number) => readModeFile(write(name, text), 3, number);
const twoModes = frd(points, [real, complex], 2);

it('reads the chosen mode of a CalculiX file', () => {
  expect(read('a.frd', twoModes, 1)).toEqual({ points, displacements: real.shifts, frequency: 120, nodalDiameter: 2 });
  expect(read('a.frd', twoModes, 2)).toMatchObject({ displacements: complex.shifts, frequency: 340.5 });
  const longExponents = twoModes.replace(/^( -1.{10})(.*)/gm, (_, node, values) => {
    return node + values.replace(/E([-+])/g, 'E$10').replaceAll(' ', '');
  });
  expect(read('a.frd', longExponents, 2).displacements).toEqual(complex.shifts);
});

it('reads a CFX profile in its own units', () => {
  const mode = read('a.csv', cfx(points, complex, 'cm'));
  expect(mode).toMatchObject({ frequency: 340.5, hasUnits: true });
  expect(mode.points[1]).toEqual([0.04, 0.05, -0.06]);
  expect(mode.displacements[1]).toEqual([0.04, 0.05, -0.06, -0.01, -0.0125, 0.015]);
  expect(read('a.csv', `${cfx(points, complex)}\n${cfx(points, real)}`, 2).displacements).toEqual(real.shifts);
});

it.each([
  ['a.frd', twoModes, undefined, /2 modes. Set `modeNumber` to one of: 1 \(120 Hz, nodal diameter 2\), 2 \(340.5 Hz/],
  ['a.frd', twoModes, 3, /no mode 3/],
  ['a.frd', twoModes.split('\n').slice(0, -3).join('\n'), 2, /a\.frd:\d+: 2 nodes are promised.*cut off/],
  ['a.frd', twoModes.replaceAll('MODAL', '     '), 1, /no mode shapes/],
  ['a.frd', twoModes.replace(/(2C.*)1/, '$13'), 1, /a\.frd:2: the results are binary/],
  ['a.csv', cfx(points, real, 'ell'), undefined, /a\.csv:8: the unit/],
  ['a.csv', cfx(points, real).replaceAll('meshdisptot', 'Velocity'), undefined, /not the columns of a mode/],
  ['a.csv', cfx(points, real).replace('4,5,', '4,,'), undefined, /a\.csv:10: expected 6 numbers/],
  ['a.txt', '0 0 0 1\n1 0 0 1', undefined, /The columns are x, y, z, dx, dy, dz/],
])('refuses a faulty file (%#)', (name, text, number, message) =>
  expect(() => read(name, text, number)).toThrow(message),
);

const samples = `${projectRoot}../shared/files/`;
it.skipIf(!existsSync(`${samples}frd`))('reads files from CalculiX and CFX', () => {
  const beam = readModeFile(`${samples}frd/beamf.frd`, 3, 2);
  expect([beam.points.length, beam.displacements[0].length, beam.frequency]).toEqual([261, 3, 19319.52008]);
  const sector = (number: number) => readModeFile(`${samples}frd/John_Mannisto_blade_sector.frd`, 3, number);
  expect(sector(1).displacements[0].slice(0, 3)).toEqual([-9.19871e-4, -3.21226e-5, 2.36926e-2]);
  const wave = sector(13);
  expect([wave.points.length, wave.displacements[0].length, wave.nodalDiameter]).toEqual([1720, 6, 4]);
  const rotor = readModeFile(`${samples}cfx/R37_mode1_1p.csv`, 3);
  expect([rotor.points.length, rotor.frequency]).toEqual([840, 1152.13]);
  // The file's heading gives this largest displacement.
  expect(Math.max(...rotor.displacements.map((shift) => Math.hypot(...shift)))).toBeCloseTo(0.00128983, 5);
});
