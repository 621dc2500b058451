/** The keys that give the shape of a vibration or of a natural mode. */
import { z } from 'zod';

export const lengthUnit = z.union([z.enum(['m', 'cm', 'mm', 'in', 'ft']), z.number().positive()], {
  error: 'give m, cm, mm, in, ft, or the metres in one unit',
});

const point = z.array(z.number()).min(2).max(3);
const direction = z
  .tuple([z.number(), z.number(), z.number()])
  .refine((vector) => vector.some(Boolean), 'this has no length. Give a direction, such as [0, 0, 1]');

const turn = z.strictObject({
  about: direction.describe('A direction through the origin'),
  angle: z.number().describe('In degrees, right-handed'),
});

export const shapeKeys = {
  pitching: z
    .strictObject({
      amplitude: z.number().describe('In degrees, nose-up: left-handed about `direction`'),
      axis: point.describe('A point [x, y] or [x, y, z] that stays still'),
      direction: direction.optional().describe('In 3D, of the axis through that point; along the span by default'),
    })
    .optional()
    .describe('A rigid rotation'),
  plunging: point.optional().describe('A rigid translation: the amplitude [dx, dy] or [dx, dy, dz] in metres'),
  modeShape: z
    .string()
    .optional()
    .describe('A table of points on or in the blade with their displacements; in 3D also a CalculiX or CFX file'),
  modeNumber: z.number().int().positive().optional().describe('Which mode of that file, where it has several'),
  modeScale: z.number().optional().describe('Multiplies the displacements in `modeShape`; 1 by default'),
  modeUnits: lengthUnit
    .optional()
    .describe('Of its points and displacements, or the metres in one unit; m unless the file names them'),
  modeTurn: z
    .union([turn, z.array(turn)], { error: 'give { about: [x, y, z], angle }, or a list of them' })
    .optional()
    .describe("Turns the model into the mesh's axes; a list is taken in order. Whole pitches are found without it"),
  modeShift: point.optional().describe('Moves the model after that, in metres'),
  modeConjugate: z
    .boolean()
    .optional()
    .describe('Takes the conjugate of a complex mode: the wave that runs the other way'),
};
