/** Gmsh's MSH files of versions 2.2 and 4.1, as text or binary. */
import { shapes } from '../../mesh/shapes.ts';
import { endOf, refuse, type ByteFile } from './byte-file.ts';
import type { Draft } from './draft.ts';
import type { ElementType } from './element-types.ts';
import { gmshTypes } from './gmsh-elements.ts';
import { GmshModel, type Tags } from './gmsh-model.ts';
import { copyAgain } from './limits.ts';
import { Scanner } from './scanner.ts';

const saveAgain = 'Save it again with `gmsh FILE -save -format msh41 -o NEW.msh`';

class GmshReader {
  private readonly model: GmshModel;
  private version = 0;
  private isBinary = false;
  private sizeBytes = 8;
  /** The physical groups of each entity, by dimension and tag. */
  private readonly entities = new Map<string, number[]>();
  private readonly nodeTags = new Float64Array(1000);

  constructor(private readonly scanner: Scanner) {
    this.model = new GmshModel(scanner.fail);
  }

  read(): Draft {
    const { scanner } = this;
    while (scanner.skipSpace() >= 0) {
      if (scanner.peek() !== '$'.charCodeAt(0)) scanner.unexpected('a section such as $Nodes');
      const name = scanner.word().slice(1);
      scanner.skipLine();
      const end = `$End${name}`;
      if (!this.readSection(name)) {
        if (!scanner.skipPast(end)) scanner.cutOff(end);
      } else if (scanner.word() !== end)
        scanner.fail(`$${name} does not end where its count says. Mend the count, or ${copyAgain}`);
    }
    return this.model.toDraft();
  }

  private readSection(name: string): boolean {
    if (name === 'MeshFormat') this.readFormat();
    else if (name === 'PhysicalNames') this.readNames();
    else if (!['Entities', 'PartitionedEntities', 'Nodes', 'ParametricNodes', 'Elements'].includes(name)) return false;
    else if (this.version === 0) this.scanner.fail(`there is no $MeshFormat before $${name}. ${saveAgain}`);
    else if (name === 'ParametricNodes') this.scanner.fail(`version 2 with $${name} is not read. ${saveAgain}`);
    else if (name.endsWith('Entities')) this.readEntities(name !== 'Entities');
    else if (name === 'Nodes') this.readNodes();
    else if (this.version === 2) this.readListedElements();
    else this.readElementBlocks();
    return true;
  }

  private readFormat(): void {
    const { scanner } = this;
    const version = scanner.number('the version');
    if (Math.floor(version) !== 2 && version !== 4.1)
      scanner.fail(`version ${version} of the Gmsh format is not read, but 2.2 and 4.1 are. ${saveAgain}`);
    this.version = Math.floor(version);
    this.isBinary = scanner.integer('0 for text or 1 for binary') === 1;
    this.sizeBytes = scanner.integer('the data size');
    if (!this.isBinary) return;
    if (this.sizeBytes !== 4 && this.sizeBytes !== 8) scanner.fail(`the data size must be 4 or 8. ${saveAgain}`);
    scanner.skipLine();
    const one = scanner.binaryInteger(4, 'the mark of the byte order');
    if (one !== 1 && one !== 1 << 24)
      scanner.fail(`the mark of the byte order is not 1. The file is damaged: ${copyAgain}`);
    scanner.littleEndian = one === 1;
  }

  private readNames(): void {
    const { scanner } = this;
    for (let left = scanner.promised(scanner.integer('a count of names'), 'groups', 4); left > 0; left--) {
      const key = `${scanner.integer('the dimension of a group')} ${scanner.integer('the tag of a group')}`;
      this.model.names.set(key, scanner.restOfLine().replace(/^"(.*)"$/, '$1'));
    }
  }

  private integer(what: string): number {
    return this.isBinary ? this.scanner.binaryInteger(4, what) : this.scanner.integer(what);
  }

  /** Counts, and tags of nodes and elements, are wider in version 4. */
  private size(what: string): number {
    if (!this.isBinary) return this.scanner.integer(what);
    return this.scanner.binaryInteger(this.version === 2 ? 4 : this.sizeBytes, what);
  }

  private real(what: string): number {
    if (!this.isBinary) return this.scanner.number(what);
    return this.scanner.binaryReal(this.version === 2 ? this.sizeBytes : 8, what);
  }

  private tagList(): number[] {
    const length = this.scanner.promised(this.size('a count of tags'), 'groups', 2);
    return Array.from({ length }, () => this.integer('a tag'));
  }

