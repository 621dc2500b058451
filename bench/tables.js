/** The Markdown tables. `results` has, for each case and back end, its `runs` or why there are none. */
import { ratios } from './cases.js';
import { median } from './process.js';
import { kernelRates } from './roofline.js';

const backEndTitles = { native: 'native', wasm: 'WebAssembly' };
const measures = {
  seconds: { heading: 'Wall time, s', digits: 2 },
  megabytes: { heading: 'Peak memory, MB', digits: 0 },
  evaluations: { heading: 'Residual evaluations', digits: 0 },
};
/** Of the memory bandwidth, with native kernels. */
const leastSweepShare = 0.6;

function medianOf(runs, key) {
  return median(runs.map((run) => run[key]));
}

function judged(figure, target, met) {
  if (!met) process.exitCode = 1;
  return `${figure} (target ${target}${met ? '' : ', missed'})`;
}

function percent(fraction) {
  return `${(100 * fraction).toFixed(0)}%`;
}

function table(title, headings, rows) {
  if (rows.length === 0) return [];
  const lines = [headings, headings.map(() => '---'), ...rows];
  return [`## ${title}`, '', ...lines.map((line) => `| ${headings.map((_, c) => line[c] ?? '').join(' | ')} |`), ''];
}

export function commandTable(results) {
  const rows = results.map(({ benchmark: { title, targets = {} }, backEnd, runs, absence }) => {
    const cell = ([key, { digits }]) => {
      const value = medianOf(runs, key);
      const figure = Number.isNaN(value) ? '' : value.toFixed(digits);
      return key in targets ? judged(figure, targets[key], value <= targets[key]) : figure;
    };
    return [title, backEndTitles[backEnd], ...(absence ? [absence] : Object.entries(measures).map(cell))];
  });
  return table('Whole commands', ['Case', 'Kernels', ...Object.values(measures).map(({ heading }) => heading)], rows);
}

function loadGaps({ tolerances, loadsOf }, summary, theirs) {
  const ours = loadsOf(summary);
  const gaps = Object.entries(tolerances).map(([name, tolerance], i) => {
    const gap = ours[i] / theirs[i] - 1;
    const agrees = Math.abs(gap) <= tolerance;
    if (!agrees) process.exitCode = 1;
    return `${name} ${(100 * gap).toFixed(1)}%${agrees ? '' : ` (not the same: over ${percent(tolerance)})`}`;
  });
  return gaps.join('; ');
}

export function su2Table(results) {
  const rows = results
    .filter(({ benchmark, absence }) => benchmark.su2 && !absence)
    .map(({ benchmark: { title, su2 }, backEnd, runs, su2Runs }) => {
      const seconds = su2Runs.length ? medianOf(su2Runs, 'seconds') : su2.route.baselineSeconds;
      const ratio = seconds / medianOf(runs, 'seconds');
      return [
        title,
        backEndTitles[backEnd],
        seconds.toFixed(1) + (su2Runs.length ? '' : ' (a stated baseline from another run, not measured now)'),
        judged(ratio.toFixed(1), su2[backEnd], ratio >= su2[backEnd]),
        su2Runs.length ? loadGaps(su2.route, runs[0].summary, su2Runs[0].loads) : 'not compared',
      ];
    });
  return table('Beside SU2', ['Case', 'Kernels', 'SU2, s', 'Times faster', "Our loads against SU2's"], rows);
}

export function ratioTable(results) {
  const rows = results.flatMap(({ benchmark, backEnd, runs, absence }) =>
    ratios.flatMap(({ title, of, to, atLeast, atMost, measure = 'seconds' }) => {
      const other = results.find((result) => result.benchmark.name === to && result.backEnd === backEnd);
      if (benchmark.name !== of || absence || !other || other.absence) return [];
      const ratio = medianOf(runs, measure) / medianOf(other.runs, measure);
      const met = atLeast ? ratio >= atLeast : ratio <= atMost;
      return [[title, backEndTitles[backEnd], judged(ratio.toFixed(2), atLeast ?? atMost, met)]];
    }),
  );
  return table('Ratios of wall time', ['Ratio', 'Kernels', 'Value'], rows);
}

export function kernelTable(results, peaks) {
  const rows = results
    .filter(({ absence }) => !absence)
    .flatMap(({ benchmark, backEnd, runs }) =>
      kernelRates(runs, peaks).map(({ name, precision, seconds, share, ofBandwidth, ofArithmetic }) => [
        benchmark.name,
        backEndTitles[backEnd],
        `${name}, ${precision}`,
        `${seconds.toFixed(2)} (${percent(share)})`,
        name === 'iluSolve' && backEnd === 'native' && benchmark.judgesSweeps
          ? judged(percent(ofBandwidth), percent(leastSweepShare), ofBandwidth >= leastSweepShare)
          : percent(ofBandwidth),
        percent(ofArithmetic),
        percent(Math.max(ofBandwidth, ofArithmetic)),
      ]),
    );
  const headings = [
    'Case',
    'Kernels',
    'Kernel',
    'Time on all threads, s',
    'Of bandwidth',
    'Of arithmetic',
    'Of its roofline',
  ];
  return table('Time by kernel', headings, rows);
}
