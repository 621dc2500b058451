/** From derivatives by a row's grid to derivatives by its nodes, through the taped copy of the code that makes it. */
import type { Case, CaseRow } from '../case/case.ts';
import type { MovingMetrics } from '../flow/grid.ts';
import { metricOptions } from '../flow/passage.ts';
import type { Geometry, Grid } from '../flow/problem.ts';
import { shapeArrays, type ShapeArray, type ShapeWeights } from '../flow/shape-arrays.ts';
import { briefly, Gradient, paused, recording, variable } from '../kernel/tape.ts';
import type { nearestOf } from '../mesh/distance.ts';
import type { Dual } from '../mesh/dual.ts';
import { dualMetrics, type MetricOptions, type Metrics } from '../mesh/metrics.ts';
import { displacementAt, vibratingMetrics, vibrationMultiples, type Outcome } from '../run/balance.ts';
import { addTimes, cycleSamples, type SampleWeights } from '../run/moving-metrics.ts';
import { exactRate, latticeBases, type Basis } from '../spectral/basis.ts';
import { laneWeights, mapSeries } from '../spectral/series.ts';
import * as taped from './functions.taped.ts';
import { variableRow } from './partials.ts';
import type { Shape } from './plan.ts';

const metricNames = ['edges', 'faces', 'volumes', 'nodes'] as const;
/** The tape holds the metrics of this share of the cells at a time. */
const cellBatches = 8;

function mapMetrics<A, B>(metrics: Record<keyof Metrics, A>, map: (values: A) => B): Record<keyof Metrics, B> {
  return Object.fromEntries(metricNames.map((name) => [name, map(metrics[name])])) as Record<keyof Metrics, B>;
}

/** Only the distance to the facet that is found needs a derivative. */
const searchOffTape: typeof nearestOf = (facets) => {
  const nearest = paused(() => taped.nearestOf(facets));
  return (point, limit) => {
    const found = paused(() => nearest(point, limit));
    return found.facet ? taped.nearestOf([found.facet])(point) : found;
  };
};

/** The function that adds to a gradient the terms of row `r` in some weights. */
function gridTerms(grid: Grid, r: number, basis: Basis): (gradient: Gradient, weights: ShapeWeights) => void {
  const arrays: Partial<Record<ShapeArray, Float64Array>> = {};
  const partsOf = (name: ShapeWeights['name']): ReturnType<typeof laneWeights> => {
    if (!(name in shapeArrays)) return laneWeights(grid.geometry[name as keyof Geometry], basis);
    const values = (arrays[name as ShapeArray] ??= taped.shapeArrays[name as ShapeArray](grid, 2));
    return [{ values, weights: Float64Array.of(1) }];
  };
  return (gradient, { name, rows, items, components, lanes, values }) => {
    for (const { values: results, weights } of partsOf(name))
      for (let i = 0; i < items.length; i++)
        for (let c = 0; c < components && rows[i] === r; c++) {
          let weight = 0;
          for (let lane = 0; lane < lanes; lane++)
            weight += weights[lane] * values[(i * components + c) * lanes + lane];
          gradient.add(results[items[i] * components + c], weight);
        }
  };
}

/** Parts of a plane dual, whose metrics add up to its own. A plane cell has a side for each node. */
function partsOfDual(dual: Dual): Dual[] {
  const { shapes, offsets, nodes } = dual.mesh.cells;
  return Array.from({ length: cellBatches }, (_, batch) => {
    const [begin, end] = [batch, batch + 1].map((b) => Math.floor((b * shapes.length) / cellBatches));
    return {
      ...dual,
      mesh: { ...dual.mesh, cells: { shapes: shapes.subarray(begin, end), offsets: offsets.subarray(begin), nodes } },
      orientation: dual.orientation.subarray(begin),
      sideEdges: dual.sideEdges.subarray(offsets[begin]),
      outwardFaces: batch === 0 ? dual.outwardFaces : [],
    };
  });
}

/** `weights` has, for each gradient, those of the metrics. */
function addMetricTerms(gradients: Gradient[], weights: Metrics[], dual: Dual, options: MetricOptions): void {
  partsOfDual(dual).forEach((part, p) =>
    briefly(gradients, () => {
      const metrics = taped.dualMetrics(part, options);
      for (const name of metricNames.filter((each) => each !== 'nodes' || p === 0))
        gradients.forEach((gradient, g) => {
          const [results, own] = [metrics[name], weights[g][name]];
          for (let i = 0; i < results.length; i++) if (results[i] !== 0) gradient.add(results[i], own[i]);
        });
    }),
  );
}

/** The weights of the metrics at one angle of the cycle, from those of their harmonics. */
function weightsOfSample(moving: MovingMetrics, { meanWeight, weightIn }: SampleWeights): Metrics {
  return mapMetrics(moving, ({ mean, terms }) => {
    const sum = mean.map((weight) => meanWeight * weight);
    for (const { harmonic, re, im } of terms)
      weightIn(harmonic).forEach((weight, part) => addTimes(sum, weight, part ? im : re));
    return sum;
  });
}

/** `weights` has, for each quantity, those from all ranks. Gives the derivatives of each by the row's coordinates. */
export function gridGradients(loaded: Case, outcome: Outcome, shape: Shape, weights: ShapeWeights[][]): Float64Array[] {
  const { spectrum } = outcome;
  const r = shape.row;
  const plain = loaded.rows[r];
  const options = metricOptions(plain.passage);
  const vibrating = vibratingMetrics(spectrum, r, plain.passage, (angle) => displacementAt(plain, angle));

  return recording(() => {
    const gradients = weights.map(() => new Gradient());
    const row: CaseRow = variableRow(plain, shape);
    const { dual } = row.passage;
    // The metrics count as variables at first. Their own arithmetic is too long to keep on the tape at once.
    const rest = mapMetrics(dualMetrics(plain.passage.dual, options), (values) => values.map(variable));
    const metrics = vibrating && mapMetrics(vibrating, (series) => mapSeries(series, (values) => values.map(variable)));
    briefly(gradients, () => {
      if (row.passage.viscous) taped.nearestWalls(row.passage, searchOffTape);
      const grid = taped.buildGrid(
        row.passage,
        { speed: spectrum.kinematics[r].speed, metrics, rate: exactRate },
        rest,
      );
      const addTerms = gridTerms(grid, r, latticeBases(spectrum.harmonics)[r]);
      gradients.forEach((gradient, g) => weights[g].forEach((part) => addTerms(gradient, part)));
    });

    const ofRest = gradients.map((gradient) => mapMetrics(rest, (values) => gradient.by(values)));
    addMetricTerms(gradients, ofRest, dual, options);
    if (metrics) {
      const ofSeries = gradients.map((gradient) =>
        mapMetrics(metrics, (series) => mapSeries(series, (values) => gradient.by(values))),
      );
      for (const sample of cycleSamples(vibrationMultiples(spectrum, r)))
        briefly(gradients, () => {
          const displacement = displacementAt(row, sample.angle, taped.superpose);
          const ofSample = ofSeries.map((moving) => weightsOfSample(moving, sample));
          addMetricTerms(gradients, ofSample, dual, { ...options, displacement });
        });
    }
    return gradients.map((gradient) => gradient.sweep().by(dual.mesh.coordinates));
  });
}
