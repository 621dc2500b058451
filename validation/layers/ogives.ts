/** The wave drag of two pointed noses, three diameters long. Lengths are in diameters. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatSu2 } from '../../src/formats/su2.ts';
import type { Mesh } from '../../src/mesh/mesh.ts';
import { boundaryAlong, planeMesh } from '../../src/mesher/assemble.ts';
import type { Point } from '../../src/mesher/plane.ts';
import type { ValidationCase } from '../trial.ts';
import { waveDrag } from './characteristics.ts';

const noses = [
  { name: 'B1', radius: (x: number) => Math.sqrt(9.25 ** 2 - (3 - x) ** 2) - 8.75, published: 0.0953 },
  { name: 'B2', radius: (x: number) => x / 3 - x ** 2 / 18, published: 0.0947 },
];

function count(last: number): number[] {
  return Array.from({ length: last + 1 }, (_, k) => k);
}

/** The flow is supersonic, so the cylinder may end just behind the nose. The shock stays inside the outer boundary. */
export function meshAroundNose(radius: (x: number) => number, fineness: number): Mesh {
  const [ahead, along, out] = [4, 40, 24].map((cells) => cells * fineness);
  const stretched = (fraction: number): number => fraction * (0.3 + 0.7 * fraction);
  const points = count(ahead + along).flatMap((i) => {
    const x = 3.4 * Math.sign(i - ahead) * stretched(Math.abs(i - ahead) / along);
    const [bottom, top] = [x > 0 ? radius(x) : 0, 0.5 + 0.85 * x];
    return count(out).map((j): Point => [x, bottom + (top - bottom) * stretched(j / out)]);
  });
  const node = (i: number, j: number): number => i * (out + 1) + j;
  const last = ahead + along;
  const cells = count(last - 1).flatMap((i) =>
    count(out - 1).map((j) => [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)]),
  );
  const far = [
    ...count(out - 1).map((j) => node(last, j)),
    ...count(last - 1).map((i) => node(last - i, out)),
    ...count(out).map((j) => node(0, out - j)),
  ];
  return planeMesh(points, cells, [
    boundaryAlong(
      'axis',
      count(ahead).map((i) => node(i, 0)),
    ),
    boundaryAlong(
      'body',
      count(along).map((i) => node(ahead + i, 0)),
    ),
    boundaryAlong('far', far),
  ]);
}

export const ogives: ValidationCase = {
  name: 'ogives',
  title: 'Axial force on two ogive-cylinders at Mach 2',
  reference:
    'The method of characteristics for the ONERA bodies B1 and B2, on the frontal area. Published Euler solutions on ' +
    '61 by 53 points lie 3% below it, and are shown but not judged against.',
  source: 'Computed here; and Gribben, Badcock and Richards (1998), Glasgow Aerospace Report 9812, table 4.4.',
  async run(trial) {
    const folder = mkdtempSync(join(tmpdir(), 'phaselag-'));
    try {
      for (const { name, radius, published } of noses) {
        const mesh = join(folder, `${name}.su2`);
        writeFileSync(mesh, formatSu2(meshAroundNose((x) => radius(Math.min(x, 3)), 2)));
        const { summary } = await trial.solve('layers/ogive.yaml', { 'rows.0.mesh': mesh });
        const [[ours]] = summary.rows[0].loads.cd;
        const exact = waveDrag(radius, 3, 2);
        trial.report(`Axial force coefficient of ${name}`, ours);
        trial.compare(`${name} against characteristics`, ours, exact, 2);
        trial.report(`${name} against Gribben et al.`, 100 * (ours / published - 1), '%');
        trial.report(`Gribben et al. against characteristics, ${name}`, 100 * (published / exact - 1), '%');
      }
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
};
