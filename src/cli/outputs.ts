/** Result files: their names, and keeping them off the inputs. */
import { existsSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Case } from '../case/case.ts';
import { besideCase } from '../case/row-meshes.ts';
import { InputError } from '../errors.ts';
import { prepareFolder, writeText } from '../solution/atomic.ts';
import { saveSolution } from '../solution/save.ts';
import type { Solution } from '../solution/solution.ts';
import { toJson } from './text.ts';

/** Names that any file system takes, distinct even where it ignores case. */
export function fileNames(names: readonly string[]): string[] {
  const taken: string[] = [];
  for (const name of names) {
    const plain =
      name
        .toLowerCase()
        .replace(/[^a-z0-9_]+/g, '-')
        .slice(0, 60)
        .replace(/^-|-$/g, '') || 'row';
    // Windows keeps these for devices.
    const stem = plain.replace(/^(con|prn|aux|nul|com\d|lpt\d)$/, 'row-$1');
    let free = stem;
    for (let n = 2; taken.includes(free); n++) free = `${stem}-${n}`;
    taken.push(free);
  }
  return taken;
}

/** The same for every link to one file. */
function identity(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}

const fileKeys = ['mesh', 'section', 'modeShape', 'profile', 'geometry', 'file', 'hub', 'casing', 'sections'];

function namedFiles(value: unknown, key = ''): string[] {
  if (typeof value === 'string') return fileKeys.includes(key) ? [value] : [];
  return Object.entries(value ?? {}).flatMap(([name, inner]) => namedFiles(inner, name));
}

/** Makes the folder, and refuses it if one of `names` there is the case or a file that the case reads. */
export function prepareOutputs(
  { document, settings }: Pick<Case, 'document' | 'settings'>,
  folder: string,
  names: readonly string[],
): void {
  const inputs = [document.path, ...namedFiles(settings).map((file) => besideCase(document, file))].map(identity);
  const clash = names
    .map((name) => join(folder, name))
    .find((path) => identity(path) && inputs.includes(identity(path)));
  if (clash)
    throw new InputError(
      `${clash}: this file is an input of the case, and would be lost. Choose another folder with --out.`,
    );
  prepareFolder(folder);
}

/** Gives the paths written. An older file whose result is now undefined goes, as it would pass for part of this run. */
export function writeOutputs(folder: string, texts: Readonly<Record<string, string | undefined>>): string[] {
  return Object.entries(texts).flatMap(([name, text]) => {
    const path = join(folder, name);
    if (text === undefined) rmSync(path, { force: true });
    else writeText(path, text);
    return text === undefined ? [] : [path];
  });
}

/** Writes `name`.json and the files that go with it. An `unfinished` run does not replace an earlier one. */
export async function writeReport(
  folder: string,
  name: string,
  report: object,
  unfinished: boolean,
  others: () => Promise<Record<string, string | undefined>>,
): Promise<string[]> {
  if (unfinished && existsSync(join(folder, `${name}.json`)))
    return writeOutputs(folder, { [`${name}.unfinished.json`]: toJson(report) });
  return [...writeOutputs(folder, { [`${name}.json`]: toJson(report) }), ...writeOutputs(folder, await others())];
}

/** A flow to restart from. One that diverged is of no use, and must not replace one that is. */
export async function writeCheckpoint(solution: Solution, path: string): Promise<string[]> {
  if (solution.summary.status === 'diverged') return [];
  await saveSolution(solution, path);
  return [path];
}
