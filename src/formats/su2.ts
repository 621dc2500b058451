/** SU2's native text meshes, with one zone or several. */
import { InputError } from '../errors.ts';
import { elementNodes, nodeCount, nodePosition, type Boundary, type Elements, type Mesh } from '../mesh/mesh.ts';
import { shapes } from '../mesh/shapes.ts';
import { withoutHalo } from './su2-halo.ts';

class Lines {
  private readonly lines: string[];
  private at = 0;

  constructor(
    text: string,
    private readonly path: string,
  ) {
    this.lines = text.split('\n');
  }

  get remaining(): number {
    return this.lines.length - this.at;
  }

  /** The next line with anything but a comment on it. */
  next(): string | undefined {
    while (this.at < this.lines.length) {
      const line = this.lines[this.at++].split('%', 1)[0].trim();
      if (line) return line;
    }
    return undefined;
  }

  numbers(what: string): number[] {
    const line = this.next();
    if (line === undefined) this.fail(`the file ends where ${what} should be. It is cut off: copy or export it again`);
    const numbers = line.split(/\s+/).map(Number);
    if (!numbers.every(Number.isFinite))
      this.fail(`expected ${what} but found "${line.slice(0, 60)}". Check the count above it`);
    return numbers;
  }

  count(text: string): number {
    const count = Number(text.split(/\s+/)[0]);
    if (!text || !Number.isInteger(count) || count < 0)
      this.fail(`"${text.slice(0, 60)}" is not a count. Write a whole number`);
    if (count > this.remaining)
      this.fail(
        `${count} entries are promised, but only ${this.remaining} lines follow. The file is cut off: copy or export it again`,
      );
    return count;
  }

  fail(message: string): never {
    throw new InputError(`${this.path}:${this.at}: ${message}.`);
  }
}

function readElements(lines: Lines, count: number, dimension: number): Elements {
  const elements = { shapes: new Uint8Array(count), offsets: new Int32Array(count + 1) };
  const nodes: number[] = [];
  for (let e = 0; e < count; e++) {
    const numbers = lines.numbers('an element');
    const shape = shapes[numbers[0]];
    if (shape?.dimension !== dimension)
      lines.fail(`${numbers[0]} is not the type of a ${dimension}D element. Check NDIME and the count above`);
    if (numbers.length <= shape.nodes) lines.fail(`a ${shape.name} needs ${shape.nodes} nodes. Complete the line`);
    for (let k = 1; k <= shape.nodes; k++) {
      if (!Number.isInteger(numbers[k]) || numbers[k] < 0 || numbers[k] >= 2 ** 31)
        lines.fail(`${numbers[k]} is not a node number. Nodes count from 0`);
      nodes.push(numbers[k]);
    }
    elements.shapes[e] = numbers[0];
    elements.offsets[e + 1] = nodes.length;
  }
  return { ...elements, nodes: Int32Array.from(nodes) };
}

function readPoints(lines: Lines, count: number, dimension: number): Float64Array {
  const coordinates = new Float64Array(count * dimension);
  for (let node = 0; node < count; node++) {
    const numbers = lines.numbers('a point');
    if (numbers.length < dimension) lines.fail(`a point needs ${dimension} coordinates. Complete the line`);
    for (let d = 0; d < dimension; d++) coordinates[node * dimension + d] = numbers[d];
  }
  return coordinates;
}

type Zone = Partial<Mesh> & { boundaries: Boundary[]; hasHalo?: boolean };

function completeZone(zone: Zone, place: string): Mesh {
  const { dimension, coordinates, cells, boundaries } = zone;
  if (!dimension || !coordinates?.length || !cells?.shapes.length || !boundaries?.length) {
    const missing = !coordinates?.length
      ? 'points (NPOIN)'
      : !cells?.shapes.length
        ? 'cells (NELEM)'
        : 'boundaries (NMARK)';
    throw new InputError(`${place}: the mesh has no ${missing}. Copy or export it again.`);
  }
  const mesh = { dimension, coordinates, cells, boundaries };
  for (const elements of [cells, ...boundaries.map((boundary) => boundary.faces)]) {
    const beyond = elements.nodes.find((node) => node >= nodeCount(mesh));
    if (beyond !== undefined)
      throw new InputError(
        `${place}: an element uses node ${beyond}, but there are only ${nodeCount(mesh)} points. Nodes count from 0.`,
      );
  }
  return zone.hasHalo ? withoutHalo(mesh) : mesh;
}

export function parseSu2(text: string, path: string): Mesh[] {
  const lines: Lines = new Lines(text, path);
  const zones: Zone[] = [];
  let marker: string | undefined;
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    const [, keyword, value] = /^(\w+)\s*=\s*(.*)$/.exec(line) ?? [];
    if (keyword === 'NDIME') {
      if (!/^[23]$/.test(value)) lines.fail(`NDIME is "${value}". It must be 2 or 3`);
      zones.push({ dimension: Number(value), boundaries: [] });
      continue;
    }
    const zone = zones.at(-1);
    if (keyword === 'NZONE' || keyword === 'IZONE') continue;
    if (!zone)
      lines.fail('this is not an SU2 mesh, which starts with NDIME= or NZONE=. Export the mesh in that format');
    const dimension = zone.dimension!;
    if (keyword === 'NELEM') zone.cells = readElements(lines, lines.count(value), dimension);
    else if (keyword === 'NPOIN') zone.coordinates = readPoints(lines, lines.count(value), dimension);
    else if (keyword === 'MARKER_TAG') marker = value;
    else if (keyword === 'MARKER_ELEMS') {
      if (marker === undefined) lines.fail('this boundary has no name. Put a MARKER_TAG= line above it');
      if (marker === 'SEND_RECEIVE') {
        // A line that names the partner, then the list of nodes.
        for (let skipped = lines.count(value); skipped >= 0; skipped--) lines.next();
        zone.hasHalo = true;
        continue;
      }
      if (zone.boundaries.some(({ name }) => name === marker))
        lines.fail(`two boundaries are named "${marker}". Rename one`);
      zone.boundaries.push({ name: marker, faces: readElements(lines, lines.count(value), dimension - 1) });
      marker = undefined;
    } else if (!keyword && !(zone.cells && zone.coordinates && zone.boundaries.length))
      lines.fail(`expected a keyword but found "${line.slice(0, 60)}". Check the count above it`);
    // What follows the boundaries, such as deformation boxes, is not part of the mesh.
  }
  if (zones.length === 0) throw new InputError(`${path}: the file holds no mesh. Copy or export it again.`);
  return zones.map((zone, z) => completeZone(zone, zones.length > 1 ? `${path}, zone ${z + 1}` : path));
}

export function formatSu2(mesh: Mesh): string {
  const listed = (elements: Elements): string[] =>
    Array.from(elements.shapes, (shape, e) => `${shape} ${elementNodes(elements, e).join(' ')}`);
  return [
    `NDIME= ${mesh.dimension}`,
    `NELEM= ${mesh.cells.shapes.length}`,
    listed(mesh.cells),
    `NPOIN= ${nodeCount(mesh)}`,
    Array.from({ length: nodeCount(mesh) }, (_, node) => nodePosition(mesh, node).join(' ')),
    `NMARK= ${mesh.boundaries.length}`,
    mesh.boundaries.map(({ name, faces }) => [
      `MARKER_TAG= ${name}`,
      `MARKER_ELEMS= ${faces.shapes.length}`,
      listed(faces),
    ]),
    '',
  ]
    .flat(3)
    .join('\n');
}
