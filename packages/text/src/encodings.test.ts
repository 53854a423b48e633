import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { codePages } from './code-pages.ts';
import { decode, encode, encodingNamed } from './index.ts';

const allBytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
const undefinedIn1252 = [0x81, 0x8d, 0x8f, 0x90, 0x9d];

describe.each(Object.keys(codePages))('%s', (page) => {
  const defined = allBytes.filter((byte) => page !== 'windows-1252' || !undefinedIn1252.includes(byte));
  const iconv = spawnSync('iconv', ['-f', page.toUpperCase(), '-t', 'UTF-8'], { input: defined, encoding: 'utf8' });

  it.runIf(iconv.status === 0)('agrees with iconv', () => expect(decode(defined, page)).toBe(iconv.stdout));
  it('writes every byte back', () => expect(encode(decode(allBytes, page), page)).toEqual(allBytes));
});

it('knows the usual names of encodings', () => {
  expect(['UTF8', 'latin1', 'Cp1252', '037', 'IBM-1047', 'koi8'].map(encodingNamed)).toEqual([
    'utf-8',
    'iso-8859-1',
    'windows-1252',
    'ibm037',
    'ibm1047',
    undefined,
  ]);
});
