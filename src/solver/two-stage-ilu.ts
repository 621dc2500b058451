/**
 * An approximate inverse of (pseudo-time + time derivative + Jacobian), in two stages. The first works on harmonics,
 * where the time derivative and the phase lag are exact and the Jacobian is its time mean. The second works on
 * instants, on what the first leaves, and mends what varies in time, such as a moving shock.
 */
import { trace } from '../kernel/kernel.ts';
import { compileKernel } from '../kernel/loop.ts';
import { compileLaneMap } from '../kernel/lane-map.ts';
import type { Field, Machine } from '../kernel/machine.ts';
import { magnitude, type Complex } from '../physics/complex.ts';
import { chunks, combination, minus, scaled } from '../physics/vector.ts';
import { paddedLanes, phasor, spectralOperator, type Basis } from '../spectral/basis.ts';
import type { Harmonic } from '../spectral/harmonics.ts';
import { pseudoTimeTerm, type BlockMatrix } from './block-matrix.ts';
import type { FactorSettings, HarmonicDamping, Preconditioner } from './preconditioner.ts';
import { instantShifts } from './settings.ts';
import { StageFactors } from './stage-factors.ts';

interface Time {
  bases: Basis[];
  rate: (harmonic: Harmonic) => Complex;
  damping?: HarmonicDamping;
}

interface Stage {
  factor(cfl: number): void;
  apply(): void;
}

export class TwoStageIlu implements Preconditioner {
  readonly input: Field;
  readonly output: Field;
  readonly radii: Field;
  private readonly damping?: Field;
  private readonly stages: Stage[];
  private readonly averages: (() => void)[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly matrix: BlockMatrix,
    private readonly time: Time,
    private readonly settings: FactorSettings,
  ) {
    this.input = this.vector();
    this.output = time.bases[0].lanes === 1 ? this.input : this.vector();
    this.radii = this.timeMean(matrix.radii);
    this.damping = time.damping && this.timeMean(time.damping.coefficients);
    this.stages = [this.harmonicStage()];
    if (matrix.diagonal.lanes > 1) this.stages.push(this.instantStage());
  }

  factor(cfl: number): void {
    this.matrix.update();
    this.time.damping?.update();
    for (const average of this.averages) average();
    for (const stage of this.stages) stage.factor(cfl);
  }

  apply(): void {
    for (const stage of this.stages) stage.apply();
  }

  private vector(lanes = this.time.bases[0].lanes): Field {
    return this.machine.field({ items: this.matrix.nodes, components: this.matrix.size, lanes, type: 'f32' });
  }

  private laneMatrix(values: ArrayLike<number>): Field {
    return this.machine.constants(1, values, 'f32');
  }

  private timeMean(field: Field): Field {
    if (field.lanes === 1) return field;
    const mean = this.machine.field({ ...field, lanes: 1 });
    const map = compileLaneMap(this.machine, field, mean, this.laneMatrix(Array(field.lanes).fill(1 / field.lanes)));
    this.averages.push(() => map(0, field.items));
    return mean;
  }

  private mapRows(
    from: Field,
    to: Field,
    matrixOf: (basis: Basis) => ArrayLike<number>,
    accumulate = false,
  ): () => void {
    const maps = this.time.bases.map((basis) =>
      compileLaneMap(this.machine, from, to, this.laneMatrix(matrixOf(basis)), accumulate),
    );
    return () => this.matrix.rowRanges.forEach(([begin, end], row) => maps[row](begin, end));
  }

  private harmonicStage(): Stage {
    const { matrix, settings, time } = this;
    const real = time.bases[0].lanes === 1;
    const lanes = real ? 1 : paddedLanes(Math.max(2, ...time.bases.map((basis) => basis.harmonics.length)));
    const byLane = (valueOf: (harmonic: Harmonic) => Complex, spare: Complex): Complex[][] =>
      time.bases.map(({ harmonics }) =>
        Array.from({ length: lanes }, (_, h) => (harmonics[h] ? valueOf(harmonics[h]) : spare)),
      );
    const factors = new StageFactors(this.machine, matrix, {
      fill: settings.fill,
      shape: { size: matrix.size, parts: real ? 1 : 2, lanes, halved: settings.halved },
      edgeBlocks: this.timeMean(matrix.edgeBlocks),
      diagonal: this.timeMean(matrix.diagonal),
      radii: this.radii,
      lags: byLane((harmonic) => phasor(harmonic.phase), [1, 0]),
      rates: byLane(time.rate, [0, 0]),
      damping: this.damping && {
        coefficients: this.damping,
        shares: byLane((harmonic) => [time.damping!.share(harmonic), 0], [0, 0]),
      },
    });
    const factor = (cfl: number): void => factors.factor(1 / Math.min(cfl, settings.harmonicCfl));
    if (real) return { factor, apply: () => factors.solve(this.input) };

    // The factors want all real parts, then all imaginary parts.
    const amplitudes = this.vector(2 * lanes);
    const rearranged = (basis: Basis, name: 'analysis' | 'synthesis'): Float64Array => {
      const size = 2 * basis.harmonics.length;
      const result = new Float64Array(2 * lanes * basis.lanes);
      for (let a = 0; a < size; a++)
        for (let lane = 0; lane < basis.lanes; lane++) {
          const place = (a % 2) * lanes + (a >> 1);
          if (name === 'analysis') result[lane * 2 * lanes + place] = basis.analysis[lane * size + a];
          else result[place * basis.lanes + lane] = basis.synthesis[a * basis.lanes + lane];
        }
      return result;
    };
    const analyse = this.mapRows(this.input, amplitudes, (basis) => rearranged(basis, 'analysis'));
    const synthesise = this.mapRows(amplitudes, this.output, (basis) => rearranged(basis, 'synthesis'));
    return {
      factor,
      apply() {
        analyse();
        factors.solve(amplitudes);
        synthesise();
      },
    };
  }

