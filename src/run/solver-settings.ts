import type { LinearSettings } from '../flow/linearisation.ts';

/** In 3D, memory decides: less fill, fewer vectors, and only the preconditioner's first stage, about the time-mean state. */
export function balanceSettings(dimension: number): LinearSettings & { aboutMean: boolean } {
  return {
    fill: dimension === 2 ? 2 : 1,
    firstCfl: 1000,
    secondCfl: 100,
    krylovVectors: dimension === 2 ? 60 : 30,
    aboutMean: dimension === 3,
  };
}

/** One system is solved through many digits, and every restart of GMRES costs some of them. */
export function adjointSettings(dimension: number): ReturnType<typeof balanceSettings> {
  const settings = balanceSettings(dimension);
  return { ...settings, krylovVectors: 2 * settings.krylovVectors, reorthogonalises: true, transposed: true };
}
