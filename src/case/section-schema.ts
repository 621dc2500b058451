import { resolve } from 'node:path';
import { z } from 'zod';
import { InputError, withPlace } from '../errors.ts';
import { readSectionFile } from '../formats/section.ts';
import {
  camberedSection,
  conicCamber,
  type Distribution,
  nacaSection,
  nacaThickness,
  tabulatedCamber,
  tabulatedThickness,
} from '../mesher/camber.ts';
import { type MeshedRow, meshRows, type RowLayout } from '../mesher/rows.ts';
import { chordOf, placeSection, plateAlong, type Section, sectionThrough } from '../mesher/section.ts';

const point = z.tuple([z.number(), z.number()]);
const length = z.number().positive();
const axialAngle = z.number().gt(-90).lt(90);

const chordwiseTable = z
  .array(point)
  .min(2)
  .refine(
    (rows) => rows[0]?.[0] === 0 && rows.at(-1)?.[0] === 1 && rows.every(([x], i) => i === 0 || x > rows[i - 1][0]),
    {
      error: 'the first column is x / chord, and must rise from 0 to 1',
    },
  );

const camberSchema = z.union(
  [
    z.strictObject({
      turning: z
        .number()
        .gt(-180)
        .lt(180)
        .describe('Inlet minus exit metal angle of a circular arc, in degrees; positive bulges towards +y'),
    }),
    z.strictObject({
      inletAngle: axialAngle.describe('Metal angle at the leading edge, in degrees from +x towards +y'),
      exitAngle: axialAngle.describe('Metal angle at the trailing edge, in degrees from +x towards +y'),
    }),
    chordwiseTable,
  ],
  { error: 'give { turning }, { inletAngle, exitAngle }, or a table of [x, y] in chords' },
);

export const designSchema = z.strictObject({
  camber: camberSchema.describe(
    'The camber line: { turning }, { inletAngle, exitAngle }, or a table of [x, y] in chords',
  ),
  thickness: z
    .union([z.number().min(0).max(1), chordwiseTable], {
      error: 'give a fraction of the chord, or a table of [x, thickness] in chords',
    })
    .describe('Greatest thickness / chord on the NACA four-digit distribution, or a table of [x, thickness] in chords'),
  trailingEdgeThickness: z
    .number()
    .min(0)
    .optional()
    .describe('Thickness / chord at the trailing edge, when `thickness` is a number; 0 (sharp) by default'),
  edges: z.enum(['round', 'blunt']).optional().describe('How an edge that has thickness is closed; round by default'),
});

/** The keys of a row that the mesher reads. None has a default here, so that a row with `mesh` holds none of them. */
export const sectionKeys = {
  section: z
    .union(
      [
        z.literal('none'),
        z.string().min(1),
        z.strictObject({
          coordinates: z.array(point).min(3).describe('Points [x, y] once round the section, in either direction'),
        }),
        designSchema,
      ],
      { error: 'give a name (naca0012, flat-plate, none), a file, { coordinates } or { camber, thickness }' },
    )
    .optional()
    .describe(
      'The blade to mesh: a NACA name, flat-plate, none, a Selig, Lednicer or MISES file, { coordinates } or { camber, thickness }',
    ),
  chord: length.optional().describe('Chord in metres; 1 by default, and coordinates keep their own size'),
  stagger: axialAngle
    .optional()
    .describe('Angle of the chord in degrees, from +x towards +y; 0 by default, and coordinates keep their own'),
  pitch: length
    .optional()
    .describe(
      'Blade spacing along y in metres; by default that of a MISES file, or else the section stands alone in a far field',
    ),
  origin: point
    .optional()
    .describe('Position [x, y] of the leading edge in metres; [0, 0] by default in the first row'),
  gap: length
    .optional()
    .describe('Axial gap from the blades of the row before, in metres; the alternative to `origin`'),
  inletLength: length
    .optional()
    .describe('From the inlet to the blade, in metres; 3/4 of the lesser of pitch and chord by default'),
  outletLength: length
    .optional()
    .describe('From the blade to the outlet, in metres; 3/4 of the lesser of pitch and chord by default'),
  farfieldRadius: length.optional().describe('Radius of the far field in metres; 50 chords by default'),
  resolution: z
    .number()
    .min(0.25)
    .max(8)
    .optional()
    .describe('Mesh density; 1 by default, and 2 halves every cell size'),
};

