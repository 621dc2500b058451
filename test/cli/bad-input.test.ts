/** Input that the user has to mend: exit code 2 and one message, before any solving. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { formatSu2 } from '../../src/formats/su2.ts';
import { annularStage, cascade, linearStage, newFolder, vane, writeCase } from '../support/cases.ts';
import { expectRefusal, phaselag, runCase } from '../support/command.ts';
import { passageMesh } from '../support/meshes.ts';

function edited(keys, file: string, edit: (text: string) => string) {
  const path = writeCase(keys);
  const target = join(dirname(path), file);
  writeFileSync(target, edit(readFileSync(target, 'utf8')));
  return path;
}

const misspelt = (keys, from, to) => edited(keys, 'case.yaml', (text) => text.replace(from, to));

/** A cascade with one node moved along y. */
function withMovedNode(pick: (mesh) => number, shift: number) {
  const mesh = passageMesh(vane);
  mesh.coordinates[2 * pick(mesh) + 1] += shift;
  return writeCase(cascade({ mesh }));
}

const section = (keys) => writeCase(cascade({ mesh: undefined, resolution: 0.25, pitch: 1, ...keys }));
const vibrating = (shape, files = {}) => writeCase(cascade({ vibration: { frequency: 100, ...shape } }), files);
const bowTie = [
  [1, 0],
  [0.75, 0.05],
  [0.25, -0.05],
  [0, 0],
  [0.25, 0.05],
  [0.75, -0.05],
];

it.each([
  [
    'a misspelt key',
    () => misspelt(cascade(), 'staticPressure', 'staticPresure'),
    /case\.yaml:6:3: outlet\.staticPresure: .*"staticPressure"/,
  ],
  ['a misspelt value', () => writeCase(cascade({}, { method: 'stedy' })), /case\.yaml:\d+:1: method: .*"steady"/],
  ['a value out of range', () => writeCase(cascade({}, { harmonics: -1 })), /harmonics: -1 is out of range/],
  [
    'broken YAML',
    () => misspelt(cascade(), 'harmonics: 2', 'harmonics: [2'),
    /case\.yaml:\d+:\d+: this is not valid YAML/,
  ],
  ['a missing case', () => join(newFolder(), 'case.yaml'), /case\.yaml: .*(no such|not exist|not found)/],
  ['a missing mesh', () => misspelt(cascade(), 'row0.su2', 'gone.su2'), /rows\[0\]\.mesh: gone\.su2: /],
  [
    'a mesh that is cut off',
    () => edited(cascade(), 'row0.su2', (text) => text.slice(0, 3000)),
    /row0\.su2:\d+: .*cut off/,
  ],
  [
    'an unmapped boundary',
    () => misspelt(cascade(), / +blade: blade\n/, ''),
    /boundary "blade" of row0\.su2 is not mapped/,
  ],
  ['a boundary that the mesh lacks', () => misspelt(cascade(), 'lower:', 'lowr:'), /no boundary "lowr".*"lower"/],
  [
    'a blade count that does not fit',
    () => misspelt(annularStage(), 'blades: 16', 'blades: 15'),
    /rows\[1\]\.blades: .*Set blades to 16/,
  ],
  [
    'periodic faces that do not match',
    () => withMovedNode((mesh) => mesh.boundaries[3].faces.nodes[9], 0.001),
    /row0\.su2: the periodic faces do not match.*"upper"/,
  ],
  [
    'rows that do not meet',
    () => writeCase(linearStage({}, [{}, { from: 0.21 }])),
    /rows do not meet.*x = 0\.21 m.* 0\.2 m/,
  ],
  [
    'an inverted cell',
    () => withMovedNode((mesh) => mesh.cells.nodes[100], 0.03),
    /row0\.su2: cell \d+ \(a \w+ at \(.*is inverted/,
  ],
  [
    'several zones for one row',
    () => edited(cascade(), 'row0.su2', (text) => text + formatSu2(passageMesh(vane))),
    /2 zones.*`zone`/,
  ],
  [
    'a march of a steady case',
    () => writeCase(cascade({}, { method: 'time-marching' })),
    /method: nothing in this case varies/,
  ],
  ['a section that crosses itself', () => section({ section: { coordinates: bowTie } }), /crosses/],
  ['blades that overlap', () => section({ section: 'naca0024', pitch: 0.2 }), /overlap/],
  [
    'a mode shape off the blade',
    () => vibrating({ modeShape: 'm.csv' }, { 'm.csv': '50,0,0,1\n100,4,0,1\n150,18,0,1\n' }),
    /m\.csv: the mode shape does not lie on the blade/,
  ],
  [
    'an amplitude that inverts cells',
    () => vibrating({ plunging: [0, 0.06], interBladePhase: 180 }),
    /vibration: this amplitude would invert cell/,
  ],
])('refuses %s', async (_, make, message) => {
  const path = make();
  expectRefusal(await runCase(path), message);
  expect(existsSync(join(dirname(path), 'out', 'solution.h5'))).toBe(false);
});

it.each([
  [['--set', 'rows.rotr.speed=1'], /--set rows\.rotr\.speed: rows has no item "rotr"/],
  [['--set', 'harmonics'], /expected key\.path=value/],
  [['--threads', '0'], /whole number from 1/],
  [['--restart', 'case.yaml'], /case\.yaml: this is not an HDF5 file/],
  [['--out', 'case.yaml'], /case\.yaml: cannot be written/],
])('refuses the flags %j', async (flags, message) =>
  expectRefusal(await runCase(writeCase(cascade()), flags), message),
);

it('refuses in `check` what it refuses in `run`', async () => {
  const path = writeCase(linearStage({}, [{}, { from: 0.21 }]));
  expectRefusal(await phaselag(dirname(path), ['check', 'case.yaml', '--json']), /rows do not meet/);
});
