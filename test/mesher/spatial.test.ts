import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { CaseDocument } from '../../src/case/document.ts';
import { loadRowMeshes } from '../../src/case/row-meshes.ts';
import { parseSettings } from '../../src/case/settings.ts';
import { signedVolumes } from '../../src/mesh/cells.ts';
import { buildDual } from '../../src/mesh/dual.ts';
import { type Mesh, nodePosition } from '../../src/mesh/mesh.ts';
import { meshQuality } from '../../src/mesh/quality.ts';
import { spanLevels } from '../../src/mesher/spatial/levels.ts';
import { boundaryNodes } from '../../src/mesher/spatial/morph.ts';
import { type CaseKeys, inlet, writeCase } from '../support/cases.ts';
import { projectRoot } from '../support/command.ts';

function meshesOf(keys: CaseKeys, files: Record<string, string> = {}) {
  const path = writeCase({ inlet, outlet: { staticPressure: 95000 }, ...keys }, files);
  const document = new CaseDocument(path, readFileSync(path, 'utf8'), {});
  return loadRowMeshes(document, parseSettings(document));
}

function pointsOn(mesh: Mesh, name: string) {
  return boundaryNodes(mesh, name).map((node) => {
    const [x, y, z] = nodePosition(mesh, node);
    return { z, r: Math.hypot(x, y), theta: Math.atan2(y, x) };
  });
}

function volumeOf(mesh: Mesh) {
  const volumes = signedVolumes(mesh);
  expect(volumes.every((volume) => volume > 0)).toBe(true);
  return volumes.reduce((sum, volume) => sum + volume);
}

/** Closed, with matching sides, and with even rings on the inflow and the outflow. */
function expectValidRow(mesh: Mesh, blades: number) {
  buildDual(mesh);
  const pitch = (2 * Math.PI) / blades;
  const [lower, upper] = ['lower', 'upper'].map((name) =>
    pointsOn(mesh, name).sort((a, b) => a.r + 0.7 * a.z - b.r - 0.7 * b.z),
  );
  const gaps = lower.map((a, k) => Math.hypot(a.z - upper[k].z, a.r - upper[k].r, upper[k].theta - a.theta - pitch));
  expect(Math.max(...gaps)).toBeLessThan(1e-11);
  for (const name of ['inflow', 'outflow']) {
    const points = pointsOn(mesh, name);
    const ring = points.filter(({ z, r }) => Math.hypot(z - points.at(-1)!.z, r - points.at(-1)!.r) < 1e-11);
    const angles = ring.map(({ theta }) => theta).sort((a, b) => a - b);
    expect(angles.length).toBeGreaterThan(4);
    angles.forEach((angle, k) => expect(angle - angles[0]).toBeCloseTo((pitch * k) / (angles.length - 1), 10));
  }
  return volumeOf(mesh);
}

const duct = {
  hub: [
    [-0.1, 0.2],
    [0.3, 0.2],
  ],
  casing: [
    [-0.1, 0.3],
    [0.3, 0.3],
  ],
};
const design = (span: number, inletAngle: number, exitAngle: number, more = {}) => ({
  span,
  chord: 0.06,
  camber: { inletAngle, exitAngle },
  thickness: 0.1,
  ...more,
});
const vane = { blades: 24, resolution: 0.4, geometry: { ...duct, z: 0, sections: [design(0.5, 0, 0)] } };
const viscous = { model: 'spalart-allmaras', turbulence: { wallFunctions: true } };

