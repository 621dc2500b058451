/** Between values on the faces of a side and the amplitudes of its modes. */
import { product } from '../physics/complex.ts';
import { isMean, phasor } from '../spectral/basis.ts';
import type { Harmonic } from '../spectral/harmonics.ts';
import { pitchwiseTransform } from '../spectral/pitchwise.ts';
import { baseWaveNumber } from './modes.ts';
import type { Side } from './problem.ts';

type Values = Float64Array | Float32Array;

/**
 * Modes are two-sided, [mode][variable][re, im]: a field is the sum of its modes and, except in the mean harmonic,
 * their conjugates. Harmonics on faces are one-sided, [face][variable][harmonic][re, im].
 */
export class SideTransform {
  readonly width: number;
  /** By harmonic: [face][mode][re, im]. */
  private readonly analysis: Float64Array[];
  private readonly synthesis: Float64Array[];

  /** Works on the faces that stand at `places` in the side. Amplitudes are then partial sums. */
  constructor(
    side: Side,
    private readonly harmonics: readonly Harmonic[],
    private readonly places: readonly number[],
    private readonly variables: number,
  ) {
    const width = (this.width = 2 * side.line.highest + 1);
    const transform = places.length ? pitchwiseTransform(side.line) : undefined;
    const modulated = (name: 'analysis' | 'synthesis', sign: number): Float64Array[] =>
      harmonics.map((harmonic) => {
        const matrix = new Float64Array(2 * places.length * width);
        const weight = isMean(harmonic) ? 1 : 2 ** sign;
        places.forEach((place, face) => {
          const [cosine, sine] = phasor(sign * baseWaveNumber(side, harmonic) * side.line.positions[place]);
          for (let m = 0; m < width; m++) {
            const [re, im] = transform![name].subarray(2 * (place * width + m), 2 * (place * width + m + 1));
            matrix.set(product([weight * cosine, weight * sine], [re, im]), 2 * (face * width + m));
          }
        });
        return matrix;
      });
    this.analysis = modulated('analysis', -1);
    this.synthesis = modulated('synthesis', 1);
  }

  /** Adds to `modes` those of `amplitudes`, which holds the harmonics `carried`. */
  toModes(carried: readonly Harmonic[], amplitudes: Float64Array, modes: Values): void {
    const { width, variables } = this;
    const faces = this.places.length;
    const faceStride = 2 * variables * carried.length;
    carried.forEach((harmonic, c) => {
      const h = this.harmonics.indexOf(harmonic);
      const matrix = this.analysis[h];
      for (let m = 0; m < width; m++)
        for (let v = 0; v < variables; v++) {
          let re = 0;
          let im = 0;
          for (
            let face = 0, a = 2 * (v * carried.length + c), w = 2 * m;
            face < faces;
            face++, a += faceStride, w += 2 * width
          ) {
            re += matrix[w] * amplitudes[a] - matrix[w + 1] * amplitudes[a + 1];
            im += matrix[w] * amplitudes[a + 1] + matrix[w + 1] * amplitudes[a];
          }
          modes[2 * ((h * width + m) * variables + v)] += re;
          modes[2 * ((h * width + m) * variables + v) + 1] += im;
        }
    });
  }

  toFaces(carried: readonly Harmonic[], modes: Values): Float64Array {
    const { width, variables } = this;
    const amplitudes = new Float64Array(2 * this.places.length * variables * carried.length);
    carried.forEach((harmonic, c) => {
      const h = this.harmonics.indexOf(harmonic);
      const matrix = this.synthesis[h];
      for (let face = 0; face < this.places.length; face++)
        for (let v = 0; v < variables; v++) {
          let re = 0;
          let im = 0;
          for (
            let m = 0, a = 2 * (h * width * variables + v), w = 2 * face * width;
            m < width;
            m++, a += 2 * variables, w += 2
          ) {
            re += matrix[w] * modes[a] - matrix[w + 1] * modes[a + 1];
            im += matrix[w] * modes[a + 1] + matrix[w + 1] * modes[a];
          }
          amplitudes[2 * ((face * variables + v) * carried.length + c)] = re;
          amplitudes[2 * ((face * variables + v) * carried.length + c) + 1] = im;
        }
    });
    return amplitudes;
  }
}
