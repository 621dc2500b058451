import type { Mesh } from '../mesh/mesh.ts';
import { parseSu2 } from './su2.ts';
import { readStart, readText } from './text.ts';

/** Tells a mesh from a case. */
export function isMeshFile(path: string): boolean {
  return /\.su2$/i.test(path) || /^\s*(NDIME|NZONE)\s*=/m.test(readStart(path, 4096).toString('latin1'));
}

/** The zones of a mesh file. */
export function readMeshFile(path: string): Mesh[] {
  return parseSu2(readText(path), path);
}
