/**
 * A model, not a measurement, of one solve on a cluster: `node bench/cluster-model.js`. It measures costs on a coarse
 * mesh, and scales them as volumes or as surfaces. Flags replace the assumptions below.
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'vite';

const defaults = {
  nodes: 1e7,
  ranks: 256,
  /** Of a message in s, with the calls from JavaScript; and in bytes a second for each rank. */
  latency: 5e-6,
  bandwidth: 1e9,
  /** Of the mesh that is measured, and the Newton iterations on it. */
  resolution: 0.5,
  iterations: 8,
};

const root = fileURLToPath(new URL('..', import.meta.url));

async function measured({ resolution, iterations, ranks }) {
  // Beside `src`, from where the packages are found.
  const folder = mkdtempSync(join(root, '.cluster-model-'));
  try {
    await build({ root, build: { outDir: folder, rolldownOptions: { input: { costs: 'bench/cluster-costs.ts' } } } });
    // In a process of its own, whose growth in memory is then that of the set-up.
    const words = [
      join(root, 'bench/compressor-stage-3d.yaml'),
      join(folder, 'state.h5'),
      resolution,
      iterations,
      ranks,
    ];
    return JSON.parse(execFileSync(process.execPath, [join(folder, 'costs.js'), ...words.map(String)]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function model({ nodes, ranks, latency, bandwidth }, costs) {
  const { evaluation } = costs;
  const volume = nodes / costs.nodes;
  const surface = volume ** (2 / 3);
  const ownSeconds = (evaluation.seconds - costs.modeSeconds) * volume;
  const haloNodes = costs.haloNodes * surface;
  const haloBytes = haloNodes * evaluation.bytesPerHaloNode;
  const modeBytes = evaluation.modeBytes * costs.modeShare * surface;
  // A reduction and a broadcast, each down a tree.
  const hops = 2 * Math.ceil(Math.log2(ranks));
  const parts = {
    // Both ranks compute a cut edge, which is charged as half of each copied node.
    own: (ownSeconds / nodes) * ((costs.imbalance * nodes) / ranks + haloNodes / 2),
    modes: costs.modeSeconds * surface,
    halos: evaluation.exchanges * costs.neighbours * latency + haloBytes / bandwidth,
    planes: evaluation.modeSums * costs.modePartners * latency + modeBytes / bandwidth,
    sums: hops * evaluation.sums * latency,
  };
  const seconds = Object.values(parts).reduce((a, b) => a + b);
  return {
    ...parts,
    seconds,
    speedUp: (ownSeconds + parts.modes) / seconds,
    volume,
    haloNodes,
    haloBytes,
    modeBytes,
  };
}

const figure = (value) => Number(value.toPrecision(2)).toLocaleString('en', { maximumFractionDigits: 6 });
const [ms, mb, gb] = [
  [1e3, 'ms'],
  [1e-6, 'MB'],
  [1e-9, 'GB'],
].map(
  ([factor, unit]) =>
    (value) =>
      `${figure(factor * value)} ${unit}`,
);

function show(heading, lines) {
  console.log(`\n${heading}`);
  for (const [name, value] of Object.entries(lines)) console.log(`  ${name.padEnd(52)}${value}`);
}

const options = Object.fromEntries(Object.keys(defaults).map((name) => [name, { type: 'string' }]));
const given = Object.entries(parseArgs({ options }).values).map(([name, text]) => [name, Number(text)]);
const inputs = { ...defaults, ...Object.fromEntries(given) };
const costs = await measured(inputs);
const { evaluation } = costs;
const found = model(inputs, costs);

show(`Measured: ${costs.nodes} nodes, ${costs.harmonics} harmonics, ${costs.backEnd}, ${cpus()[0].model}`, {
  'Time for a node and an evaluation': `${figure((1e6 * evaluation.seconds) / costs.nodes)} us`,
  'Exchanges, and sums, for an evaluation': `${figure(evaluation.exchanges)}, ${figure(evaluation.sums)}`,
  'Bytes for a halo node and an evaluation': figure(evaluation.bytesPerHaloNode),
  [`Most halo nodes, and neighbours, of ${inputs.ranks} parts`]: `${costs.haloNodes}, ${costs.neighbours}`,
  'Largest part over the mean': costs.imbalance.toFixed(2),
});
show(
  `Model: ${figure(inputs.nodes)} nodes, ${inputs.ranks} ranks, ${figure(1e6 * inputs.latency)} us, ${gb(inputs.bandwidth)}/s`,
  {
    "An evaluation: a rank's own nodes": ms(found.own),
    '  the modes of the planes, on every rank': ms(found.modes),
    '  halos': `${ms(found.halos)} (${figure(found.haloNodes)} nodes, ${mb(found.haloBytes)})`,
    '  the modes of the planes, between ranks': `${ms(found.planes)} (${mb(found.modeBytes)})`,
    '  sums': ms(found.sums),
    '  in all': `${ms(found.seconds)}, ${figure(found.speedUp)} times as fast as one rank`,
    "Memory: a rank's share of the solver": gb((costs.solverBytes * found.volume) / inputs.ranks),
    '  the grids, on every rank': gb(costs.gridBytes * found.volume),
    '  the set-up, on rank 0': gb(costs.leadBytes * found.volume),
    'Set-up: meshing, partitions and start, on rank 0': `${figure((costs.leadSetUp + costs.partitioning) * found.volume)} s`,
    '  on every rank': `${figure(costs.rankSetUp * found.volume)} s`,
    'A checkpoint, through rank 0': `${figure(costs.stateBytes * found.volume * (1 / costs.writingRate + 1 / inputs.bandwidth))} s (${gb(costs.stateBytes * found.volume)})`,
  },
);
