/** The machine's peaks, and how near each kernel comes to them (Williams, Waterman and Patterson 2009). */
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { runnerImport } from 'vite';
import { median } from './process.js';

if (!isMainThread) {
  const { module } = await runnerImport(fileURLToPath(new URL('peaks.ts', import.meta.url)), { logLevel: 'warn' });
  parentPort.postMessage('ready');
  await once(parentPort, 'message');
  parentPort.postMessage(module.measurePeaks());
}

/** Of one core, while `threads` of them are at it together. */
export async function machinePeaks(threads) {
  const workers = Array.from({ length: threads }, () => new Worker(new URL(import.meta.url)));
  const replies = async () => (await Promise.all(workers.map((worker) => once(worker, 'message')))).flat();
  await replies();
  for (const worker of workers) worker.postMessage('go');
  const peaks = await replies();
  await Promise.all(workers.map((worker) => worker.terminate()));
  const mean = (key) => peaks.reduce((sum, peak) => sum + peak[key], 0) / threads;
  return { vectors: peaks[0].vectors, bandwidth: mean('bandwidth'), arithmetic: mean('arithmetic') };
}

/** Kernels with less of the time than this are left out. */
const leastShare = 0.04;

/** For each main kernel of some runs of one case: its median time over all threads, and its rates on one core. */
export function kernelRates(runs, peaks) {
  const total = median(runs.map((run) => run.rankSeconds));
  return Object.keys(runs[0].kernels)
    .map((key) => {
      const [name, precision] = key.split(' ');
      const [seconds, operations, bytes] = ['seconds', 'operations', 'bytes'].map((measure) =>
        median(runs.map((run) => run.kernels[key][measure])),
      );
      const ofBandwidth = bytes / seconds / peaks.bandwidth;
      const ofArithmetic = operations / seconds / (peaks.arithmetic * (precision === 'f32' ? 2 : 1));
      return { name, precision, seconds, share: seconds / total, ofBandwidth, ofArithmetic };
    })
    .filter(({ share }) => share >= leastShare)
    .sort((a, b) => b.seconds - a.seconds);
}
