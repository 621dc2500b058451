/** From the rows' meshes to passages that fit their blade counts and each other. */
import { withPlace } from '../errors.ts';
import { nodesWithRole, type Passage } from '../flow/passage.ts';
import type { OpenRole, Role } from '../flow/problem.ts';
import { buildDual } from '../mesh/dual.ts';
import { nodeCount, nodePosition } from '../mesh/mesh.ts';
import { findPeriodicPairs, snapImages } from '../mesh/periodic-pairs.ts';
import { stationOf, type Station } from '../mesh/periodicity.ts';
import { combination, minus, norm } from '../physics/vector.ts';
import type { CaseDocument } from './document.ts';
import type { RowMesh } from './row-meshes.ts';
import type { RowSettings, Settings } from './schema.ts';

/** Planes may be uneven or apart by this fraction of a pitch, as in files with six or seven digits. */
const planeTolerance = 2e-4;

function short(value: number): number {
  return Number(value.toPrecision(6));
}

function stationsOf(passage: Passage, nodes: readonly number[]): Station[] {
  return nodes.map((node) => stationOf(passage.periodicity, nodePosition(passage.dual.mesh, node)));
}

interface Extent {
  middle: number;
  spread: number;
  tolerance: number;
}

function meridionalExtent(passage: Passage, nodes: readonly number[]): Extent {
  const stations = stationsOf(passage, nodes);
  const [low, high] = [Math.min, Math.max].map((pick) =>
    stations.map((station) => station.meridional).reduce((a, b) => pick(a, b)),
  );
  return {
    middle: (low + high) / 2,
    spread: high - low,
    tolerance: planeTolerance * passage.periodicity!.pitch * stations[0].scale,
  };
}

/** The x or radius of a boundary that lies at one value of it and spans the pitch. */
function planeOf(passage: Passage, role: OpenRole): number | undefined {
  const nodes = nodesWithRole(passage, role);
  if (!passage.periodicity || nodes.length === 0) return undefined;
  const faces = passage.dual.outwardFaces.filter((_, boundary) => passage.roles[boundary] === role).flat();
  const closes = new Set(nodes.map((node) => passage.master[node])).size === faces.length;
  const { middle, spread, tolerance } = meridionalExtent(passage, nodes);
  return closes && spread <= tolerance ? middle : undefined;
}

function checkPitch(document: CaseDocument, r: number, row: RowSettings, { periodicity }: Passage): void {
  const kind = periodicity?.kind;
  if (row.rpm && kind !== 'annular')
    document.fail(
      ['rows', r, 'rpm'],
      kind
        ? 'the mesh is a linear cascade, which slides. Give `speed` in m/s instead.'
        : 'the mesh has no periodic faces to find an axis from. Map them, or remove `rpm`.',
    );
  if (row.speed && kind !== 'linear')
    document.fail(
      ['rows', r, 'speed'],
      kind
        ? 'the mesh is an annular row, which turns. Give `rpm` instead.'
        : 'the mesh has no periodic faces, so it is no cascade. Map them, or remove `speed`.',
    );
  if (!periodicity && (row.blades ?? 1) !== 1)
    document.fail(
      ['rows', r, 'blades'],
      'the mesh has no periodic faces to stand for the other blades. Map them, or remove `blades`.',
    );
  if (periodicity?.kind !== 'annular' || row.blades === undefined) return;
  const count = Math.round((2 * Math.PI) / periodicity.pitch);
  if (count !== row.blades)
    document.fail(
      ['rows', r, 'blades'],
      `${row.blades} blades have a pitch of ${short(360 / row.blades)} degrees, but the periodic faces of the mesh are ${short(360 / count)} degrees apart. Set blades to ${count}, or mesh one passage of this row.`,
    );
}

function checkNeighbours(
  document: CaseDocument,
  r: number,
  rows: readonly RowSettings[],
  passages: readonly Passage[],
): void {
  const [before, after] = [passages[r - 1].periodicity!, passages[r].periodicity!];
  if (
    before.kind !== after.kind ||
    norm(minus(before.centre, after.centre)) >
      planeTolerance * (passages[r].planes.upstream ?? 0) * Number(after.kind === 'annular')
  )
    document.fail(
      ['rows', r],
      'this row and the one before do not meet: they do not turn about one axis, nor both slide along y. Mesh them in one frame.',
    );
  const lengths = [r - 1, r].map((i) => (rows[i].blades ?? NaN) * passages[i].periodicity!.pitch);
  if (Math.abs(lengths[0] / lengths[1] - 1) > planeTolerance)
    document.fail(
      ['rows', r, 'blades'],
      `${rows[r].blades} blades of this mesh's pitch span ${short(lengths[1])} m, but those of the row before span ${short(lengths[0])} m. Mend the counts, or remove them.`,
    );
}