describe('designed rows', () => {
  it('fill the annulus but for the blade, which ends at its tip gap', () => {
    const [{ mesh }] = meshesOf({
      rows: [{ ...vane, resolution: 0.8, spanCells: 9, tipGap: 0.01, inletZ: -0.05, outletZ: 0.06 }],
    });
    const annulus = (Math.PI * (0.3 ** 2 - 0.2 ** 2) * 0.11) / 24;
    // A NACA four-digit section with a closed trailing edge has an area of 0.681 t c^2.
    expect((annulus - expectValidRow(mesh, 24)) / (0.681 * 0.1 * 0.06 ** 2 * 0.09)).toBeCloseTo(1, 1);
    expect(Math.max(...pointsOn(mesh, 'blade').map(({ r }) => r))).toBeCloseTo(0.29, 10);
    expect(new Set(pointsOn(mesh, 'inflow').map(({ r }) => r.toFixed(9))).size).toBe(10);
  });

  it('keep their chord and stagger through 55 degrees of twist, and meet in mid-gap', () => {
    const edge = { trailingEdgeThickness: 0.01, edges: 'blunt' };
    const sections = [design(0, -25, 5, edge), design(0.5, -50, -35, edge), design(1, -68, -62, edge)];
    const [rotor, stator] = meshesOf({
      ...viscous,
      rows: [
        { blades: 20, rpm: 6000, tipGap: 0.001, resolution: 0.4, geometry: { ...duct, z: 0, sections } },
        { ...vane, geometry: { z: 0.09, sections: [design(0.5, 30, 0)] } },
      ],
    });
    expectValidRow(rotor.mesh, 20);
    expectValidRow(stator.mesh, 24);
    const root = pointsOn(rotor.mesh, 'blade')
      .filter(({ r }) => r < 0.2 + 1e-9)
      .sort((a, b) => a.z - b.z);
    const [dz, dy] = [root.at(-1)!.z - root[0].z, 0.2 * (root.at(-1)!.theta - root[0].theta)];
    expect(Math.hypot(dz, dy) / 0.06).toBeCloseTo(1, 1);
    expect(Math.abs((Math.atan2(dy, dz) * 180) / Math.PI + 10)).toBeLessThan(1);
    const plane = [...pointsOn(rotor.mesh, 'outflow'), ...pointsOn(stator.mesh, 'inflow')].map(({ z }) => z);
    expect(Math.max(...plane) - Math.min(...plane)).toBeLessThan(1e-12);
    expect([rotor, stator].map(({ implied }) => implied!.walls)).toEqual([{ casing: { stationary: true } }, undefined]);
  });

  it('follow a duct that turns from axial to radial', () => {
    const arc = (radius: number) =>
      Array.from({ length: 13 }, (_, k) => [
        radius * Math.sin((k * Math.PI) / 24),
        0.2 - radius * Math.cos((k * Math.PI) / 24),
      ]);
    const sections = [design(0.5, -50, -30, { chord: 0.1, thickness: 0.04, sweep: 0.01 })];
    const [{ mesh }] = meshesOf({
      rows: [{ blades: 12, resolution: 0.4, geometry: { hub: arc(0.15), casing: arc(0.11), z: 0.085, sections } }],
    });
    expectValidRow(mesh, 12);
    expect(pointsOn(mesh, 'outflow').every(({ r }) => Math.abs(r - 0.2) < 1e-9)).toBe(true);
  });

  it.each([
    [{ blades: undefined }, /`blades` is missing/],
    [{ tipGap: 0.4 }, /`tipGap` is 0.4 m/],
    [{ pitch: 0.1 }, /pitch: this has no effect beside `geometry`/],
    [{ inletZ: -5 }, /inlet lies beyond the hub and the casing/],
    [{ outletZ: 0.01 }, /outlet at z = 0.01 m is not clear of the blade/],
    [{ blades: 400 }, /at mid-span: neighbouring blades overlap/],
    [{ geometry: { ...vane.geometry, z: undefined } }, /Give `z`/],
    [{ geometry: { ...vane.geometry, hub: undefined } }, /`hub` is missing/],
    [
      {
        geometry: {
          ...vane.geometry,
          casing: [
            [-0.1, 0.3],
            [0.3, 0.1],
          ],
        },
      },
      /enclose no passage/,
    ],
    [
      { geometry: { ...vane.geometry, sections: [design(0, 0, 0), design(0.5, 0, 0)] } },
      /reach only from 0.00 to 0.50/,
    ],
    [
      { geometry: { ...vane.geometry, sections: [design(0.5, 0, 0, { chord: undefined })] } },
      /sections\[0\].chord: this key is missing/,
    ],
    [{ geometry: 'blade.step' }, /give a .geomTurbo, .inf or .yaml file/],
  ])('refuse %j', (keys, message) => expect(() => meshesOf({ rows: [{ ...vane, ...keys }] })).toThrow(message));
});

describe('levels along the span', () => {
  const sizes = { height: 0.07, gap: 4e-4, firstLayerHeight: 3e-5, largest: 0.004, growth: 1.4 };

  it('start at the first height on both walls, and grow smoothly through the tip', () => {
    const { blade, gap } = spanLevels(sizes);
    const levels = [...blade.map((f) => 0.07 * f), ...gap.slice(1).map((f) => 0.07 + 4e-4 * f)];
    const cells = levels.slice(1).map((level, k) => level - levels[k]);
    for (const end of [cells[0], cells.at(-1)!]) expect(end / 3e-5).toBeCloseTo(1, 2);
    expect(Math.max(...cells.slice(1).map((size, k) => Math.max(size / cells[k], cells[k] / size)))).toBeLessThan(1.41);
  });

  it('refuse too few cells', () =>
    expect(() => spanLevels({ ...sizes, cells: 12 })).toThrow(/Raise `spanCells` by at least/));
});

