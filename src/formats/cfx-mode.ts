/** Modes from a CFX profile file: sections in square brackets, and columns that name their units. */
import { InputError } from '../errors.ts';
import { metresIn } from './blade-geometry.ts';
import { chooseMode, type ModeData } from './mode.ts';

interface Profile {
  number: number;
  frequency?: number;
  /** The lines of its [Data] section, the headings first. */
  data: { place: string; cells: string[] }[];
}

const hertzPer = new Map([
  ['hz', 1],
  ['s^-1', 1],
  ['khz', 1000],
  ['rad s^-1', 0.5 / Math.PI],
  ['radian s^-1', 0.5 / Math.PI],
]);
const lengths = new Map(Object.entries(metresIn));

export function isCfxProfile(text: string): boolean {
  return /^\s*\[Data\]/im.test(text);
}

/** Splits "name [ unit ]", and gives the unit's factor if there is one. */
function quantity(cell: string, units: ReadonlyMap<string, number>, place: string): [string, number | undefined] {
  const [name, unit] = cell.split(/[[\]]/).map((part) => part.trim().toLowerCase());
  if (unit && !units.has(unit))
    throw new InputError(`${place}: the unit of "${cell}" is not known. Use one of: ${[...units.keys()].join(', ')}.`);
  return [name, units.get(unit)];
}

function profilesOf(text: string, path: string): Profile[] {
  const profiles: Profile[] = [];
  let section = '';
  text.split('\n').forEach((raw, i) => {
    // Spreadsheets pad every line with commas.
    const line = raw.replace(/#.*|"/g, '').replace(/(?<![,\s])[,\s]+$/, '');
    const [place, heading] = [`${path}:${i + 1}`, /^\s*\[(.*)\]$/.exec(line)?.[1].toLowerCase()];
    if (!line) return;
    if (profiles.length === 0 || (heading && section === 'data'))
      profiles.push({ number: profiles.length + 1, data: [] });
    const profile = profiles.at(-1)!;
    if (heading) section = heading;
    else if (section === 'data') profile.data.push({ place, cells: line.split(',').map((cell) => cell.trim()) });
    else if (section === 'parameters' && /^\s*frequency\s*=/i.test(line)) {
      const [value, unit = 1] = quantity(line.split('=')[1], hertzPer, place);
      profile.frequency = Number(value) * unit || undefined;
    }
  });
  return profiles.filter(({ data }) => data.length);
}

/** The columns of x, y and z among the headings that pass `test`. */
function vectorColumns(names: readonly string[], test: (name: string) => boolean): number[] {
  return ['x', 'y', 'z'].map((axis) =>
    names.findIndex((name) => test(name) && new RegExp(`(^|[^a-z]|disp|tot)[du]?${axis}([^a-z]|$)`).test(name)),
  );
}

export function parseCfxMode(text: string, path: string, number?: number): ModeData {
  const profiles = profilesOf(text, path);
  if (profiles.length === 0) throw new InputError(`${path}: nothing follows [Data]. Copy or export the file again.`);
  const { frequency, data } = chooseMode(path, profiles, number);
  const [{ place, cells: headings }, ...lines] = data;
  const names = headings.map((heading) => heading.split('[')[0].trim().toLowerCase());
  const isShift = (name: string): boolean => /disp|\b[du][xyz]\b/.test(name);
  const isImaginary = (name: string): boolean => /imag|\bim\b/.test(name);
  const columns = [
    ...vectorColumns(names, (name) => /^(initial )?[xyz]$/.test(name)),
    ...vectorColumns(names, (name) => isShift(name) && !isImaginary(name)),
    ...(names.some(isImaginary) ? vectorColumns(names, isImaginary) : []),
  ];
  if (columns.includes(-1))
    throw new InputError(
      `${place}: these are not the columns of a mode. Name them "Initial X", "meshdisptot x" and, for a complex mode, "imag meshdisptot x", and likewise for y and z.`,
    );
  const units = columns.map((column) => quantity(headings[column], lengths, place)[1]);
  // A normalised displacement has no unit, and goes with the coordinates.
  const factors = units.map((unit) => unit ?? units[0] ?? 1);
  const rows = lines.map(({ place, cells }) => {
    const row = columns.map((column, c) => factors[c] * Number(cells[column] || NaN));
    if (!row.every(Number.isFinite))
      throw new InputError(
        `${place}: expected ${headings.length} numbers but found "${cells.join(',').slice(0, 60)}". Mend or remove the line.`,
      );
    return row;
  });
  return {
    points: rows.map((row) => row.slice(0, 3)),
    displacements: rows.map((row) => row.slice(3)),
    hasUnits: units[0] !== undefined,
    frequency,
  };
}
