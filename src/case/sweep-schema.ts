/** The keys that the command `sweep` reads. */
import { z } from 'zod';

export const sweepSchema = z.strictObject({
  key: z
    .string()
    .min(1)
    .optional()
    .describe('The key to vary, as `--set` names it. Without it, the sweep is a speed line'),
  values: z
    .array(z.unknown())
    .min(1)
    .max(10_000)
    .optional()
    .describe('Its values, in the order in which they are solved'),
  spacing: z
    .number()
    .min(0.002)
    .max(0.5)
    .optional()
    .describe('Of a speed line: the relative change of mass flow and pressure rise between points; 0.04 by default'),
  maxPoints: z.number().int().min(3).optional().describe('Of a speed line: the most solves; 40 by default'),
});

export type SweepSettings = z.output<typeof sweepSchema>;
