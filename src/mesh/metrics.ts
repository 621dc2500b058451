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

export function dualMetrics(dual: Dual, { periodicity, curvedMiddles, displacement }: MetricOptions = {}): Metrics {
  const { mesh } = dual;
  const { dimension, coordinates } = mesh;
  const stride = dimension + 2;
  const edges = new Float64Array((dual.edges.length / 2) * stride);
  const faces = new Float64Array((dual.faces.length / 2) * stride);
  const volumes = new Float64Array(nodeCount(mesh));
  const [cellCentre, faceCentre, middle, corner, pieceCentre] = Array.from({ length: 5 }, () => new Float64Array(6));
  const [normal, startNormal, halfNormal] = Array.from({ length: 3 }, () => new Float64Array(3));

  const spin = Float64Array.from(periodicity?.kind === 'annular' ? periodicity.axis : [0, 0, 0]);
  const origin = Float64Array.from([0, 1, 2], (d) => periodicity?.centre[d] ?? 0);
  const slide = periodicity?.kind === 'linear' ? 1 : 0;

  const average = (point: Point, nodes: readonly number[]): Point => {
    for (let d = 0; d < dimension; d++) {
      let position = 0;
      let shift = 0;
      for (let k = 0; k < nodes.length; k++) {
        position += coordinates[nodes[k] * dimension + d];
        if (displacement) shift += displacement[nodes[k] * dimension + d];
      }
      point[d] = position / nodes.length;
      point[d + 3] = shift / nodes.length;
    }
    return point;
  };
  const placeMiddle = (a: number, b: number, edge: number | undefined): void => {
    for (let d = 0; d < dimension; d++) {
      middle[d] = (coordinates[a * dimension + d] + coordinates[b * dimension + d]) / 2;
      if (displacement) middle[d + 3] = (displacement[a * dimension + d] + displacement[b * dimension + d]) / 2;
    }
    const curved = edge !== undefined && curvedMiddles?.size ? curvedMiddles.get(edge) : undefined;
    if (curved) middle.set(curved);
  };
  /** Leaves the piece's normal and centre for `enclose`. */
  const addPiece = (target: Float64Array, at: number, sign: number, p: Point, q: Point, r?: Point): void => {
    for (let d = 0; d < 6; d++) pieceCentre[d] = (p[d] + q[d] + (r ? r[d] : 0)) / dimension;
    pieceNormal(normal, 1, p, q, r);
    const first = at * stride;
    for (let d = 0; d < dimension; d++) target[first + d] += sign * normal[d];
    const x = pieceCentre[0] + pieceCentre[3] - origin[0];
    const y = pieceCentre[1] + pieceCentre[4] - origin[1];
    const z = pieceCentre[2] + pieceCentre[5] - origin[2];
    target[first + dimension] +=
      sign *
      (normal[0] * (spin[1] * z - spin[2] * y) +
        normal[1] * (slide + spin[2] * x - spin[0] * z) +
        normal[2] * (spin[0] * y - spin[1] * x));
    if (!displacement) return;
    pieceNormal(startNormal, 0, p, q, r);
    pieceNormal(halfNormal, 0.5, p, q, r);
    // Simpson's rule is exact: the normal is quadratic along a straight path.
    let swept = 0;
    for (let d = 0; d < dimension; d++) swept += pieceCentre[d + 3] * (startNormal[d] + 4 * halfNormal[d] + normal[d]);
    target[first + dimension + 1] += (sign * swept) / 6;
  };
  const enclose = (node: number, sign: number): void => {
    for (let d = 0; d < dimension; d++) {
      const shift = pieceCentre[d + 3] - (displacement ? displacement[node * dimension + d] : 0);
      volumes[node] += (sign * (pieceCentre[d] - coordinates[node * dimension + d] + shift) * normal[d]) / dimension;
    }
  };
  const third = dimension === 3 ? faceCentre : undefined;

  let [side, lastCell] = [0, -1];
  const corners: number[] = [];
  const curvedByNodes = new Map<string, number>();
  for (const edge of curvedMiddles?.keys() ?? [])
    curvedByNodes.set(dual.edges.subarray(2 * edge, 2 * edge + 2).join(), edge);
  eachCellFace(mesh, dual.orientation, (cell, nodes) => {
    if (cell !== lastCell) {
      lastCell = cell;
      const { offsets, nodes: all } = mesh.cells;
      corners.length = offsets[cell + 1] - offsets[cell];
      for (let k = 0; k < corners.length; k++) corners[k] = all[offsets[cell] + k];
      average(cellCentre, corners);
    }
    if (third) average(third, nodes);
    for (let k = 0; k < sideCount(nodes); k++) {
      const a = nodes[k];
      const b = nodes[(k + 1) % nodes.length];
      const edge = dual.sideEdges[side++];
      placeMiddle(a, b, edge);
      addPiece(edges, edge, a < b ? 1 : -1, middle, cellCentre, third);
      enclose(a, 1);
      enclose(b, -1);
    }
  });

  dual.outwardFaces.forEach((boundaryFaces, boundary) => {
    const faceOf = new Map<number, number>();
    for (let f = 0; 2 * f < dual.faces.length; f++)
      if (dual.faces[2 * f + 1] === boundary) faceOf.set(dual.faces[2 * f], f);
    for (const nodes of boundaryFaces) {
      average(faceCentre, nodes);
      for (let k = 0; k < sideCount(nodes); k++) {
        const [a, b] = [nodes[k], nodes[(k + 1) % nodes.length]];
        placeMiddle(a, b, curvedByNodes.get(a < b ? `${a},${b}` : `${b},${a}`));
        addPiece(faces, faceOf.get(a)!, 1, average(corner, [a]), middle, third);
        addPiece(faces, faceOf.get(b)!, 1, middle, average(corner, [b]), third);
      }
    }
  });
  return { edges, faces, volumes, nodes: displacement ?? new Float64Array(coordinates.length) };
}
