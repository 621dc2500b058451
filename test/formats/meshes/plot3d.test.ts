import { expect, it } from 'vitest';
import { readMeshFile } from '../../../src/formats/mesh-file.ts';
import { formatSu2 } from '../../../src/formats/su2.ts';
import { Shape } from '../../../src/mesh/mesh.ts';
import { plot3dFile, read, saved, twoBlocks, type Grid, type Plot3dForm } from './files.ts';

const either = (key: string, forms: Plot3dForm[]) =>
  forms.flatMap((form) => [false, true].map((on) => ({ ...form, [key]: on })));
const binary = either('records', either('littleEndian', [{ reals: 'Float' }, { reals: 'Double' }]));
const forms = either('single', either('blanks', [{}, ...binary]));

it.each([2, 3])('tells every form of a %iD grid from its content', (dimension) => {
  const grids = twoBlocks.map((grid) => ({ ...grid, size: grid.size.slice(0, dimension) }));
  const layers = dimension - 1;
  expect(forms).toHaveLength(36);
  for (const form of forms)
    expect(read(plot3dFile(form.single ? [grids[0]] : grids, form)), JSON.stringify(form)).toMatchObject([
      form.single ? { dimension, nodes: 9 * layers, volume: 2 } : { dimension, nodes: 12 * layers, volume: 3 },
    ]);
});

it('takes repeat counts, commas and numbers that run together', () =>
  expect(read('1\n2, 2, 1\n0.0E+00-0.2D+01 1.0-100,-2.\n2*0., 2*.3+001\n4*7')).toMatchObject([
    { dimension: 2, volume: 6 },
  ]));

const polar = (r: number, turns: number) => [r * Math.cos(2 * Math.PI * turns), r * Math.sin(2 * Math.PI * turns)];

it('closes an O-grid across its cut, in single precision and with a thin first cell', () => {
  const ring: Grid = { size: [13, 3], at: (i, j) => polar([1, 1.0001, 2][j], i / 12) };
  expect(read(plot3dFile([ring], { reals: 'Float' }))).toEqual([
    { dimension: 2, nodes: 36, cells: 24, volume: 9, boundaries: { 'block1-jmin': 12, 'block1-jmax': 12 } },
  ]);
});

it('makes prisms of the cells on a polar axis', () => {
  const pipe = plot3dFile([{ size: [13, 3, 3], at: (i, j, k) => [...polar(j, i / 12), k] }]);
  expect(read(pipe)).toMatchObject([{ nodes: 75, cells: 48, volume: 24 }]);
  expect(readMeshFile(saved(pipe))[0].cells.shapes.filter((shape) => shape === Shape.prism)).toHaveLength(24);
});

it('leaves out the cells round a blanked node', () => {
  const grid: Grid = { size: [5, 5], at: (i, j) => [i, j], blank: (i, j) => Number(i !== 2 || j !== 2) };
  expect(read(plot3dFile([grid], { blanks: true }))).toMatchObject([{ nodes: 24, cells: 12, volume: 12 }]);
});

it('splits the sides of an H-grid into blade and periodic parts', () => {
  const thickness = (i: number) => Math.max(0, 0.3 - 0.075 * (i - 6) ** 2);
  const grid: Grid = {
    size: [13, 4],
    at: (i, j) => [i / 4, 0.1 * i + thickness(i) + (j / 3) * (1 - 2 * thickness(i))],
  };
  expect(read(plot3dFile([grid]))[0].boundaries).toMatchObject({
    'block1-jmin': 4,
    'block1-jmin-periodic': 8,
    'block1-jmax': 4,
    'block1-jmax-periodic': 8,
  });
});

const stacked = [0, 1].map((y): Grid => ({ size: [5, 2, 2], at: (i, j, k) => [i, y + j, k] }));
const map = `# A plate between two blocks
2
1 5 2 2
2 5 2 2
'thin plate' 1 6 1 2 2 4
'thin plate' 2 5 1 2 2 4
ONE_TO_ONE 1 6 1 2 1 2 2 5 1 2 1 2 FALSE
inflow 1 3 1 2 1 2
inflow 2 3 1 2 1 2
`;

it('names boundaries by the neutral map, and keeps the sides of a thin plate apart', () => {
  const [{ boundaries, cells }] = read(plot3dFile(stacked), {}, { 'grid.nmf': map });
  expect(boundaries).toMatchObject({ 'thin plate': 4, inflow: 2, 'block1-imax': 1 });
  expect(boundaries).not.toHaveProperty('block1-jmax');
  expect(cells).toBe(8);
});

it('refuses the map of another grid', () =>
  expect(() => read(plot3dFile(twoBlocks), {}, { 'grid.nmf': map })).toThrow(
    /grid\.nmf:3: block1 is 5 x 2 x 2 in the map/,
  ));

it('refuses blocks that overlap', () => {
  const inner: Grid = { size: [3, 3, 2], at: (i, j, k) => [0.3 + 0.3 * i, 0.1 + 0.15 * j, k] };
  expect(() => read(plot3dFile([twoBlocks[0], inner]))).toThrow(/"block2" lie inside "block1".*Overset/);
});

it('flattens a mesh that is one cell thick, in any format, and scales it', () => {
  const slab = plot3dFile([{ size: [2, 4, 3], at: (i, j, k) => [j, -5 * i, 2 * k] }]);
  const boundaries = { 'block1-jmin': 2, 'block1-jmax': 2, 'block1-kmin': 3, 'block1-kmax': 3 };
  for (const file of [slab, formatSu2(readMeshFile(saved(slab))[0])])
    expect(read(file, { flatten: true, units: 'mm' })).toEqual([
      { dimension: 2, nodes: 12, cells: 6, volume: 12e-6, boundaries },
    ]);
  const cube = plot3dFile([{ size: [3, 3, 3], at: (i, j, k) => [i, j, k] }]);
  expect(() => read(cube, { flatten: true })).toThrow(/not one cell thick/);
});
