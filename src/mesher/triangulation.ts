import Delaunator from 'delaunator';
import { incircle } from 'robust-predicates';
import { distance, orientation, type Point } from './plane.ts';

export const none = -1;

export function nextEdge(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

export function previousEdge(edge: number): number {
  return edge % 3 === 0 ? edge + 2 : edge - 1;
}

export function triangleOf(edge: number): number {
  return Math.floor(edge / 3);
}

/** Counter-clockwise triangles as half-edges: triangle t has the edges 3t, 3t + 1 and 3t + 2. */
export class Triangulation {
  /** The boundary's points come first, in the order given. They never move. */
  readonly points: Point[];
  readonly boundaryCount: number;
  /** The point at which each edge starts. */
  starts: number[] = [];
  /** The same edge in the neighbouring triangle, or `none` on the boundary. */
  twins: number[] = [];

  /** The constrained Delaunay triangulation of the region that lies to the left of each loop. */
  constructor(loops: Point[][]) {
    this.points = loops.flat();
    this.boundaryCount = this.points.length;
    const successors: number[] = [];
    for (const loop of loops) {
      const first = successors.length;
      loop.forEach((_, i) => successors.push(first + ((i + 1) % loop.length)));
    }
    this.triangulateInFrame();
    const present = new Set(this.starts.filter((node, edge) => successors[node] === this.starts[nextEdge(edge)]));
    successors.forEach((to, from) => present.has(from) || this.recoverEdge(from, to));
    this.keepInside((edge) => successors[this.starts[edge]] === this.starts[nextEdge(edge)]);
    this.points.length = this.boundaryCount;
    this.restoreDelaunay();
  }

  start(edge: number): Point {
    return this.points[this.starts[edge]];
  }

  end(edge: number): Point {
    return this.start(nextEdge(edge));
  }

  /** The corner that faces an edge. */
  apex(edge: number): Point {
    return this.start(previousEdge(edge));
  }

  /** Walks from a triangle to the one that holds `point`. Gives `none` if the boundary is in the way. */
  locate(point: Point, from: number): number {
    let triangle = from;
    for (let steps = 0; steps < this.starts.length; steps++) {
      let exit = none;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (orientation(this.start(edge), this.end(edge), point) >= 0) continue;
        if (exit === none || this.twins[edge] !== none) exit = edge;
      }
      if (exit === none) return triangle;
      if (this.twins[exit] === none) break;
      triangle = triangleOf(this.twins[exit]);
    }
    return none;
  }

  /** Adds a point inside a triangle and keeps the triangulation Delaunay (Lawson). Gives the triangles at the point. */
  insert(point: Point, triangle: number): number[] {
    const node = this.points.push(point) - 1;
    const old = [3 * triangle, 3 * triangle + 1, 3 * triangle + 2];
    const [corners, outer] = [old.map((edge) => this.starts[edge]), old.map((edge) => this.twins[edge])];
    const bases = [3 * triangle, this.starts.length, this.starts.length + 3];
    this.starts.push(0, 0, 0, 0, 0, 0);
    this.twins.push(none, none, none, none, none, none);
    bases.forEach((base, k) => {
      this.starts[base] = corners[k];
      this.starts[base + 1] = corners[(k + 1) % 3];
      this.starts[base + 2] = node;
      this.link(base, outer[k]);
      this.link(base + 1, bases[(k + 1) % 3] + 2);
    });
    const changed = bases.map(triangleOf);
    for (let edge = bases.pop(); edge !== undefined; edge = bases.pop()) {
      if (this.isDelaunay(edge)) continue;
      const twin = this.twins[edge];
      this.flip(edge);
      changed.push(triangleOf(twin));
      bases.push(edge, nextEdge(twin));
    }
    return changed;
  }

  restoreDelaunay(): void {
    for (let flipped = true; flipped;) {
      flipped = false;
      for (let edge = 0; edge < this.twins.length; edge++) {
        if (this.twins[edge] < edge || this.isDelaunay(edge)) continue;
        this.flip(edge);
        flipped = true;
      }
    }
  }

  private isDelaunay(edge: number): boolean {
    if (this.twins[edge] === none) return true;
    const a = this.start(edge);
    const b = this.end(edge);
    const c = this.apex(edge);
    const d = this.apex(this.twins[edge]);
    return incircle(a[0], a[1], b[0], b[1], c[0], c[1], d[0], d[1]) <= 0;
  }

  /** Swaps the diagonal of the two triangles at an edge. `edge` and its twin's successor then face the old apex. */
  flip(edge: number): void {
    const twin = this.twins[edge];
    const before = previousEdge(edge);
    const twinBefore = previousEdge(twin);
    const outer = this.twins[before];
    const twinOuter = this.twins[twinBefore];
    this.starts[edge] = this.starts[twinBefore];
    this.starts[twin] = this.starts[before];
    this.link(edge, twinOuter);
    this.link(twin, outer);
    this.link(before, twinBefore);
  }

  /** A frame of four more points keeps straight boundaries off the convex hull, where collinear points are fragile. */
  private triangulateInFrame(): void {
    const [x, y] = this.points[0];
    const reach = 3 * this.points.reduce((most, point) => Math.max(most, distance(point, [x, y])), 0);
    this.points.push([x - reach, y - reach], [x + reach, y - reach], [x + reach, y + reach], [x - reach, y + reach]);
    // Delaunator's triangles run clockwise, so it is given the mirror image.
    const { triangles, halfedges } = new Delaunator(this.points.flatMap((point) => [point[0], -point[1]]));
    [this.starts, this.twins] = [[...triangles], [...halfedges]];
  }

  /** Swaps the edges that cross the line between two points until none does (Sloan, Computers & Structures 47, 1993). */
  private recoverEdge(from: number, to: number): void {
    const [a, b] = [this.points[from], this.points[to]];
    const separates = (p: Point, q: Point, r: Point, s: Point): boolean =>
      orientation(p, q, r) * orientation(p, q, s) < 0;
    const crosses = (p: Point, q: Point): boolean => separates(a, b, p, q) && separates(p, q, a, b);
    const queue: [Point, Point][] = [];
    this.twins.forEach((twin, edge) => {
      if (twin > edge && crosses(this.start(edge), this.end(edge))) queue.push([this.start(edge), this.end(edge)]);
    });
    for (const [p, q] of queue) {
      if (queue.length > 10 * this.starts.length) throw new Error('The boundary of the triangles crosses itself.');
      const edge = this.starts.findIndex((_, e) => this.start(e) === p && this.end(e) === q);
      const [r, s] = [this.apex(edge), this.apex(this.twins[edge])];
      if (!separates(r, s, p, q)) queue.push([p, q]);
      else {
        this.flip(edge);
        if (crosses(r, s)) queue.push([r, s]);
      }
    }
  }

  /** Floods from the edges of the loops, and drops the triangles that stay dry. */
  private keepInside(isRim: (edge: number) => boolean): void {
    const inside = new Set<number>();
    for (let edge = 0; edge < this.starts.length; edge++) if (isRim(edge)) inside.add(triangleOf(edge));
    const renumbered = new Map<number, number>();
    for (const triangle of inside) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        renumbered.set(edge, renumbered.size);
        if (isRim(edge)) continue;
        if (this.twins[edge] === none) throw new Error('The boundary of the triangles is not closed.');
        inside.add(triangleOf(this.twins[edge]));
      }
    }
    const kept = [...renumbered.keys()];
    this.starts = kept.map((edge) => this.starts[edge]);
    this.twins = kept.map((edge) => renumbered.get(this.twins[edge]) ?? none);
  }

  private link(edge: number, twin: number): void {
    this.twins[edge] = twin;
    if (twin !== none) this.twins[twin] = edge;
  }
}
