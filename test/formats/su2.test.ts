import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readMeshFile } from '../../src/formats/mesh-file.ts';
import { inMemory } from '../../src/formats/meshes/byte-file.ts';
import { readSu2 } from '../../src/formats/meshes/su2.ts';
import { signedVolumes } from '../../src/mesh/cells.ts';
import { projectRoot } from '../support/command.ts';

// Two unit squares along y, and a third as the halo beyond the side `upper`.
const withHalo = `NDIME= 2
NELEM= 3
9 0 1 2 3
9 3 2 4 5
9 5 4 6 7
NPOIN= 8 6
0 0
1 0
1 1
0 1
1 2
0 2
1 3
0 3
NMARK= 4
MARKER_TAG= sides
MARKER_ELEMS= 6
3 1 2
3 2 4
3 4 6
3 0 3
3 3 5
3 5 7
MARKER_TAG= lower
MARKER_ELEMS= 1
3 0 1
MARKER_TAG= upper
MARKER_ELEMS= 1
3 4 5
MARKER_TAG= SEND_RECEIVE
MARKER_ELEMS= 2
SEND_TO= 1
1 2 1
1 3 1
NPERIODIC= 1
PERIODIC_INDEX= 0
0 0 0
0 0 0
0 0 0
`;

it('takes off the periodic halo layer of old SU2 versions', () => {
  const [mesh] = readSu2(inMemory('old.su2', Buffer.from(withHalo)));
  expect([...signedVolumes(mesh)]).toEqual([1, 1]);
  expect(mesh.coordinates).toHaveLength(12);
  expect(mesh.boundaries.map(({ name, faces }) => [name, faces.shapes.length])).toEqual([
    ['sides', 4],
    ['lower', 1],
    ['upper', 1],
  ]);
});

const samples = `${projectRoot}../shared/files/su2/`;

it.skipIf(!existsSync(samples))('the LS89 sample without its halo is the sample from before it was added', () => {
  const [stripped, original] = ['ls89_vki_turbine', 'ls89_vki_turbine_prepbc'].map((name) =>
    signedVolumes(readMeshFile(`${samples}${name}.su2`)[0])
      .map(Math.abs)
      .sort(),
  );
  expect(stripped).toHaveLength(original.length);
  stripped.forEach((volume, i) => expect(volume / original[i]).toBeCloseTo(1, 5));
});
