import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineSplitter, MAX_LINE_BYTES } from './log-lines.ts';

function split(blocks) {
  const splitter = new LineSplitter(0, { encoding: 'utf-8', unit: 1, record: 0 });
  return { lines: blocks.flatMap((block) => splitter.push(block)), end: splitter.end, rest: splitter.flush() };
}

const plain = ['text', 'é€😀', '\n', '\n', '\r\n', '\t', ' '].map((text) => Buffer.from(text));
const odd = ['\r', '\0', '\x1b[31m', '\uFEFF', '\x85', '€'.repeat(MAX_LINE_BYTES / 2)].map((text) => Buffer.from(text));
const piece = fc.oneof(
  { weight: 12, arbitrary: fc.constantFrom(...plain) },
  { weight: 1, arbitrary: fc.constantFrom(...odd, Buffer.from([0xe9])) },
);

test('lines that are read in one go are those that are read one by one', () => {
  const property = fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), fc.nat(80), (pieces, cut) => {
    const whole = Buffer.concat(pieces);
    expect(split([whole.subarray(0, cut), whole.subarray(cut)])).toEqual(split(pieces));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
