import { CisError } from '../errors/cis-error.ts';

/**
 * One call of `broker()`, or its result, as it travels to the sandbox broker and back.
 *
 * A request fills `control` and `send`; the room for the answer is RECEIVE-LENGTH and ERRTEXT-LENGTH in the control
 * block. A reply fills `control` (the request's, changed in place), `receive`, `errorText` and `returnValue`.
 */
export interface Frame {
  control: Buffer;
  send: Buffer;
  receive: Buffer;
  errorText: Buffer;
  returnValue: number;
}

export const MAX_FRAME_BYTES = 4 * 1024 * 1024;
const HEADER_BYTES = 20;
const EMPTY = Buffer.alloc(0);
const parts = ['control', 'send', 'receive', 'errorText'] as const;

function checkFrameSize(size: number): number {
  if (size > MAX_FRAME_BYTES)
    throw new CisError('invalid', `A call holds at most ${MAX_FRAME_BYTES} bytes, not ${size}`);
  return size;
}

/** Five big-endian 32-bit numbers (the four lengths, then the signed return value), then the four buffers. */
export function encodeFrame(frame: Partial<Frame>): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  const buffers = parts.map((part) => frame[part] ?? EMPTY);
  for (const [index, { length }] of buffers.entries()) header.writeUInt32BE(length, 4 * index);
  header.writeInt32BE(frame.returnValue ?? 0, 16);
  return Buffer.concat(
    [header, ...buffers],
    checkFrameSize(buffers.reduce((sum, { length }) => sum + length, HEADER_BYTES)),
  );
}

/** Cuts a byte stream into frames. After `push` has thrown, the stream is lost: close it. */
export class FrameReader {
  #chunks: Buffer[] = [];
  #buffered = 0;
  #needed = HEADER_BYTES;

  push(chunk: Buffer): Frame[] {
    this.#chunks.push(chunk);
    this.#buffered += chunk.length;
    if (this.#buffered < this.#needed) return [];

    const frames: Frame[] = [];
    let bytes = this.#chunks.length === 1 ? chunk : Buffer.concat(this.#chunks);
    while (true) {
      this.#needed = HEADER_BYTES;
      if (bytes.length < HEADER_BYTES) break;
      const lengths = parts.map((_, index) => bytes.readUInt32BE(4 * index));
      this.#needed = checkFrameSize(lengths.reduce((sum, length) => sum + length, HEADER_BYTES));
      if (bytes.length < this.#needed) break;

      const frame: Frame = {
        control: EMPTY,
        send: EMPTY,
        receive: EMPTY,
        errorText: EMPTY,
        returnValue: bytes.readInt32BE(16),
      };
      bytes = bytes.subarray(HEADER_BYTES);
      for (const [index, part] of parts.entries()) {
        frame[part] = bytes.subarray(0, lengths[index]);
        bytes = bytes.subarray(lengths[index]);
      }
      frames.push(frame);
    }
    this.#chunks = bytes.length > 0 ? [bytes] : [];
    this.#buffered = bytes.length;
    return frames;
  }
}
