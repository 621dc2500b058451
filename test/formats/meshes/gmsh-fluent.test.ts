import { describe, expect, it } from 'vitest';
import { openMeshFile, readMeshFile } from '../../../src/formats/mesh-file.ts';
import { signedVolumes } from '../../../src/mesh/cells.ts';
import { packElements, Shape } from '../../../src/mesh/mesh.ts';
import { rotorBlade, vane } from '../../support/cases.ts';
import { passageMesh } from '../../support/meshes.ts';
import { facesOf, facts, fixture, fluentFile, gmshFile, read, saved } from './files.ts';

const passage = passageMesh(vane);
const [hybrid] = readMeshFile(saved(fixture('hybrid-41.msh')));

describe('Gmsh', () => {
  it.each(['22', '22-binary', '41', '41-binary'])('reads every shape from version %s', (version) => {
    const [mesh, ...others] = readMeshFile(saved(fixture(`hybrid-${version}.msh`)));
    expect(others).toEqual([]);
    expect(facts(mesh)).toMatchObject({ nodes: 21, cells: 25, volume: 3, boundaries: { 'in let': 1, 'group-7': 5 } });
    // The four other sides of the box are in no group.
    expect(mesh.boundaries.filter(({ name }) => name.startsWith('unnamed-'))).toHaveLength(4);
    expect(Math.min(...signedVolumes(mesh))).toBeGreaterThan(0);
  });

  it('takes node tags in any order, with any gaps', () =>
    expect(read(gmshFile(passage, (node) => 1e10 - 1000 * node))).toEqual([facts(passage)]));

  it('names faces in no group after their curve', () => {
    const text = gmshFile(passage).replace(/^(\d+ 1 2) 1 1 /gm, '$1 0 12 ');
    expect(read(text)[0].boundaries).toHaveProperty('curve-12', 8);
  });

  it.each([
    [/version 4 .*-format msh41/, fixture('hybrid-41.msh').toString().replace('4.1 0', '4.0 0')],
    [/grid:\d+: an element uses node 1,/, gmshFile(passage).replace(/(\$Nodes\n\d+\n)1 /, '$1999 ')],
    [/a surface that lies in no plane/, gmshFile(passage).replace(/(\$Nodes\n\d+\n1 \S+ \S+) 0/, '$1 1')],
  ])('refuses with %s', (message, text) => expect(() => read(text)).toThrow(message));
});

describe('Fluent', () => {
  it.each([
    [0, true],
    [2000, true],
    [3000, true],
    [3000, false],
  ])('makes cells of every shape from faces in sections %i, little-endian %s', (index, littleEndian) => {
    for (const mesh of [passage, hybrid]) expect(read(fluentFile([mesh], index, littleEndian))).toEqual([facts(mesh)]);
  });

  it('makes a zone of each cell zone that stands apart', () => {
    const rotor = passageMesh(rotorBlade);
    const { zones } = openMeshFile(saved(fluentFile([passage, rotor])));
    expect(zones.map(({ name, mesh }) => [name, facts(mesh)])).toEqual([
      ['fluid-1', facts(passage)],
      ['fluid-2', facts(rotor)],
    ]);
  });

  const twoSquares = (between: string) => `(2 2) (10 (1 1 6 1 2) (0 0 1 0 2 0 2 1 1 1 0 1))
    (13 (2 1 1 2 2) (2 5 1 2)) (13 (3 2 7 3 2) (1 2 1 0 2 3 2 0 3 4 2 0 4 5 2 0 5 6 1 0 6 1 1 0))
    (12 (4 1 1 1 3)) (12 (5 2 2 1 3)) (39 (2 ${between} middle 1)())`;

  it('joins cell zones across interior faces, and parts them at a wall or an interface', () => {
    expect(read(twoSquares('interior'))).toMatchObject([{ cells: 2, volume: 2, boundaries: { 'wall-3': 6 } }]);
    const half = { nodes: 4, cells: 1, boundaries: { middle: 1, 'wall-3': 3 } };
    for (const type of ['wall', 'interface']) expect(read(twoSquares(type))).toMatchObject([half, half]);
  });

  const baffle = {
    name: 'baffle',
    faces: packElements([{ shape: Shape.line, nodes: facesOf(passage)[0].faces[9].nodes }]),
  };

  it.each([
    [
      /polyhedral/,
      fluentFile([hybrid])
        .toString()
        .replace(/(\(13 .*\n)\d/, '$16'),
    ],
    [/hanging nodes/, `${twoSquares('interior')} (58 (1 1 4 5)(2 1 2))`],
    [/cell 1 has 7 faces/, twoSquares('interior').replace(/ 2 0/g, (text, at) => (at > 80 ? ' 1 0' : text))],
    [/"baffle" has cells on both sides/, fluentFile([{ ...passage, boundaries: [...passage.boundaries, baffle] }])],
  ])('refuses with %s', (message, text) => expect(() => read(text)).toThrow(message));
});
