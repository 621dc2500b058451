import { expect, it } from 'vitest';
import { loadCase } from '../../src/index.ts';
import { nodePosition } from '../../src/mesh/mesh.ts';
import { cascade, vane, writeCase } from '../support/cases.ts';

const meshedFor = (blades) =>
  writeCase(cascade({ blades: 35 }, {}, { ...vane, from: 0.3, to: 0.22, pitch: undefined, blades }));

it('stretches a passage whose angle was rounded to a whole fraction of a turn', () => {
  const [{ passage }] = loadCase(meshedFor(360 / 10.29)).rows;
  const angleOf = (node) => Math.atan2(...nodePosition(passage.dual.mesh, node).reverse());
  const images = [...passage.master.keys()].filter((node) => passage.master[node] !== node);
  expect(images.length).toBeGreaterThan(0);
  for (const node of images) expect(angleOf(node) - angleOf(passage.master[node])).toBeCloseTo((2 * Math.PI) / 35, 12);
});

it('refuses a passage that is no whole fraction of a turn', () => {
  expect(() => loadCase(meshedFor(35.3))).toThrow(/periodic faces do not match/);
});