describe('files', () => {
  const loop = (r: number) =>
    Array.from({ length: 40 }, (_, k) => [r, 4 * Math.sin((k * Math.PI) / 20), 30 * Math.cos((k * Math.PI) / 20)]);
  const text = (points: number[][]) => points.map((point) => point.join(' ')).join('\n');
  const aboutX = (points: number[][]) => text(points.map(([x, y, z]) => [z, x, y]));
  const wall = (name: string, r: number) =>
    `NI_BEGIN basic_curve\nNAME c_${name}\nZR\n2\n-90 ${r}\n90 ${r}\nNI_BEGIN channel_curve ${name}\nVERTEX CURVE_P c_${name} 0\nNI_END channel_curve`;
  const side = (sense: number) =>
    [190, 310]
      .map(
        (r) =>
          `XYZ\n21\n${text(
            loop(r)
              .slice(0, 21)
              .map(([x, y, z]) => [x, sense * y, z]),
          )}`,
      )
      .join('\n');
  const files = {
    'row.inf':
      'Axis of Rotation: X\nNumber of Blade Sets: 24\nGeometry Units: MM\nHub Data File: h\nShroud Data File: s\nProfile Data File: p',
    h: '-90 200 0\n90 200 0',
    s: '-90 0 300\n90 0 300',
    p: `# 1\n${aboutX(loop(190))}\n# 2\n${aboutX(loop(310))}`,
    'row.geomTurbo': `UNITS Millimeters\n${wall('hub', 200)}\n${wall('shroud', 300)}\nNI_BEGIN nirow\nPERIODICITY 24\nsuction\n${side(1)}\npressure\n${side(-1)}`,
  };

  it.each(['row.inf', 'row.geomTurbo'])('%s gives an elliptic strut', (geometry) => {
    const [{ mesh, implied }] = meshesOf({ rows: [{ geometry, resolution: 0.4, spanCells: 2 }] }, files);
    expect(implied!.blades).toBe(24);
    const misses = pointsOn(mesh, 'blade').map(
      ({ z, r, theta }) => Math.hypot(z / 0.03, (r * Math.sin(theta)) / 0.004) - 1,
    );
    expect(Math.max(...misses.map(Math.abs))).toBeLessThan(0.01);
  });

  it('name the line that is damaged', () =>
    expect(() => meshesOf({ rows: [{ geometry: 'row.inf' }] }, { ...files, h: '-90 200 0\n90 2OO 0' })).toThrow(
      /h:2: expected 3 numbers/,
    ));

  it('map Rotor 67 without flat cells', () => {
    const geometry = `${projectRoot}meshes/nasa-rotor67.yaml`;
    const [{ mesh }] = meshesOf({ rows: [{ geometry, blades: 22, tipGap: 6.1e-4, resolution: 0.4, spanCells: 12 }] });
    expectValidRow(mesh, 22);
    expect(meshQuality(mesh).largestAngle).toBeLessThan(165);
  });

  const samples = `${projectRoot}../shared/files/`;
  const coarse = { resolution: 0.4, spanCells: 6 };

  it.skipIf(!existsSync(samples))(
    'give one Rotor 37 from Rotor37_Autoblade.geomTurbo, BladeGen.inf and our table',
    () => {
      const [ours, ...others] = [
        `${projectRoot}meshes/nasa-rotor37.yaml`,
        `${samples}geomturbo/Rotor37_Autoblade.geomTurbo`,
        `${samples}turbogrid/rotor37/BladeGen.inf`,
      ].map((geometry) =>
        volumeOf(meshesOf({ rows: [{ ...coarse, geometry, blades: 36, inletZ: -0.01, outletZ: 0.05 }] })[0].mesh),
      );
      for (const volume of others) expect(volume / ours).toBeCloseTo(1, 2);
    },
  );

  it.skipIf(!existsSync(samples))('make a stage of the Hannover .inf files', () => {
    const rows = ['0_IGV_Vane', '1_Rotor1_Blade', '2_Stator1_Vane'].map((name) => ({
      ...coarse,
      geometry: `${samples}turbogrid/hannover/${name}.inf`,
    }));
    meshesOf({ rows }).forEach(({ mesh }, r) => expectValidRow(mesh, [26, 23, 30][r]));
  });
});
