import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeFrame, FrameReader, MAX_FRAME_BYTES } from './frames.ts';

test('a frame is four lengths, the return value and four buffers', () => {
  const frame = encodeFrame({ control: Buffer.from([1, 2]), errorText: Buffer.from('A'), returnValue: -1 });
  expect(frame.toString('hex')).toBe('00000002000000000000000000000001ffffffff010241');
});

test('frames arrive whole however the stream is cut', () => {
  const part = fc.uint8Array({ maxLength: 40 }).map((content) => Buffer.from(content));
  const frame = fc.record({ control: part, send: part, receive: part, errorText: part, returnValue: fc.integer() });
  const property = fc.property(fc.array(frame), fc.integer({ min: 1, max: 300 }), (frames, step) => {
    const stream = Buffer.concat(frames.map(encodeFrame));
    const reader = new FrameReader();
    const read = [];
    for (let at = 0; at < stream.length; at += step) read.push(...reader.push(stream.subarray(at, at + step)));
    expect(read).toEqual(frames);
  });
  fc.assert(property, { seed: 1 });
});

test('an oversized frame is refused by both ends, from its header alone', () => {
  expect(() => encodeFrame({ send: Buffer.alloc(MAX_FRAME_BYTES) })).toThrow('at most');
  expect(() => new FrameReader().push(Buffer.from('HTTP/1.1 400 Bad Request'))).toThrow('at most');
});
