import { expect, it } from 'vitest';
import {
  inheritedValues,
  previewServiceEdits,
  serviceMatchesFilter,
  withoutService,
  withValues,
} from './service-edits.ts';

const text = `DEFAULTS=BROKER
  SERVER-DEFAULT=9
DEFAULTS=SERVICE
  CONV-NONACT=5M
  CLASS=RPC, SERVER=A, SERVICE=CALLNAT, CONV-NONACT=1M, SERVER-LIMIT=2
  CLASS=RPC, SERVER=*, SERVICE=CALLNAT
DEFAULTS=SERVICE
  CLASS=RPC, SERVER=B, SERVICE=CALLNAT
`;
const [a, any, b] = previewServiceEdits(text, []).saved;

it('sends only what differs from the file, and nothing once it is changed back', () => {
  const edits = withValues([], a.address, a, {
    'CONV-NONACT': '1M',
    'SERVER-LIMIT': ' ',
    'CONV-LIMIT': '',
    'MAX-UOWS': '4',
  });
  expect(edits).toEqual([{ address: a.address, set: { 'SERVER-LIMIT': null, 'MAX-UOWS': '4' } }]);
  expect(previewServiceEdits(text, edits).rows[0]).toMatchObject({
    change: 'changed',
    attributes: { 'SERVER-LIMIT': { value: '9', source: 'broker' } },
  });
  expect(withValues(edits, a.address, a, { 'CONV-NONACT': '1M', 'SERVER-LIMIT': '2' })).toEqual([]);
});

it('keeps removed services in their place and added ones in their order', () => {
  let edits = withoutService([], any.address);
  for (const address of ['X/*/*', '*/*/*', 'X/*/*']) edits = withValues(edits, address, undefined, {});
  expect(previewServiceEdits(text, edits).rows.map(({ address, change }) => [address, change])).toEqual([
    [a.address, undefined],
    [any.address, 'removed'],
    [b.address, undefined],
    ['X/*/*', 'added'],
    ['*/*/*', 'added'],
  ]);
  expect(withoutService(edits, 'X/*/*')).toEqual([{ remove: any.address }, { add: '*/*/*', set: {} }]);
});

it("inherits from the service's own section, and a new service from the last", () => {
  expect(inheritedValues(text, a.address)['CONV-NONACT']).toMatchObject({ value: '5M', source: 'section', line: 4 });
  expect(inheritedValues(text, '')['CONV-NONACT']?.source).not.toBe('section');
});

it('marks the later of two definitions of one address', () => {
  const { rows } = previewServiceEdits(`${text}CLASS=RPC, SERVER=A, SERVICE=CALLNAT`, []);
  expect(rows.map(({ shadowed }) => shadowed)).toEqual([undefined, undefined, undefined, true]);
});

it('filters by every word, in address and values', () => {
  expect([a, any, b].filter((row) => serviceMatchesFilter(row, 'rpc nonact=5m'))).toEqual([any]);
});
