/** Normals and volumes of the median dual, summed over its flat pieces: segments in 2D, triangles in 3D. */
import { eachCellFace, sideCount, type Dual } from './dual.ts';
import { nodeCount } from './mesh.ts';
import type { Periodicity } from './periodicity.ts';

/**
 * Each edge and boundary face has `dimension + 2` values: its normal; the volume that it sweeps as the row moves by
 * one unit of its pitchwise coordinate; and the volume that it swept in the displacement. All three are exact, so
 * that they sum to zero, or to the change in volume, around every node.
 */
export interface Metrics {
  edges: Float64Array;
  faces: Float64Array;
  volumes: Float64Array;
  /** The displacement of each node. */
  nodes: Float64Array;
}

export interface MetricOptions {
  periodicity?: Periodicity;
  /** By edge: a point that replaces its middle, to follow a curved boundary. */
  curvedMiddles?: ReadonlyMap<number, readonly number[]>;
  displacement?: Float64Array;
}

/** Position, then displacement, with three components each. */
type Point = Float64Array;

/** The normal of the piece, a `fraction` of the way through its displacement. A segment p q has no `r`. */
function pieceNormal(normal: Float64Array, fraction: number, p: Point, q: Point, r?: Point): void {
  const ux = q[0] - p[0] + fraction * (q[3] - p[3]);
  const uy = q[1] - p[1] + fraction * (q[4] - p[4]);
  if (!r) {
    normal[0] = uy;
    normal[1] = -ux;
    return;
  }
  const uz = q[2] - p[2] + fraction * (q[5] - p[5]);
  const vx = r[0] - p[0] + fraction * (r[3] - p[3]);
  const vy = r[1] - p[1] + fraction * (r[4] - p[4]);
  const vz = r[2] - p[2] + fraction * (r[5] - p[5]);
  normal[0] = 0.5 * (uy * vz - uz * vy);
  normal[1] = 0.5 * (uz * vx - ux * vz);
  normal[2] = 0.5 * (ux * vy - uy * vx);
}

/** A class rather than closures, which the engine would compile anew for each displacement of a cycle. */
class PieceSums {
  readonly edges: Float64Array;
  readonly faces: Float64Array;
  readonly volumes: Float64Array;
  private readonly dimension: number;
  private readonly coordinates: Float64Array;
  private readonly displacement: Float64Array | undefined;
  private readonly curvedMiddles: MetricOptions['curvedMiddles'];
  /** The row's angular velocity, a point on its axis, and its speed along y, for a unit rate of the pitchwise coordinate. */
  private readonly spin: Float64Array;
  private readonly origin: Float64Array;
  private readonly slide: number;
  private readonly cellCentre: Point = new Float64Array(6);
  private readonly faceCentre: Point = new Float64Array(6);
  private readonly middle: Point = new Float64Array(6);
  private readonly corner: Point = new Float64Array(6);
  /** Of the last piece. */
  private readonly centre: Point = new Float64Array(6);
  private readonly normal = new Float64Array(3);
  private readonly startNormal = new Float64Array(3);
  private readonly halfNormal = new Float64Array(3);
  private side = 0;
  private cell = -1;

  constructor(
    private readonly dual: Dual,
    { periodicity, curvedMiddles, displacement }: MetricOptions,
  ) {
    ({ dimension: this.dimension, coordinates: this.coordinates } = dual.mesh);
    this.displacement = displacement;
    this.curvedMiddles = curvedMiddles?.size ? curvedMiddles : undefined;
    this.edges = new Float64Array((dual.edges.length / 2) * (this.dimension + 2));
    this.faces = new Float64Array((dual.faces.length / 2) * (this.dimension + 2));
    this.volumes = new Float64Array(nodeCount(dual.mesh));
    this.spin = Float64Array.from(periodicity?.kind === 'annular' ? periodicity.axis : [0, 0, 0]);
    this.origin = Float64Array.from([0, 1, 2], (d) => periodicity?.centre[d] ?? 0);
    this.slide = periodicity?.kind === 'linear' ? 1 : 0;
  }

  /** In the order of `eachCellFace`. */
  addCellFace(cell: number, nodes: number[]): void {
    const { cells } = this.dual.mesh;
    if (cell !== this.cell) this.average(this.cellCentre, cells.nodes, cells.offsets[cell], cells.offsets[cell + 1]);
    this.cell = cell;
    if (this.dimension === 3) this.average(this.faceCentre, nodes);
    for (let k = 0; k < sideCount(nodes); k++) {
      const a = nodes[k];
      const b = nodes[k + 1 === nodes.length ? 0 : k + 1];
      const edge = this.dual.sideEdges[this.side++];
      this.placeMiddle(a, b, edge);
      this.addPiece(this.edges, edge, a < b ? 1 : -1, this.middle, this.cellCentre);
      this.enclose(a, 1);
      this.enclose(b, -1);
    }
  }

