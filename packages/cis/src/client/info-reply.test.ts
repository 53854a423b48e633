import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytes } from '../fixtures/bytes.ts';
import { infoBlock } from '../fixtures/scripted-broker.ts';
import { decodeInfoBlock } from './info-reply.ts';

test('records start behind a header of 100 bytes, or 40 at version 4', () => {
  const newer = bytes(124, { 4: [5], 8: [2], 36: [0, 0, 0, 0x60], 100: [1], 112: [2], 116: [9] });
  expect(decodeInfoBlock('WORKER', 10, newer)).toMatchObject({
    total: 5,
    recordSize: 12,
    requestTime: 1610612736,
    items: [{ 'WORKER-ID': 1 }, { 'WORKER-ID': 2, 'CALL-SUM': 9 }],
  });
  expect(decodeInfoBlock('WORKER', 4, bytes(52, { 4: [1], 8: [1], 40: [7] })).items).toMatchObject([
    { 'WORKER-ID': 7 },
  ]);
});

test('a padded record and the wide pool record are told by their size', () => {
  const ports = infoBlock(2, bytes(340, { 16: [1] }), bytes(340, { 16: [2] }));
  expect(decodeInfoBlock('TCP', 10, ports).items).toMatchObject([{ 'PORT-NUMBER': 1 }, { 'PORT-NUMBER': 2 }]);
  for (const record of [bytes(248, { 92: [6] }), bytes(320, { 116: [6] })]) {
    expect(decodeInfoBlock('POOL_USAGE', 10, infoBlock(1, record)).items).toMatchObject([{ 'HEAP-NUM-POOLS': 6 }]);
  }
});

test('a record of another size is reported with both sizes', () => {
  expect(() => decodeInfoBlock('SERVICE', 10, infoBlock(1, Buffer.alloc(496)))).toThrow(
    'SERVICE at CIS version 10: expected records of 492 bytes, measured 496',
  );
});

test('no surplus or lack of bytes is ever decoded', () => {
  const property = fc.property(
    fc.integer({ min: 1, max: 20 }),
    fc.integer({ min: -492, max: 600 }).filter(Boolean),
    (count, surplus) => {
      const block = bytes(100 + count * 492 + surplus, { 4: [count], 8: [count] });
      expect(() => decodeInfoBlock('SERVICE', 10, block)).toThrow(expect.objectContaining({ kind: 'layout' }));
    },
  );
  fc.assert(property, { seed: 2 });
});

test('a header in the other byte order is reported', () => {
  const block = bytes(112, { 4: [0, 0, 0, 1], 8: [0, 0, 0, 1] });
  expect(() => decodeInfoBlock('WORKER', 10, block)).toThrow('12 bytes for 16777216 records');
});