export type SectionKeys = z.infer<z.ZodObject<typeof sectionKeys>>;

export interface SectionRow extends SectionKeys {
  name?: string;
  /** In metres. It makes a mesh for viscous flow. */
  firstLayerHeight?: number;
}

/**
 * Meshes the rows of a case that have a `section`; the others give `undefined`. Files are relative to `folder`.
 * Beside a row that has its own mesh, `origin` and `inletLength` or `outletLength` put the interface in its place.
 */
export function meshSectionRows(
  rows: readonly SectionRow[],
  folder: string,
  firstLayerOf?: (row: number, chord: number) => number,
): (MeshedRow | undefined)[] {
  const meshed: (MeshedRow | undefined)[] = [];
  let run: RowLayout[] = [];
  rows.forEach((given, r) => {
    const label = given.name === undefined ? `rows[${r}]` : `row "${given.name}"`;
    const shape = withPlace(`${label}: section`, () => shapeOf(given, folder));
    const row = { ...given, pitch: given.pitch ?? pitchOf(shape, given.chord) };
    const hasBefore = rows[r - 1]?.section !== undefined;
    const hasAfter = rows[r + 1]?.section !== undefined;
    withPlace(label, () => refuseIdleKeys(row, hasBefore, hasAfter));
    if (row.section === undefined) {
      meshed.push(undefined);
      return;
    }
    const layout = withPlace(label, () => layOut(row, shape, hasBefore));
    const firstLayerHeight =
      layout.section && firstLayerOf ? firstLayerOf(r, chordOf(layout.section)) : layout.firstLayerHeight;
    run.push({ label, ...layout, firstLayerHeight });
    if (hasAfter) return;
    meshed.push(...meshRows(run));
    run = [];
  });
  return meshed;
}

/** A key that would change nothing is a misunderstanding, so it is refused. */
function refuseIdleKeys(row: SectionRow, hasBefore: boolean, hasAfter: boolean): void {
  const refuse = (keys: (keyof SectionKeys)[], reason: string): void => {
    const key = keys.find((name) => row[name] !== undefined);
    if (key) throw new InputError(`\`${key}\` has no effect ${reason}. Remove it.`);
  };
  if (row.section === undefined) {
    return refuse(
      ['stagger', 'origin', 'gap', 'inletLength', 'outletLength', 'farfieldRadius', 'resolution'],
      'in a row without `section`',
    );
  }
  if (row.pitch === undefined) refuse(['inletLength', 'outletLength'], 'without `pitch`');
  else refuse(['farfieldRadius'], 'in a row with `pitch`');
  if (!hasBefore) refuse(['gap'], 'unless the row before has a `section`');
  if (row.origin) refuse(['gap'], 'beside `origin`');
  if (row.section === 'none') {
    if (row.inletLength !== undefined || row.outletLength !== undefined)
      refuse(['chord'], 'where `inletLength` or `outletLength` gives the length of a passage without a blade');
    return refuse(['stagger'], 'in a passage without a blade');
  }
  if (hasBefore) refuse(['inletLength'], 'after another row, as the two meet in mid-gap');
  if (hasAfter) refuse(['outletLength'], 'before another row, as the two meet in mid-gap');
}

/** A file's own pitch is scaled with its points. */
function pitchOf(shape: Shape | undefined, chord: number | undefined): number | undefined {
  return shape?.pitch && shape.pitch * (chord === undefined ? 1 : chord / chordOf(shape.shape));
}

