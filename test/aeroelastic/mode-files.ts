/** Modes written as the structural codes write them. */
export interface WrittenMode {
  frequency: number;
  /** At each point: 3 real components, and 3 imaginary ones if the mode is complex. */
  shifts: number[][];
}

const e12 = (value: number) =>
  value
    .toExponential(5)
    .replace(/e([-+])(\d)$/, 'e$10$2')
    .toUpperCase()
    .padStart(12);
const right = (value: number | string, width: number) => String(value).padStart(width);
const records = (vectors: number[][]) => [
  ...vectors.map((vector, i) => ` -1${right(3 * i + 1, 10)}${vector.map(e12).join('')}`),
  ' -3',
];

export function frd(points: number[][], modes: WrittenMode[], nodalDiameter = -1): string {
  const blocks = modes.flatMap(({ frequency, shifts }, m) =>
    ['DISP', 'DISPI']
      .slice(0, shifts[0].length / 3)
      .flatMap((name, part) => [
        `    1PHID${right(nodalDiameter, 27)}`,
        `    1PMODE${right(m + 1, 26)}`,
        `  100CL${right(101 + m, 5)}${e12(frequency)}${right(points.length, 12)}${right(2, 22)}${right(m + 1, 5)}MODAL${right(1, 7)}`,
        ` -4  ${name.padEnd(8)}    4    1`,
        ' -5  D1          1    2    1    0',
        ...records(shifts.map((shift) => shift.slice(3 * part, 3 * part + 3))),
      ]),
  );
  return ['    1C', `    2C${right(points.length, 30)}${right(1, 38)}`, ...records(points), ...blocks, ' 9999'].join(
    '\n',
  );
}

export function cfx(points: number[][], { frequency, shifts }: WrittenMode, unit = 'm'): string {
  const headings = ['Initial', 'meshdisptot', 'imag meshdisptot']
    .slice(0, 1 + shifts[0].length / 3)
    .flatMap((name) => ['X', 'Y', 'Z'].map((axis) => `${name} ${axis} [ ${unit} ]`));
  const rows = points.map((point, i) => [...point, ...shifts[i]].join(','));
  return `[Name],,\nflap\n\n[Parameters]\nFrequency = ${frequency} [Hz],,\n\n[Data]\n${headings.join(', ')}\n${rows.join('\n')}\n,,,,,\n#-- End`;
}