/** Tells each row's upstream plane from its downstream one, and checks that neighbours meet. */
function joinRows(
  document: CaseDocument,
  rows: readonly RowSettings[],
  meshes: readonly RowMesh[],
  passages: Passage[],
): void {
  passages.forEach((passage, r) => {
    const at = ['rows', r, rows[r].mesh ? 'boundaries' : 'section'];
    const interfaces = [...meshes[r].kinds.keys()].filter((boundary) => meshes[r].kinds[boundary] === 'interface');
    if (passages.length === 1) {
      if (interfaces.length)
        document.fail(at, 'an `interface` joins two rows, but the case has only one. Map it to inlet or outlet.');
      return;
    }
    if (!passage.periodicity)
      document.fail(at, 'a row of a stage needs periodic faces. Map its two sides to `periodic`.');
    const wanted = passages[r - 1]?.planes.downstream;
    const gapOf = (boundary: number): number =>
      Math.abs(meridionalExtent(passage, passage.dual.outwardFaces[boundary].flat()).middle - wanted!);
    const nearest = Math.min(...interfaces.map(gapOf));
    for (const boundary of interfaces) {
      const { tolerance } = meridionalExtent(passage, passage.dual.outwardFaces[boundary].flat());
      passage.roles[boundary] =
        r === passages.length - 1 || (r > 0 && gapOf(boundary) <= nearest + tolerance) ? 'upstream' : 'downstream';
    }
    const coordinate = passage.periodicity.kind === 'annular' ? 'radius' : 'x';
    for (const role of [
      ...(r > 0 ? (['upstream'] as const) : []),
      ...(r < passages.length - 1 ? (['downstream'] as const) : []),
    ]) {
      if (!passage.roles.includes(role))
        document.fail(at, `the rows do not meet: no boundary faces the row ${role}. Map one to \`interface\`.`);
      passage.planes[role] =
        planeOf(passage, role) ??
        document.fail(
          at,
          `the rows do not meet: the interface to the row ${role} must span the pitch at one ${coordinate}. Check the mapping, or remake the mesh.`,
        );
    }
    if (r === 0) return;
    checkNeighbours(document, r, rows, passages);
    if (nearest > meridionalExtent(passage, nodesWithRole(passage, 'upstream')).tolerance)
      document.fail(
        at,
        `the rows do not meet: this interface lies at ${coordinate} = ${short(passage.planes.upstream!)} m, and that of the row before at ${short(wanted!)} m. Move one, and list the rows in the order of the flow.`,
      );
    passage.planes.upstream = wanted;
  });
}

/** Puts the nodes of planes and of the seam exactly in place, so that what should cancel does. */
function snapped(passage: Passage): Passage {
  const { periodicity, master, dual } = passage;
  if (!periodicity) return passage;
  const coordinates = dual.mesh.coordinates.slice();
  for (const [role, value] of Object.entries(passage.planes))
    for (const node of nodesWithRole(passage, role as Role)) {
      const position = nodePosition(dual.mesh, node);
      const { meridional, across } = stationOf(periodicity, position);
      coordinates.set(combination([1, value - meridional], [position, across]), node * dual.mesh.dimension);
    }
  return { ...passage, dual: { ...dual, mesh: snapImages({ ...dual.mesh, coordinates }, { periodicity, master }) } };
}

export function buildPassages(
  document: CaseDocument,
  { rows, model }: Settings,
  meshes: readonly RowMesh[],
): Passage[] {
  const passages = meshes.map(({ mesh, kinds, place }, r) => {
    const dual = withPlace(place, () => buildDual(mesh));
    const periodic = [...kinds.keys()].filter((boundary) => kinds[boundary] === 'periodic');
    const pairs = periodic.length ? withPlace(place, () => findPeriodicPairs(dual, periodic)) : undefined;
    const passage: Passage = {
      dual,
      periodicity: pairs?.periodicity,
      master: pairs?.master ?? Int32Array.from({ length: nodeCount(mesh) }, (_, node) => node),
      roles: kinds.map((kind) =>
        kind === 'blade' || kind === 'symmetry' ? 'wall' : kind === 'interface' ? 'downstream' : kind,
      ),
      planes: {},
      walls: [],
      viscous: model !== 'euler',
    };
    checkPitch(document, r, rows[r], passage);
    for (const role of ['inlet', 'outlet'] as const) {
      const plane = planeOf(passage, role);
      if (plane !== undefined) passage.planes[role] = plane;
    }
    return passage;
  });
  joinRows(document, rows, meshes, passages);
  return passages.map(snapped);
}