  private instantStage(): Stage {
    const { machine, matrix, settings, time, input, output } = this;
    const { size, edgeEnds } = matrix;
    const { lanes } = input;
    const inEachLane = (value: number): Complex[] => Array.from({ length: lanes }, () => [value, 0]);
    const fastest = (basis: Basis): number =>
      Math.max(...basis.harmonics.map((harmonic) => magnitude(time.rate(harmonic))));
    // A phase lag couples instants, so this stage leaves the seam out; a real shift stands for the time derivative.
    const factors = new StageFactors(machine, matrix, {
      fill: 0,
      // It only corrects the first stage, and has a larger pseudo-time term, so 16 bits are enough.
      shape: { size, parts: 1, lanes, halved: true },
      edgeBlocks: matrix.edgeBlocks,
      diagonal: matrix.diagonal,
      radii: this.radii,
      lags: time.bases.map(() => inEachLane(0)),
      rates: time.bases.map((basis) => inEachLane(instantShifts.rate * fastest(basis))),
      damping: this.damping && {
        coefficients: this.damping,
        shares: time.bases.map(() => inEachLane(instantShifts.damping)),
      },
    });

    const rate = this.vector();
    const differentiate = this.mapRows(output, rate, (basis) => spectralOperator(basis, time.rate));
    const damped = time.damping && this.vector();
    const damp =
      damped &&
      this.mapRows(output, damped, (basis) =>
        spectralOperator(basis, (harmonic) => [time.damping!.share(harmonic), 0]),
      );
    const shift = machine.constants(1, [0]);
    const nodeDefect = trace(
      'nodeDefect',
      (node) => {
        const x = node.read(output);
        const pseudoTime = pseudoTimeTerm(node, this.radii, matrix.inverseCfls, shift);
        const weights = [...x, pseudoTime, node.read(matrix.masses)[0]];
        const terms = [...chunks(node.read(matrix.diagonal), size), x, node.read(rate)];
        if (damped) {
          weights.push(node.read(this.damping!)[0]);
          terms.push(node.read(damped));
        }
        node.write(input, minus(node.read(input), combination(weights, terms)));
      },
      'f32',
    );
    const edgeDefect = trace(
      'edgeDefect',
      (edge) => {
        const columns = chunks(edge.read(matrix.edgeBlocks), size);
        edge.add(input, combination(edge.read(output, edgeEnds[0]), columns.slice(0, size)), edgeEnds[1]);
        edge.add(input, scaled(-1, combination(edge.read(output, edgeEnds[1]), columns.slice(size))), edgeEnds[0]);
      },
      'f32',
    );
    const [nodeLoop, edgeLoop] = [nodeDefect, edgeDefect].map((kernel) => compileKernel(machine, kernel));
    const [spread, fold] = [matrix.spreader(output), matrix.folder(input)];
    const correct = this.mapRows(input, output, (basis) => spectralOperator(basis, () => [1, 0]), true);
    const unknowns = matrix.rowRanges.at(-1)![1];
    return {
      factor(cfl) {
        shift.values[0] = 1 / Math.min(cfl, settings.harmonicCfl);
        factors.factor(1 / Math.min(cfl, settings.instantCfl));
      },
      apply() {
        spread();
        differentiate();
        damp?.();
        input.values.fill(0, unknowns * input.stride);
        nodeLoop(0, unknowns);
        edgeLoop(0, matrix.edgeNodes.length / 2);
        fold();
        factors.solve(input);
        correct();
      },
    };
  }
}
