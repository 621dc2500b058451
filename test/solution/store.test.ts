import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { InputError, openSolution, saveSolution, type Solution } from '../../src/index.ts';
import { writeAtomically } from '../../src/solution/atomic.ts';
import { loadHdf5 } from '../../src/solution/hdf5.ts';
import { annularStage, cascade, newFolder, solved } from '../support/cases.ts';
import { pythonWith } from '../support/tools.ts';

const python = pythonWith('h5py');
const newPath = () => join(newFolder(), 'solution.h5');
const path = newPath();
let solution: Solution;

beforeAll(async () => {
  const keys = annularStage({ title: 'Stufe "ü" <1>' });
  keys.rows[1].name = 'rotor/é';
  await saveSolution((solution = await solved(keys)), path);
});

it('gives back all of a stage', async () => expect(await openSolution(path)).toEqual(solution));

it('gives back all of a vibrating march', async () => {
  const vibration = { frequency: 400, interBladePhase: 180, plunging: [0, 0.001] };
  const timeMarching = { stepsPerPeriod: 8, tolerance: 0.5 };
  const marched = await solved(cascade({ vibration }, { method: 'time-marching', timeMarching }));
  expect(Object.keys(marched.rows[0])).toEqual(expect.arrayContaining(['march', 'displacement']));
  const file = newPath();
  await saveSolution(marched, file);
  expect(await openSolution(file)).toEqual(marched);
});

it.skipIf(!python)('reads with plain h5py, as complex numbers with their units', () => {
  const script = `
import h5py, json, sys
with h5py.File(sys.argv[1]) as file:
    row = file['rows/1']
    state, force = row['state'], row['loads/forceY'][1]
    print(json.dumps({
        'version': int(file.attrs['formatVersion']), 'convention': file.attrs['phaseConvention'],
        'name': row.attrs['name'], 'title': json.loads(file['summary'][()])['title'],
        'frequencies': list(row['frequencies']), 'type': str(state.dtype), 'shape': state.shape,
        'units': state.attrs['units'], 'value': [state[2, 5, 3].real, state[2, 5, 3].imag],
        'force': [force.real, force.imag], 'surfaceForce': row['blade/force'][1, :, 1].sum().real}))`;
  const { state, mesh } = solution.rows[1];
  const nodes = mesh.coordinates.length / 2;
  const at = 2 * ((2 * nodes + 5) * 4 + 3);
  const force = solution.summary.rows[1].loads.forceY[1];
  expect(JSON.parse(execFileSync(python!, ['-c', script, path], { encoding: 'utf8' }))).toEqual({
    version: 1,
    convention: expect.stringContaining('exp(+i 2 pi f_n t)'),
    name: 'rotor/é',
    title: 'Stufe "ü" <1>',
    frequencies: [0, 300, 600],
    type: 'complex128',
    shape: [3, nodes, 4],
    units: 'kg/m^3,kg/(m^2 s),kg/(m^2 s),J/m^3',
    value: [state[at], state[at + 1]],
    force,
    surfaceForce: expect.closeTo(force[0], 9),
  });
});

it('still reads, and restarts from, a file of format version 1', async () => {
  const file = newPath();
  writeFileSync(file, gunzipSync(readFileSync(fileURLToPath(new URL('version-1.h5.gz', import.meta.url)))));
  const old = await openSolution(file);
  const [row] = old.rows;
  expect(row).toMatchObject({
    name: 'vane',
    frequencies: [0, 400],
    phaseAngles: [0, 90],
    periodicity: { pitch: 0.09 },
  });
  // The file's surface forces add up to the loads in its summary.
  const firstHarmonic = row.blade!.force.subarray(row.blade!.force.length / 2);
  const total = [2, 3].map((part) => firstHarmonic.reduce((sum, value, i) => sum + (i % 4 === part ? value : 0), 0));
  expect(total).toEqual(old.summary.rows[0].loads.forceY[1].map((part) => expect.closeTo(part, 9)));
  await solved(cascade({ mesh: row.mesh }, { method: 'steady' }), { restart: file });
});

it.each([
  ['cut off', (bytes: Buffer) => bytes.subarray(0, bytes.length / 2), /damaged or cut off/],
  [
    'changed in one bit',
    (bytes: Buffer) => {
      bytes[bytes.indexOf(Buffer.from(solution.rows[0].state.buffer, 160, 32))] ^= 1;
      return bytes;
    },
    /state does not match its checksum/,
  ],
  [
    'zeroed in part, where HDF5 would loop for ever',
    (bytes: Buffer) => bytes.fill(0, bytes.indexOf('GCOL') + 16, bytes.indexOf('GCOL') + 512),
    /damaged or cut off \(at byte/,
  ],
  ['empty', () => '', /not an HDF5 file/],
])('refuses a file that is %s', async (_, damage, message) => {
  const file = newPath();
  writeFileSync(file, damage(readFileSync(path)));
  await expect(openSolution(file)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

it('never misreads a file with a changed byte, or one that is cut off anywhere', async () => {
  const [bytes, file] = [readFileSync(path), newPath()];
  const anywhere = fc.noBias(fc.nat(bytes.length - 1));
  // HDF5 keeps names and attributes without a checksum.
  const named = ['blade', 'isentropicMach', 'momentumX', 'kg/m^3'].map((name) => bytes.indexOf(name));
  const property = fc.asyncProperty(anywhere, fc.noBias(fc.nat(8)), async (at, bit) => {
    writeFileSync(file, bit === 8 ? bytes.subarray(0, at) : bytes.with(at, bytes[at] ^ (1 << bit)));
    const read = await openSolution(file).catch((error) => error);
    expect(read instanceof InputError || isDeepStrictEqual(read, intact)).toBe(true);
  });
  const intact = await openSolution(path);
  await fc.assert(property, { seed: 1, numRuns: 60, examples: named.map((at): [number, number] => [at + 1, 0]) });
});

it('refuses a later format version', async () => {
  const copy = newPath();
  copyFileSync(path, copy);
  const file = new (await loadHdf5()).library.File(copy, 'a');
  file.delete_attribute('formatVersion');
  file.create_attribute('formatVersion', 99, null, '<i');
  file.close();
  await expect(openSolution(copy)).rejects.toThrow(/format version 99.*Upgrade/);
});

it('keeps the earlier file, and no other, when a write fails half-way', () => {
  const file = newPath();
  writeFileSync(file, 'earlier');
  const failing = (temporary: string) => {
    writeFileSync(temporary, 'half');
    throw Object.assign(new Error(), { code: 'ENOSPC' });
  };
  expect(() => writeAtomically(file, failing)).toThrow(InputError);
  expect([readdirSync(dirname(file)), readFileSync(file, 'utf8')]).toEqual([['solution.h5'], 'earlier']);
});
