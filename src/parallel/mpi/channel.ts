/** Plain data between rank 0 and the others, while their solver threads are silent. */
import { deserialize, serialize } from 'node:v8';
import { isLarge, mapArrays, sharedArray, type NumberArray } from '../arrays.ts';
import type { Mpi } from './library.ts';

const dataTag = 2;
const pieceBytes = 1 << 22;

/** Moves one message that lies in MPI's buffer. */
type Move = (message: Uint8Array) => void;

function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

export class Channel {
  constructor(private readonly mpi: Mpi) {}

  send(rank: number, value: unknown): void {
    this.putValue(value, (message) => {
      this.mpi.startSending(message, rank, dataTag);
      this.mpi.wait();
    });
  }

  receive<T>(rank: number): T {
    return this.takeValue((message) => {
      this.mpi.startReceiving(message, rank, dataTag);
      this.mpi.wait();
    });
  }

  /** On rank 0. Large arrays go one by one, as a mesh may outgrow any single buffer. */
  broadcast(value: unknown): void {
    const move: Move = (message) => this.mpi.broadcast(message);
    const arrays: NumberArray[] = [];
    const outline = mapArrays(value, (array) => {
      arrays.push(array);
      return isLarge(array) ? array.slice(0, 0) : array;
    });
    this.putValue([outline, arrays.map((array) => array.length)], move);
    for (const array of arrays.filter(isLarge)) this.put(array, move);
  }

  /** On the others. The large arrays arrive in memory that their solver threads share. */
  receiveBroadcast<T>(): T {
    const move: Move = (message) => this.mpi.broadcast(message);
    const [outline, lengths] = this.takeValue<[T, number[]]>(move);
    let next = 0;
    return mapArrays(outline, (array) => {
      const length = lengths[next++];
      return length === array.length ? array.slice() : this.take(sharedArray(array, length), move);
    });
  }

  private putValue(value: unknown, move: Move): void {
    const bytes = serialize(value);
    this.put(Float64Array.of(bytes.length), move);
    this.put(bytes, move);
  }

  private takeValue<T>(move: Move): T {
    const [length] = this.take(new Float64Array(1), move);
    return deserialize(this.take(Buffer.alloc(length), move));
  }

  private put(array: ArrayBufferView, move: Move): void {
    for (const [piece, message] of this.piecesOf(array)) {
      message.set(piece);
      move(message);
    }
  }

  private take<T extends ArrayBufferView>(array: T, move: Move): T {
    for (const [piece, message] of this.piecesOf(array)) {
      move(message);
      piece.set(message);
    }
    return array;
  }

  private *piecesOf(array: ArrayBufferView): Generator<[piece: Uint8Array, message: Uint8Array]> {
    for (let offset = 0; offset < array.byteLength; offset += pieceBytes) {
      const piece = bytesOf(array).subarray(offset, offset + pieceBytes);
      yield [piece, new Uint8Array(this.mpi.buffer(piece.length), 0, piece.length)];
    }
  }
}