  addBoundaries(): void {
    const { dual, middle, corner } = this;
    const curvedByNodes = new Map<string, number>();
    for (const edge of this.curvedMiddles?.keys() ?? [])
      curvedByNodes.set(dual.edges.subarray(2 * edge, 2 * edge + 2).join(), edge);
    dual.outwardFaces.forEach((boundaryFaces, boundary) => {
      const faceOf = new Map<number, number>();
      for (let f = 0; 2 * f < dual.faces.length; f++)
        if (dual.faces[2 * f + 1] === boundary) faceOf.set(dual.faces[2 * f], f);
      for (const nodes of boundaryFaces) {
        this.average(this.faceCentre, nodes);
        for (let k = 0; k < sideCount(nodes); k++) {
          const [a, b] = [nodes[k], nodes[(k + 1) % nodes.length]];
          this.placeMiddle(a, b, this.curvedMiddles && curvedByNodes.get(a < b ? `${a},${b}` : `${b},${a}`));
          this.addPiece(this.faces, faceOf.get(a)!, 1, this.average(corner, [a]), middle);
          this.addPiece(this.faces, faceOf.get(b)!, 1, middle, this.average(corner, [b]));
        }
      }
    });
  }

  private average(point: Point, nodes: ArrayLike<number>, begin = 0, end = nodes.length): Point {
    const { dimension, coordinates, displacement } = this;
    for (let d = 0; d < dimension; d++) {
      let position = 0;
      let shift = 0;
      for (let k = begin; k < end; k++) {
        position += coordinates[nodes[k] * dimension + d];
        if (displacement) shift += displacement[nodes[k] * dimension + d];
      }
      point[d] = position / (end - begin);
      point[d + 3] = shift / (end - begin);
    }
    return point;
  }

  private placeMiddle(a: number, b: number, edge: number | undefined): void {
    const { dimension, coordinates, displacement, middle } = this;
    for (let d = 0; d < dimension; d++) {
      middle[d] = (coordinates[a * dimension + d] + coordinates[b * dimension + d]) / 2;
      if (displacement) middle[d + 3] = (displacement[a * dimension + d] + displacement[b * dimension + d]) / 2;
    }
    const curved = edge === undefined ? undefined : this.curvedMiddles?.get(edge);
    if (curved) middle.set(curved);
  }

  /** In 3D the piece's third corner is the face's centre. */
  private addPiece(target: Float64Array, item: number, sign: number, p: Point, q: Point): void {
    const { dimension, centre, normal, startNormal, halfNormal, spin, origin } = this;
    const r = dimension === 3 ? this.faceCentre : undefined;
    const first = item * (dimension + 2);
    const share = 1 / dimension;
    for (let d = 0; d < 6; d++) centre[d] = (p[d] + q[d] + (r ? r[d] : 0)) * share;
    pieceNormal(normal, 1, p, q, r);
    for (let d = 0; d < dimension; d++) target[first + d] += sign * normal[d];
    const x = centre[0] + centre[3] - origin[0];
    const y = centre[1] + centre[4] - origin[1];
    const z = centre[2] + centre[5] - origin[2];
    const carried =
      normal[0] * (spin[1] * z - spin[2] * y) +
      normal[1] * (spin[2] * x - spin[0] * z + this.slide) +
      normal[2] * (spin[0] * y - spin[1] * x);
    target[first + dimension] += sign * carried;
    if (!this.displacement) return;
    pieceNormal(startNormal, 0, p, q, r);
    pieceNormal(halfNormal, 0.5, p, q, r);
    // Simpson's rule is exact: the normal is quadratic along a straight path.
    let swept = 0;
    for (let d = 0; d < dimension; d++) swept += centre[d + 3] * (startNormal[d] + 4 * halfNormal[d] + normal[d]);
    target[first + dimension + 1] += (sign * swept) / 6;
  }

  /** Adds the cone from `node` to the last piece to the node's volume. */
  private enclose(node: number, sign: number): void {
    const { dimension, coordinates, displacement, centre, normal } = this;
    let sum = 0;
    for (let d = 0; d < dimension; d++) {
      const shift = centre[d + 3] - (displacement ? displacement[node * dimension + d] : 0);
      sum += (centre[d] - coordinates[node * dimension + d] + shift) * normal[d];
    }
    this.volumes[node] += (sign * sum) / dimension;
  }
}

export function dualMetrics(dual: Dual, options: MetricOptions = {}): Metrics {
  const sums = new PieceSums(dual, options);
  eachCellFace(dual.mesh, dual.orientation, (cell, nodes) => sums.addCellFace(cell, nodes));
  sums.addBoundaries();
  const { edges, faces, volumes } = sums;
  return { edges, faces, volumes, nodes: options.displacement ?? new Float64Array(dual.mesh.coordinates.length) };
}
