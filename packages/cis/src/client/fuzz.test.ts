import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sizeOf } from '../codec/codec.ts';
import { CisError } from '../errors/cis-error.ts';
import { objectTypes } from '../layouts/cis-codes.ts';
import { cisReplyError, decodeInfoBlock, headerCode, replyStructure } from './info-reply.ts';

const settings = { seed: 6, numRuns: 3000 };
const type = fc.constantFrom(...Object.keys(objectTypes));
const version = fc.integer({ min: 1, max: 12 });
const noise = fc.uint8Array({ minLength: 1, maxLength: 200, size: 'max' });

/** Resolves to null after a clear error. */
function tried(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof CisError && error.message) return null;
    throw error;
  }
}

test('any bytes give a result or a clear error', () => {
  const property = fc.property(type, version, noise, fc.nat(1500), (type, version, noise, length) => {
    const block = Buffer.alloc(length, noise);
    tried(() => decodeInfoBlock(type, version, block));
    tried(() => headerCode(block));
    const error = tried(() => cisReplyError(block, version, type, 'information'));
    expect(error?.message ?? '').not.toMatch(/undefined|NaN/);
  });
  fc.assert(property, settings);
});

test('noise behind a fitting header gives as many records as it announces', () => {
  let decoded = 0;
  const property = fc.property(type, version, noise, fc.nat(3), (type, version, noise, count) => {
    const size = tried(() => sizeOf('HD_CIS', version) + count * sizeOf(replyStructure(type, version), version));
    if (size === null) return;
    const block = Buffer.alloc(size, noise);
    for (const at of [4, 8]) block.writeUInt32LE(count, at);
    const items = tried(() => decodeInfoBlock(type, version, block).items);
    if (!items) return;
    decoded += count;
    expect(items).toHaveLength(count);
    expect(items.flatMap(Object.values).filter((value) => value === undefined || Number.isNaN(value))).toEqual([]);
  });
  fc.assert(property, settings);
  expect(decoded).toBeGreaterThan(1000);
});
