/** Result files: their names, and keeping them off the inputs. */
import { existsSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Case } from '../case/case.ts';
import { besideCase } from '../case/row-meshes.ts';
import { InputError } from '../errors.ts';
import { prepareFolder, unwritable, writeText } from '../solution/atomic.ts';
import { lockFolder } from '../solution/lock.ts';
import { inputsSoFar, isSameFile } from './inputs.ts';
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

const fileKeys = ['mesh', 'section', 'modeShape', 'profile', 'geometry', 'file', 'hub', 'casing', 'sections'];

/** Also those that this command has no need to read. */
function namedFiles(value: unknown, key = ''): string[] {
  if (typeof value === 'string') return fileKeys.includes(key) ? [value] : [];
  return Object.entries(value ?? {}).flatMap(([name, inner]) => namedFiles(inner, Array.isArray(value) ? key : name));
}

/** `solution.h5` as `solution.diverged.h5`, say. */
export function variantOf(path: string, variant: (typeof variants)[number]): string {
  return path.replace(/\.\w+$/, `.${variant}$&`);
}

const variants = ['diverged', 'unfinished', 'previous'] as const;

/** Makes the folder and locks it until the process ends. Refuses it if one of `names` there is an input. */
export function claimFolder(folder: string, names: readonly string[], moreInputs: readonly string[] = []): void {
  const inputs = [...inputsSoFar(), ...moreInputs];
  const paths = names
    .flatMap((name) => [name, ...variants.map((variant) => variantOf(name, variant))])
    .map((name) => join(folder, name));
  for (const path of paths.filter((candidate) => existsSync(candidate))) {
    if (inputs.some((input) => isSameFile(input, path)))
      throw new InputError(
        `${path}: this file is an input of the case, and would be lost. Choose another folder with --out.`,
      );
    if (statSync(path).isDirectory()) throw unwritable(path, { code: 'EISDIR' });
  }
  prepareFolder(folder);
  process.once('exit', lockFolder(folder));
}

/** `claimFolder`, for a command that works on a case. */
export function prepareOutputs(
  { document, settings }: Pick<Case, 'document' | 'settings'>,
  folder: string,
  names: readonly string[],
): void {
  claimFolder(
    folder,
    names,
    namedFiles(settings).map((file) => besideCase(document, file)),
  );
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
  const own = { [`${name}.json`]: toJson(report), [`${name}.unfinished.json`]: undefined };
  return [...writeOutputs(folder, own), ...writeOutputs(folder, await others())];
}
