import { encode } from '@exx/text';
import { expect, it } from 'vitest';
import { checkConfig, editConfig, readConfig } from '../index.ts';

it.each([
  ['utf-8', 'userid=Jörg\n'],
  ['utf-8', '\ufeffuserid=Jörg\r\n'],
  ['utf-8', 'userid=Jörg\x85class=A\x85'],
  ['utf-16le', '\ufeffuserid=Jörg'],
  ['utf-16le', 'userid=Jörg'],
  ['utf-16be', 'userid=Jörg\r'],
  ['iso-8859-1', 'userid=Jörg\x85class=A\x85'],
  ['windows-1252', '* 5 € …\nuserid=Jörg\n'],
  ['ibm037', 'userid=Jörg'],
])('detects %s in %j', (encoding, text) => {
  expect(readConfig(encode(text, encoding), { format: 'cfg' })).toMatchObject({
    encoding,
    values: { userid: 'Jörg' },
    syntaxProblems: [],
  });
});

it('reports an EBCDIC code page as ambiguous only where it matters, and until one is chosen', () => {
  const read = (text, encoding) => readConfig(encode(text, 'ibm273'), { format: 'cfg', encoding });
  expect(checkConfig(read('* Büro\nuserid=A\n'))).toEqual([]);
  expect(checkConfig(read('class=A\nuserid=JÖRG\n'))).toMatchObject([{ line: 2, code: 'ambiguous-encoding' }]);
  expect(checkConfig(read('userid=JÖRG\n', 'ibm273'))).toEqual([]);
  expect(() => editConfig(read('userid=A\n'), { userid: 'Ö' })).toThrow(/"Ö".*ibm273/);
  expect(editConfig(read('userid=A\n', 'ibm273'), { userid: 'Ö' })).toEqual(encode('userid=Ö\n', 'ibm273'));
});

it('refuses a character that the encoding lacks by name, unless it is part of a secret', () => {
  const document = readConfig(encode('userid=Jörg\n', 'iso-8859-1'), { format: 'cfg' });
  expect(() => editConfig(document, { userid: '5€' })).toThrow('Line 1, userid: "€" (U+20AC)');
  expect(() => editConfig(document, { password: '5€' })).toThrow('password: a character');
});

it('refuses what is too large, binary or not in the chosen encoding', () => {
  expect(() => readConfig(new Uint8Array(5_000_001), { format: 'cfg' })).toThrow('5 MB');
  expect(() => readConfig(new Uint8Array(64), { format: 'cfg' })).toThrow('not text');
  expect(() => readConfig(Uint8Array.of(0xfc), { format: 'cfg', encoding: 'utf-8' })).toThrow('not valid utf-8');
});
