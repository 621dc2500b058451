/** Between values on the faces of a side and the amplitudes of its modes. */
import type { Field, Machine } from '../kernel/machine.ts';
import { compileMatrixProduct } from '../kernel/matrix-product.ts';
import { isMean, phasor } from '../spectral/basis.ts';
import type { Harmonic } from '../spectral/harmonics.ts';
import { pitchwiseTransform } from '../spectral/pitchwise.ts';
import { baseWaveNumber } from './modes.ts';
import type { Side } from './problem.ts';

type Values = Float64Array | Float32Array;

/**
 * Modes are two-sided, [mode][variable][re, im]: a field is the sum of its modes and, except in the mean harmonic,
 * their conjugates. Harmonics on faces are one-sided, [face][variable][harmonic][re, im]. With its phase lag taken
 * out, each harmonic is periodic, so one real transform serves them all.
 */
export class SideTransform {
  private readonly highest: number;
  /** A one-sided amplitude over a two-sided one. */
  private readonly sidedness: number;
  /** By harmonic: the phase lag at each face, [face][re, im]. */
  private readonly lags: Float64Array[];
  private readonly periodic: Field;
  /** Of 1, then of the cosine and the sine of each mode. */
  private readonly coefficients: Field;
  private readonly analyse: () => void;
  private readonly synthesise: () => void;

  /**
   * Works on the faces that stand at `places` in the side. Amplitudes are then partial sums. In one that is
   * `transposed`, `toModes` is the transpose of the usual `toFaces`, and the other way round.
   */
  constructor(
    machine: Machine,
    side: Side,
    private readonly harmonics: readonly Harmonic[],
    places: readonly number[],
    private readonly variables: number,
    transposed = false,
  ) {
    const size = 2 * (this.highest = side.line.highest) + 1;
    let { analysis, synthesis } = pitchwiseTransform(side.line);
    // A cosine or a sine stands for two modes.
    if (transposed)
      [analysis, synthesis] = [
        synthesis.map((entry, n) => (n % size ? 2 * entry : entry)),
        analysis.map((entry, n) => (n % size ? entry / 2 : entry)),
      ];
    this.sidedness = transposed ? 0.5 : 2;
    const matrix = (entry: (n: number) => number): Field =>
      machine.constants(
        1,
        Float64Array.from({ length: size * places.length }, (_, n) => entry(n)),
      );
    const block = (items: number): Field => machine.constants(2 * variables, new Float64Array(2 * variables * items));
    [this.periodic, this.coefficients] = [block(places.length), block(size)];
    const byMode = matrix((n) => analysis[places[n % places.length] * size + Math.floor(n / places.length)]);
    const byFace = matrix((n) => synthesis[places[Math.floor(n / size)] * size + (n % size)]);
    this.analyse = compileMatrixProduct(machine, byMode, this.periodic, this.coefficients);
    this.synthesise = compileMatrixProduct(machine, byFace, this.coefficients, this.periodic);
    this.lags = harmonics.map((harmonic) =>
      Float64Array.from(places.flatMap((place) => phasor(baseWaveNumber(side, harmonic) * side.line.positions[place]))),
    );
  }

  /** Sets, in `modes`, those of `amplitudes`, which holds the harmonics `carried`. */
  toModes(carried: readonly Harmonic[], amplitudes: Float64Array, modes: Values): void {
    const { highest, variables } = this;
    const [periodic, real, stride] = [this.periodic.values, this.coefficients.values, 2 * variables];
    for (let c = 0; c < carried.length; c++) {
      const h = this.harmonics.indexOf(carried[c]);
      const [lag, weight] = [this.lags[h], isMean(carried[c]) ? 1 : 1 / this.sidedness];
      for (let face = 0, i = 0; face < lag.length; face += 2)
        for (let v = 0; v < variables; v++, i += 2) {
          const a = i * carried.length + 2 * c;
          periodic[i] = weight * (lag[face] * amplitudes[a] + lag[face + 1] * amplitudes[a + 1]);
          periodic[i + 1] = weight * (lag[face] * amplitudes[a + 1] - lag[face + 1] * amplitudes[a]);
        }
      this.analyse();
      const middle = (h * (2 * highest + 1) + highest) * stride;
      for (let k = 0; k < stride; k++) modes[middle + k] = real[k];
      for (let m = 1; m <= highest; m++)
        for (let k = 0; k < stride; k += 2) {
          const cosine = (2 * m - 1) * stride + k;
          const sine = cosine + stride;
          modes[middle + m * stride + k] = 0.5 * (real[cosine] + real[sine + 1]);
          modes[middle + m * stride + k + 1] = 0.5 * (real[cosine + 1] - real[sine]);
          modes[middle - m * stride + k] = 0.5 * (real[cosine] - real[sine + 1]);
          modes[middle - m * stride + k + 1] = 0.5 * (real[cosine + 1] + real[sine]);
        }
    }
  }

  toFaces(carried: readonly Harmonic[], modes: Values): Float64Array {
    const { highest, variables } = this;
    const [periodic, real, stride] = [this.periodic.values, this.coefficients.values, 2 * variables];
    const amplitudes = new Float64Array(periodic.length * carried.length);
    for (let c = 0; c < carried.length; c++) {
      const h = this.harmonics.indexOf(carried[c]);
      const [lag, weight] = [this.lags[h], isMean(carried[c]) ? 1 : this.sidedness];
      const middle = (h * (2 * highest + 1) + highest) * stride;
      for (let k = 0; k < stride; k++) real[k] = modes[middle + k];
      for (let m = 1; m <= highest; m++)
        for (let k = 0; k < stride; k += 2) {
          const cosine = (2 * m - 1) * stride + k;
          const above = middle + m * stride + k;
          const below = middle - m * stride + k;
          real[cosine] = modes[above] + modes[below];
          real[cosine + 1] = modes[above + 1] + modes[below + 1];
          real[cosine + stride] = modes[below + 1] - modes[above + 1];
          real[cosine + stride + 1] = modes[above] - modes[below];
        }
      this.synthesise();
      for (let face = 0, i = 0; face < lag.length; face += 2)
        for (let v = 0; v < variables; v++, i += 2) {
          const a = i * carried.length + 2 * c;
          amplitudes[a] = weight * (lag[face] * periodic[i] - lag[face + 1] * periodic[i + 1]);
          amplitudes[a + 1] = weight * (lag[face] * periodic[i + 1] + lag[face + 1] * periodic[i]);
        }
    }
    return amplitudes;
  }
}
