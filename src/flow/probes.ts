/** What a solve reports: harmonics of the state, of what acts on walls, and of what crosses open faces. */
import { trace } from '../kernel/kernel.ts';
import type { Field } from '../kernel/machine.ts';
import { compileProgram } from '../kernel/program.ts';
import { fromPrimitive, totals } from '../physics/gas.ts';
import { minus, plus, scaled } from '../physics/vector.ts';
import { analyse, synthesise, transposedBasis, type Basis } from '../spectral/basis.ts';
import type { Domain, FlowSpace, FlowStep } from './domain.ts';
import type { Selection } from './partition.ts';
import type { Problem } from './problem.ts';
import type { Residual } from './residual.ts';

/**
 * Each is [item][component][harmonic][re, im].
 * `state`: the conserved variables at nodes.
 * `walls`: the force on each wall face, then the pressure; in viscous flow also the shear stress, the heat flux
 * into the wall, and the y+ of the first node.
 * `open`: in each face's axes, the primitive state; the outward flux through it, with that of
 * pitchwise momentum times the radius; and the mass flux times the total
 * pressure and times the total temperature.
 */
export type RowFields = Record<'state' | 'walls' | 'open', Float64Array>;

/** One rank's share of `RowFields`, for each row. */
export type PartFields = Record<keyof RowFields, { items: Int32Array; amplitudes: Float64Array }>[];

/** For each row, the derivatives of some quantity by these fields. */
export type ProbeWeights = Omit<RowFields, 'state'>[];

export class Probes {
  readonly steps: FlowStep[];
  readonly walls: Field;
  readonly open: Field;
  /** Fills `walls` and `open` from the last evaluation of the residual. */
  readonly evaluate: () => void;
  private readonly sources: [name: keyof RowFields, field: Field, itemsByRow: number[][], selection: Selection][];
  private sums: PartFields = [];

  constructor(
    private readonly domain: Domain,
    residual: Residual,
    space: FlowSpace = domain.values,
  ) {
    const { gas, partition, variables, ranges, problem } = domain;
    const friction = residual.viscous && residual.held.friction();
    const walls = domain.field(partition.walls, gas.dimension + 1 + (friction ? gas.dimension + 2 : 0));
    const open = domain.field(partition.open, 2 * variables + 2);
    const probeWalls = trace('probeWalls', (wall) => {
      const { pressure } = residual.wallFlow(wall);
      // Against the reference pressure, which makes no force on a closed blade and is of no interest on an open one.
      const force = minus(residual.wallFlux(wall).slice(1, gas.dimension + 1), domain.face(wall, 'walls').normal);
      if (!friction) return wall.write(walls, [...force, pressure]);
      const { drag, shear, heatFlux, yPlus } = friction.onFace(wall);
      wall.write(walls, [...plus(force, drag), pressure, ...shear, heatFlux, yPlus]);
    });
    const probeOpen = trace('probeOpen', (face) => {
      const inside = face.read(residual.open.inside);
      const flux = scaled(face.read(residual.open.sizes)[0], face.read(residual.open.flux));
      const total = totals(gas, fromPrimitive(gas, inside));
      face.write(open, [...inside, ...flux, ...scaled(flux[0], [total.pressure, total.temperature])]);
    });
    [this.walls, this.open] = [walls, open];
    this.steps = [
      ...(friction?.steps ?? []),
      { kernel: probeWalls, range: ranges.walls },
      { kernel: probeOpen, range: ranges.open },
    ];
    this.evaluate = compileProgram(domain.machine, this.steps, space);
    const byRow = ({ rows }: Selection, count = rows.length): number[][] =>
      problem.rows.map((_, row) => [...rows.keys()].filter((i) => i < count && rows[i] === row));
    this.sources = [
      ['state', space.for(domain.state), byRow(partition.nodes, partition.owned), partition.nodes],
      ['walls', space.for(walls), byRow(partition.walls), partition.walls],
      ['open', space.for(open), byRow(partition.open), partition.open],
    ];
  }

  /** Adds what the lanes hold after the last evaluation of the residual. */
  record(bases: readonly Basis[]): this {
    this.evaluate();
    bases.forEach((basis, row) => {
      const sums = (this.sums[row] ??= {} as PartFields[number]);
      for (const [name, { values, stride, components }, itemsByRow, selection] of this.sources) {
        const local = itemsByRow[row];
        sums[name] ??= {
          items: Int32Array.from(local, (i) => selection.items[i]),
          amplitudes: new Float64Array(2 * local.length * components * basis.harmonics.length),
        };
        const size = 2 * components * basis.harmonics.length;
        local.forEach((item, i) =>
          analyse(basis, values.subarray(item * stride, (item + 1) * stride), sums[name].amplitudes.subarray(i * size)),
        );
      }
    });
    return this;
  }

  /** The transpose of `record`: the weights of the lanes of `walls`, and of `open`. */
  laneWeights(weights: ProbeWeights): Float64Array[] {
    const bases = this.domain.clock.bases.map(transposedBasis);
    return (['walls', 'open'] as const).map((name) => {
      const { rows, items } = this.domain.partition[name];
      const { stride, components } = this[name];
      const result = new Float64Array(items.length * stride);
      items.forEach((item, i) => {
        const size = 2 * components * bases[rows[i]].harmonics.length;
        result.set(
          synthesise(bases[rows[i]], weights[rows[i]][name].subarray(item * size, (item + 1) * size)),
          i * stride,
        );
      });
      return result;
    });
  }

  /** The sums so far. The next `record` starts new ones. */
  take(): PartFields {
    return this.sums.splice(0);
  }
}

export function assembleFields(problem: Problem, parts: readonly PartFields[]): RowFields[] {
  return problem.rows.map(({ grid }, row) => {
    const assemble = (name: keyof RowFields, count: number): Float64Array => {
      const pieces = parts.map((part) => part[row][name]).filter(({ items }) => items.length > 0);
      const stride = pieces.length ? pieces[0].amplitudes.length / pieces[0].items.length : 0;
      const whole = new Float64Array(count * stride);
      for (const { items, amplitudes } of pieces)
        items.forEach((item, i) => whole.set(amplitudes.subarray(i * stride, (i + 1) * stride), item * stride));
      return whole;
    };
    return {
      state: assemble('state', grid.master.length),
      walls: assemble('walls', grid.wallNodes.length),
      open: assemble('open', grid.open.nodes.length),
    };
  });
}