  private readEntities(arePartitioned: boolean): void {
    if (arePartitioned) {
      this.size('the count of partitions');
      for (let left = 2 * this.size('the count of ghosts'); left > 0; left--) this.integer('a ghost entity');
    }
    const counts = [0, 1, 2, 3].map(() => this.size('a count of entities'));
    counts.forEach((count, dimension) => {
      for (let left = count; left > 0; left--) {
        const tag = this.integer('an entity');
        let parentDimension = dimension;
        if (arePartitioned) {
          parentDimension = this.integer('the dimension of its parent');
          this.integer('its parent');
          this.tagList();
        }
        for (let k = dimension === 0 ? 3 : 6; k > 0; k--) this.real('the box of an entity');
        const physicals = this.tagList().map(Math.abs);
        this.entities.set(`${dimension} ${tag}`, parentDimension === dimension ? physicals : []);
        if (dimension > 0) this.tagList();
      }
    });
  }

  /** Version 2 writes it as text even in a binary file. */
  private readCount(what: 'nodes' | 'cells'): { blocks: number; count: number } {
    const { scanner } = this;
    if (this.version === 2) {
      const count = scanner.promised(scanner.integer(`the count of ${what}`), what, 8);
      if (this.isBinary) scanner.skipLine();
      return { blocks: 0, count };
    }
    const [blocks, count] = [0, 1, 2, 3].map(() => this.size(`the count of ${what}`));
    return { blocks, count: scanner.promised(count, what, what === 'nodes' ? 8 : 4) };
  }

  private readNodes(): void {
    const { blocks, count } = this.readCount('nodes');
    const [tags, coordinates] = [new Float64Array(count), new Float64Array(3 * count)];
    const readPosition = (node: number, parameters: number): void => {
      for (let d = 0; d < 3; d++) coordinates[3 * node + d] = this.real('a coordinate');
      for (let k = 0; k < parameters; k++) this.real('a parametric coordinate');
    };
    let done = 0;
    for (; this.version === 2 && done < count; done++) {
      tags[done] = this.size('a node');
      readPosition(done, 0);
    }
    for (let block = 0; block < blocks; block++) {
      const [dimension, , isParametric] = [0, 1, 2].map(() => this.integer('a block of nodes'));
      const end = done + this.size('the count of nodes in a block');
      if (end > count || end < done) this.miscounted('nodes', count);
      for (let node = done; node < end; node++) tags[node] = this.size('the tag of a node');
      for (; done < end; done++) readPosition(done, isParametric ? dimension : 0);
    }
    if (done !== count) this.miscounted('nodes', count);
    this.model.setNodes(tags, coordinates);
  }

  private miscounted(what: string, count: number): never {
    return this.scanner.fail(`the blocks do not hold the ${count} ${what} that are promised. Export the mesh again`);
  }

  private readType(): ElementType {
    const number = this.integer('the type of an element');
    const type =
      gmshTypes.get(number) ??
      this.scanner.fail(`elements of type ${number} are not read. Mesh with ordinary shapes, of first or second order`);
    if (type.shape && type.nodeCount > shapes[type.shape].nodes) this.model.isHighOrder = true;
    return type;
  }

  private readElement({ shape, nodeCount }: ElementType, tags: Tags): void {
    for (let k = 0; k < nodeCount; k++) this.nodeTags[k] = this.size('a node of an element');
    if (shape) this.model.add(shape, this.nodeTags, tags);
  }

  /** Version 2. In binary, a run of elements shares one type and one count of tags. */
  private readListedElements(): void {
    const { count } = this.readCount('cells');
    let tags: Tags = { entity: 0, physicals: [] };
    for (let done = 0; done < count;) {
      if (!this.isBinary) this.integer('an element');
      const type = this.readType();
      const run = this.isBinary ? this.integer('a count of elements') : 1;
      const tagCount = this.integer('a count of tags');
      if (run < 1 || (done += run) > count) this.miscounted('elements', count);
      for (let e = 0; e < run; e++) {
        if (this.isBinary) this.integer('an element');
        const physical = tagCount > 0 ? Math.abs(this.integer('a tag')) : 0;
        const entity = tagCount > 1 ? this.integer('a tag') : 0;
        for (let k = 2; k < tagCount; k++) this.integer('a tag');
        if (entity !== tags.entity || physical !== (tags.physicals[0] ?? 0))
          tags = { entity, physicals: physical ? [physical] : [] };
        this.readElement(type, tags);
      }
    }
  }

  private readElementBlocks(): void {
    const { blocks, count } = this.readCount('cells');
    let done = 0;
    for (let block = 0; block < blocks; block++) {
      const [dimension, entity] = [0, 1].map(() => this.integer('a block of elements'));
      const tags = { entity, physicals: this.entities.get(`${dimension} ${entity}`) ?? [] };
      const type = this.readType();
      const end = done + this.size('the count of elements in a block');
      if (end > count || end < done) this.miscounted('elements', count);
      for (; done < end; done++) {
        this.size('an element');
        this.readElement(type, tags);
      }
    }
    if (done !== count) this.miscounted('elements', count);
  }
}

export function readGmsh(file: ByteFile): Draft {
  if (!/\$End\w+$/i.test(endOf(file)))
    refuse(`${file.path}: byte ${file.size}`, `the file ends inside a section. It is cut off: ${copyAgain}`);
  return new GmshReader(new Scanner(file)).read();
}