function layOut(row: SectionRow, given: Shape | undefined, hasBefore: boolean): Omit<RowLayout, 'label'> {
  const { chord, pitch, origin, gap, inletLength, outletLength, farfieldRadius, resolution, firstLayerHeight } = row;
  const common = { pitch, origin, gap, farfieldRadius, resolution, firstLayerHeight };
  if (given === undefined) {
    if (chord !== undefined) return { ...common, emptyLength: chord };
    // As round a blade of no length at x = 0, so that a gust has the same phase there with and without one.
    const start = hasBefore ? undefined : ([-(inletLength ?? 0), 0] as const);
    const moved = origin && ([origin[0] - (inletLength ?? 0), origin[1]] as const);
    return { ...common, origin: moved ?? start, emptyLength: (inletLength ?? 0) + (outletLength ?? 0) };
  }
  const { shape, stagger, isMeasured } = given;
  const staysPut = isMeasured && chord === undefined && stagger === undefined;
  if (hasBefore && !staysPut && origin === undefined && gap === undefined) {
    throw new InputError('the row has no position. Give `gap`, the axial distance from the row before, or `origin`.');
  }
  const section = staysPut ? shape : placeSection(shape, { chord, stagger, origin: [0, 0] });
  return { ...common, section, inletLength, outletLength };
}

interface Shape {
  shape: Section;
  stagger: number | undefined;
  /** Coordinates have a size and a position of their own. */
  isMeasured?: boolean;
  pitch?: number;
}

function shapeOf({ section: given, stagger }: SectionRow, folder: string): Shape | undefined {
  if (given === undefined || given === 'none') return undefined;
  if (typeof given !== 'string') {
    return 'coordinates' in given
      ? { shape: sectionThrough(given.coordinates), stagger, isMeasured: true }
      : designedShape(given, stagger);
  }
  if (given.toLowerCase() === 'flat-plate')
    return {
      shape: plateAlong([
        [0, 0],
        [1, 0],
      ]),
      stagger,
    };
  const digits = /^naca[\s_-]*(\d+)$/i.exec(given)?.[1];
  if (digits) return { shape: nacaSection(digits), stagger };
  const path = resolve(folder, given);
  const { points, pitch } = readSectionFile(path);
  return { shape: withPlace(path, () => sectionThrough(points)), stagger, isMeasured: true, pitch };
}

export function designedShape(design: z.infer<typeof designSchema>, givenStagger: number | undefined): Shape {
  const { camber, edges = 'round' } = design;
  const thickness = thicknessOf(design);
  if (design.edges && [0, 1].every((end) => Math.abs(thickness(end)) < 1e-9))
    throw new InputError('`edges` has no effect where neither edge has thickness. Remove it.');
  const shaped = (line: Distribution, stagger: number | undefined): Shape => ({
    shape: camberedSection(line, thickness, edges),
    stagger,
  });
  if (Array.isArray(camber)) return shaped(tabulatedCamber(camber), givenStagger);
  if ('turning' in camber) return shaped(conicCamber(camber.turning / 2, -camber.turning / 2), givenStagger);
  const stagger = givenStagger ?? (camber.inletAngle + camber.exitAngle) / 2;
  const [inlet, exit] = [camber.inletAngle - stagger, camber.exitAngle - stagger];
  if (!(inlet * exit < 0 || (inlet === 0 && exit === 0)) || Math.max(Math.abs(inlet), Math.abs(exit)) >= 90) {
    throw new InputError(
      `no camber line has the metal angles ${camber.inletAngle} and ${camber.exitAngle} at a stagger of ${stagger}. ` +
        'Put `stagger` between them and within 90 degrees of both, or leave it out for a circular arc.',
    );
  }
  return shaped(conicCamber(inlet, exit), stagger);
}

function thicknessOf({ thickness, trailingEdgeThickness }: z.infer<typeof designSchema>): Distribution {
  if (Array.isArray(thickness)) {
    if (trailingEdgeThickness !== undefined) {
      throw new InputError(
        '`trailingEdgeThickness` has no effect beside a table. Put it in the last row of the table.',
      );
    }
    const negative = thickness.find(([, value]) => value < 0);
    if (negative) {
      throw new InputError(
        `the section crosses itself: its thickness is negative at x = ${negative[0]}. Mend the table.`,
      );
    }
    return tabulatedThickness(thickness);
  }
  if (trailingEdgeThickness && trailingEdgeThickness >= thickness) {
    throw new InputError('`trailingEdgeThickness` is not less than `thickness`. Both are fractions of the chord.');
  }
  return nacaThickness(thickness, trailingEdgeThickness);
}
