import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { suggestion } from '../case/nearest.ts';
import { InputError } from '../errors.ts';
import type { MeshOptions } from '../formats/mesh-file.ts';
import { packageRoot } from '../package-root.ts';
import { prepareFolder, writeAtomically } from '../solution/atomic.ts';
import { quoted } from '../shell.ts';
import type { Flags } from './common.ts';
import { exitCodes } from './exit-codes.ts';
import { refuseExisting } from './new-files.ts';
import { print, printJson, table } from './text.ts';

const stages = new URL('stages/', packageRoot);
const meshPath = /\.\.\/meshes\/[\w./-]+/g;
const schemaName = 'case.schema.json';

function examples(): { name: string; title: string; text: string }[] {
  return readdirSync(stages)
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => {
      const text = readFileSync(new URL(file, stages), 'utf8');
      return { name: basename(file, '.yaml'), title: /^title: (.*)$/m.exec(text)?.[1] ?? '', text };
    });
}

export default async function init(
  name: string | undefined,
  flags: Flags & MeshOptions & { from?: string },
): Promise<number> {
  if (flags.from !== undefined && name !== undefined)
    throw new InputError(`init takes an example or --from MESH, and was given both. Leave out "${name}" or the flag.`);
  if (flags.from !== undefined) return (await import('./init-from.ts')).initFrom(flags.from, flags);
  if (flags.units !== undefined) throw new InputError('--units has no effect without --from MESH. Remove it.');
  const all = examples();
  if (name === undefined) {
    if (flags.json) printJson({ examples: all.map((example) => ({ name: example.name, title: example.title })) });
    else
      print([
        'Examples:',
        ...table(
          all.map((example) => [example.name, example.title]),
          2,
        ),
        '',
        'Copy one here with: phaselag init NAME',
        'Or start from a mesh of your own: phaselag init --from MESH',
      ]);
    return exitCodes.done;
  }
  const example = all.find((candidate) => candidate.name === name);
  if (!example)
    throw new InputError(
      `there is no example "${name}". ${suggestion(
        name,
        all.map((candidate) => candidate.name),
      )}`,
    );

  const folder = flags.out ?? name;
  const text = example.text.replace(meshPath, (path) => basename(path)).replace(`../${schemaName}`, schemaName);
  const files = new Map([[join(folder, 'case.yaml'), Buffer.from(text)]]);
  for (const path of example.text.match(meshPath) ?? [])
    files.set(join(folder, basename(path)), readFileSync(new URL(path, stages)));
  // Several cases in one folder share it.
  if (!existsSync(join(folder, schemaName)))
    files.set(join(folder, schemaName), readFileSync(new URL(schemaName, packageRoot)));
  refuseExisting([...files.keys()]);
  prepareFolder(folder);
  for (const [path, bytes] of files) writeAtomically(path, (temporary) => writeFileSync(temporary, bytes));

  const [casePath] = files.keys();
  if (flags.json) printJson({ case: casePath, files: [...files.keys()] });
  else print([`Wrote ${[...files.keys()].join(', ')}`, `Solve it with: phaselag run ${quoted(casePath)}`]);
  return exitCodes.done;
}
