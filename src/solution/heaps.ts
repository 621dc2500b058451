/** HDF5 keeps text in global heaps, and loops for ever in one that has been zeroed. So they are walked first. */
import { bytesAt, withFile, type ByteFile } from '../formats/meshes/byte-file.ts';

const signature = Buffer.from('GCOL\x01\0\0\0', 'latin1');
/** Of a heap, and of each object in it. Both end in a size of 8 bytes. */
const headerBytes = 16;
const pieceBytes = 1 << 24;

function isWhole(file: ByteFile, start: number): boolean {
  const sizeIn = (header: Buffer): number =>
    header.length < headerBytes ? Infinity : Number(header.readBigUInt64LE(8));
  const end = start + sizeIn(bytesAt(file, start, headerBytes));
  if (end > file.size) return false;
  for (let at = start + headerBytes; at + headerBytes <= end;) {
    const header = bytesAt(file, at, headerBytes);
    // Object 0 is the free space, whose size counts its header.
    const length = header.readUInt16LE(0) === 0 ? sizeIn(header) : headerBytes + 8 * Math.ceil(sizeIn(header) / 8);
    at += length;
    if (length < headerBytes || at > end) return false;
  }
  return true;
}

export function checkHeaps(path: string): void {
  withFile(path, (file) => {
    for (let from = 0; from < file.size; from += pieceBytes) {
      const piece = bytesAt(file, from, pieceBytes + signature.length - 1);
      for (let at = piece.indexOf(signature); at >= 0; at = piece.indexOf(signature, at + 1))
        if (!isWhole(file, from + at)) throw new Error(`at byte ${from + at}`);
    }
  });
}
