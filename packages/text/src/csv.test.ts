import { expect, it } from 'vitest';
import { compactCsvCell, csvLine, escapeFormula } from './index.ts';

it.each(['=1+1', '+1', '-1', '@a', '  =1', '\tx', '\rx', '\nx'])('keeps a spreadsheet from running %j', (text) => {
  expect(escapeFormula(text)).toBe(`'${text}`);
});

it('quotes every cell of a download', () => {
  expect(csvLine(['a', '=1', 'say "b"', -2, null, undefined])).toBe(`"a","'=1","say ""b""","'-2","",""\r\n`);
});

it('quotes a compact cell only where needed, and leaves numbers alone', () => {
  const cells = ['a=b', '=1', 'a;b', 'a\nb', '"', -2, true, null].map(compactCsvCell);
  expect(cells).toEqual(['a=b', "'=1", '"a;b"', '"a\nb"', '""""', '-2', 'true', '']);
});
