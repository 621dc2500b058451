import { arcLengths, between, distance, type Point } from './plane.ts';

export interface SizeSource {
  at: Point;
  size: number;
}

/** Consecutive sources within `radius` of `at`, the least of which has `size`. */
interface Cluster extends SizeSource {
  radius: number;
  sources: SizeSource[];
}

const clusterLength = 16;

/** The wanted edge length: it grows linearly away from each source, up to `largest`, and repeats every pitch in y. */
export class SizeField {
  private readonly clusters: Cluster[] = [];
  private readonly growth: number;
  private readonly largest: number;
  private readonly pitch: number | undefined;
  /** Queries come in runs of nearby points, so the last winner gives a tight first bound. */
  private lastWinner: SizeSource | undefined;

  constructor(growth: number, largest: number, pitch?: number) {
    this.growth = growth;
    this.largest = largest;
    this.pitch = pitch;
  }

  /** Searches are fastest when the sources come in order along a curve. */
  add(all: readonly SizeSource[]): void {
    const useful = all.filter(({ size }) => size < this.largest);
    for (let i = 0; i < useful.length; i += clusterLength) {
      const sources = useful.slice(i, i + clusterLength);
      const { at } = sources[sources.length >> 1];
      const radius = Math.max(...sources.map((source) => distance(at, source.at)));
      this.clusters.push({ at, radius, sources, size: Math.min(...sources.map(({ size }) => size)) });
    }
  }

  at(point: Point): number {
    let least = Math.min(this.largest, this.lastWinner ? this.grown(this.lastWinner, point) : Infinity);
    for (const cluster of this.clusters) {
      if (this.grown(cluster, point) - this.growth * cluster.radius >= least) continue;
      for (const source of cluster.sources) {
        const size = this.grown(source, point);
        if (size < least) {
          least = size;
          this.lastWinner = source;
        }
      }
    }
    return least;
  }

  private grown(source: SizeSource, point: Point): number {
    const dx = point[0] - source.at[0];
    let dy = point[1] - source.at[1];
    if (this.pitch !== undefined) dy -= this.pitch * Math.floor(dy / this.pitch + 0.5);
    return source.size + this.growth * Math.sqrt(dx * dx + dy * dy);
  }
}

/** Points along an open path, its two ends among them, that lie `size` apart. */
export function spreadAlong(path: readonly Point[], size: (point: Point) => number): Point[] {
  const lengths = arcLengths(path);
  const total = lengths[lengths.length - 1];
  let segment = 0;
  const pointAt = (s: number): Point => {
    while (segment + 2 < path.length && lengths[segment + 1] <= s) segment++;
    return between(
      path[segment],
      path[segment + 1],
      (s - lengths[segment]) / (lengths[segment + 1] - lengths[segment]),
    );
  };
  // Count the cells from the start, the integral of 1 / size, in steps of a quarter of a cell.
  const [stations, counts] = [[0], [0]];
  for (let s = 0, here = size(path[0]); s < total;) {
    const next = Math.min(total, s + here / 4);
    const there = size(pointAt(next));
    counts.push(counts[counts.length - 1] + (2 * (next - s)) / (here + there));
    stations.push(next);
    [s, here] = [next, there];
  }
  const count = counts[counts.length - 1];
  const cells = Math.max(1, Math.round(count));
  const points = [path[0]];
  segment = 0;
  for (let cell = 1, k = 0; cell < cells; cell++) {
    const wanted = (count * cell) / cells;
    while (counts[k + 1] < wanted) k++;
    const fraction = (wanted - counts[k]) / (counts[k + 1] - counts[k]);
    points.push(pointAt(stations[k] + fraction * (stations[k + 1] - stations[k])));
  }
  return [...points, path[path.length - 1]];
}
