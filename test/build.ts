import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';

/** The solver threads and the command line run from `dist`. Test files share solutions through a folder. */
export default async function setup(project) {
  await build();
  const folder = mkdtempSync(join(tmpdir(), 'phaselag-'));
  project.provide('solutionsFolder', folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
