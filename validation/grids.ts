/** Structured grids, for cases whose shapes the mesher does not make. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatSu2 } from '../src/formats/su2.ts';
import { packElements, Shape, type Element, type Mesh } from '../src/mesh/mesh.ts';
import { steps, type Point } from './measures.ts';

/** `count` cells from 0 to `length`, of which the last is about `ratio` times as long as the first. */
export function stretched(length: number, count: number, ratio: number): number[] {
  return steps(0, 1, count).map((s) => (length * (ratio ** s - 1)) / (ratio - 1));
}

/** The boundary's name on the sides of least and greatest u, and of least and greatest v. */
export type SideNames = Record<'left' | 'right', string> & Record<'bottom' | 'top', string | ((u: number) => string)>;

/** Quadrilaterals between the lines `us` and `vs`. Node i * vs.length + j lies at `place(us[i], vs[j])`. */
export function structuredMesh(
  us: readonly number[],
  vs: readonly number[],
  { left, right, bottom, top }: SideNames,
  place = (u: number, v: number): Point => [u, v],
): Mesh {
  const cells: Element[] = [];
  const faces = new Map<string, Element[]>();
  const face = (name: string, ...nodes: number[]): void => {
    if (!faces.has(name)) faces.set(name, []);
    faces.get(name)!.push({ shape: Shape.line, nodes });
  };
  for (let i = 1; i < us.length; i++)
    for (let j = 1; j < vs.length; j++) {
      const c = i * vs.length + j;
      const [a, b, d] = [c - vs.length - 1, c - 1, c - vs.length];
      cells.push({ shape: Shape.quadrilateral, nodes: [a, b, c, d] });
      if (i === 1) face(left, d, a);
      if (i === us.length - 1) face(right, b, c);
      const nameOf = (side: SideNames['top']): string =>
        typeof side === 'string' ? side : side((us[i - 1] + us[i]) / 2);
      if (j === 1) face(nameOf(bottom), a, b);
      if (j === vs.length - 1) face(nameOf(top), c, d);
    }
  return {
    dimension: 2,
    coordinates: Float64Array.from(us.flatMap((u) => vs.flatMap((v) => place(u, v)))),
    cells: packElements(cells),
    boundaries: [...faces].map(([name, list]) => ({ name, faces: packElements(list) })),
  };
}

/** A plate from x = 0 to 1, behind a line of symmetry. `heights` are those of the grid lines above it. */
export function plateMesh(cells: number, heights: readonly number[]): Mesh {
  const ahead = stretched(-0.3, Math.round(cells / 3), 40).toReversed();
  return structuredMesh([...ahead.slice(0, -1), ...stretched(1, cells, 30)], heights, {
    left: 'inlet',
    right: 'outlet',
    bottom: (x) => (x < 0 ? 'symmetry' : 'wall'),
    top: 'farfield',
  });
}

/** Lends `use` the path of a file that holds `mesh`. */
export async function withMeshFile<T>(mesh: Mesh, use: (path: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'phaselag-'));
  try {
    writeFileSync(join(folder, 'grid.su2'), formatSu2(mesh));
    return await use(join(folder, 'grid.su2'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
