/** The keys that only `flutter` and `response` read. */
import { z } from 'zod';

const mistuning = z.strictObject({
  pattern: z
    .array(z.number().gt(-0.5).lt(0.5))
    .min(1)
    .optional()
    .describe("Each blade's change of natural frequency as a fraction, from blade 0; repeated round the row"),
  random: z
    .strictObject({
      deviation: z.number().min(0).max(0.1).describe('Standard deviation of that fraction, which is normal'),
      samples: z.number().int().min(2).max(100_000).default(100).describe('Number of rows that are drawn'),
      seed: z
        .number()
        .int()
        .min(0)
        .lt(2 ** 32)
        .default(1)
        .describe('The same seed draws the same rows'),
    })
    .optional()
    .describe('A study of random scatter, on top of `pattern` if both are given'),
});

export const aeroelasticKeys = {
  flutter: z
    .strictObject({
      method: z
        .enum(['linear', 'harmonic-balance', 'time-marching'])
        .default('linear')
        .describe('`linear` is first order in the amplitude; the others solve each angle at the given amplitude'),
      row: z.string().optional().describe('The name of the row to screen, where several have a `vibration`'),
      mistuning: mistuning.optional().describe('Differences between the blades. Needs `vibration.modalMass`'),
    })
    .prefault({})
    .describe('For the command `flutter`'),
  response: z
    .strictObject({
      speedRange: z
        .tuple([z.number().min(0), z.number().positive()])
        .optional()
        .describe('Of the Campbell diagram, in rpm, or m/s for a linear cascade; 0 to 1.25 times the speed by default'),
    })
    .prefault({})
    .describe('For the command `response`'),
};
