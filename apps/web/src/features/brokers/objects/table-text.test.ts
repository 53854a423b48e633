import { expect, test } from 'vitest';
import { toCsv } from './csv.ts';
import { fieldText } from './field-text.ts';
import { relatedLinks } from './relations.ts';
import { keepOrder, sortRows } from './sort-and-filter.ts';

const field = (kind, more = {}) => ({ name: 'X', label: 'X', kind, ...more });

test.each([
  ['seconds', 0, '0 s'],
  ['seconds', 150, '2 min 30 s'],
  ['seconds', 86_400, '1 d'],
  ['bytes', 1536, '1.5 KiB'],
  ['count', '18446744073709551615', '18,446,744,073,709,551,615'],
  ['id', 1971, '1971'],
  ['time', 0, ''],
  ['code', 5, 'waiting'],
  ['code', 7, 'code 7'],
])('%s %s reads as "%s"', (kind, value, text) => {
  expect(fieldText(field(kind, { words: { 5: 'waiting' } }), value)).toBe(text);
});

test('CSV keeps figures exact, and text from becoming a formula', () => {
  const records = ['=1+1', ' @a', '-2', '\t+3', 'a,"b"'].map((X) => ({ X, Y: 1537 }));
  expect(toCsv([field('id'), field('bytes', { name: 'Y' })], records).split('\r\n')).toEqual([
    '\uFEFF"X","X (bytes)"',
    ...[`'=1+1`, `' @a`, `'-2`, `'\t+3`, 'a,""b""'].map((cell) => `"${cell}","1537"`),
    '',
  ]);
});

test('rows keep their place when values change, and new ones follow', () => {
  const rows = (values) => Object.entries(values).map(([key, X]) => [key, { X }]);
  const sorted = sortRows(rows({ a: 9, b: 10, d: 1 }), field('count'), false);
  expect(sorted).toEqual(rows({ d: 1, a: 9, b: 10 }));
  expect(keepOrder(sorted, rows({ b: 1, c: 2, a: 3 }))).toEqual(rows({ b: 10, a: 9, d: 1 }));
});

test('a server links to each of its services, and to its own conversations only', () => {
  const server = { address: 'RPC/A/X\0RPC/B/X', 'USER-ID': 'U', TOKEN: '', 'P-USER-ID': '0f' };
  expect(relatedLinks('SERVER', server).map(({ where }) => where)).toEqual([
    { address: 'RPC/A/X' },
    { address: 'RPC/B/X' },
    { 'SERVER-USER-ID': 'U', 'SERVER-P-USER-ID': '0f' },
  ]);
});
