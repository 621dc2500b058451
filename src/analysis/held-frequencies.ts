import type { Case } from '../case/case.ts';
import { hertz } from '../case/units.ts';
import { vibrationMultiples, type Outcome } from '../run/balance.ts';
import { needsInflow } from '../run/reference.ts';

/** The case with the frequencies that `outcome` has, in place of reduced ones that would follow the inflow. */
export function withHeldFrequencies(loaded: Case, first: Case, { spectrum }: Outcome): Case {
  if (!needsInflow(loaded)) return loaded;
  const rows = loaded.rows.map((row, r) => {
    const harmonic = vibrationMultiples(spectrum, r).get(1);
    if (!harmonic) return row;
    const vibration = {
      ...row.settings.vibration!,
      reducedFrequency: undefined,
      frequency: hertz(first, harmonic.frequency),
    };
    return { ...row, settings: { ...row.settings, vibration } };
  });
  return { ...loaded, rows, settings: { ...loaded.settings, rows: rows.map((row) => row.settings) } };
}
