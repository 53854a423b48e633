import { expect, test } from 'vitest';
import { isBusy, serverKey } from '../brokers/server-record.ts';
import { attribute, matches } from './attribution.ts';

const server = (SEQNO, user, host, more = {}) => ({ SEQNO, 'USER-ID': user, 'HOST-NAME': host, ...more });
const claim = (userId, hosts, more = {}) => ({ userId, hosts, earlierServers: [], workerMaximum: null, ...more });
const divide = (claims, servers) =>
  attribute(claims, servers).map(({ servers, shared, exclusive }) => [servers.map((s) => s.SEQNO), shared, exclusive]);

test.each([
  [5, 'NEW', false],
  [5, 'ANY', false],
  [5, 'OLD', true],
  [5, '0000000000000042', true],
  [0, 'NEW', true],
])('status %i waiting for %s is busy: %s', (STATUS, type, busy) => {
  expect(isBusy({ STATUS, 'WAIT-CONV-TYPE': type })).toBe(busy);
});

test.each([
  ['app1', 'APP1.example.org', true],
  ['app1.example.org', 'app1', true],
  ['app1.test.example.org', 'app1.prod.example.org', false],
  ['app1', 'app10', false],
  ['192.0.2.1', '192.0.2.10', false],
  ['app1', '', true],
])('host %s matches %s: %s', (host, seen, expected) => {
  expect(matches(claim(null, [host]), server(1, 'U', seen))).toBe(expected);
});

test('replicas are told apart by user and host, and a claim without identity gets the rest', () => {
  const servers = [server(1, 'A', 'one'), server(2, 'a', 'two'), server(3, 'B', 'one'), server(4, 'C', 'three')];
  expect(divide([claim('A', ['one']), claim('A', ['two']), claim('B', ['one']), claim(null, null)], servers)).toEqual(
    [1, 2, 3, 4].map((seqno) => [[seqno], false, true]),
  );
});

test('replicas with one identity share their figures and may not be commanded', () => {
  const shared = [[1], true, false];
  expect(divide([claim('A', ['one']), claim('A', ['one'])], [server(1, 'A', 'one')])).toEqual([shared, shared]);
});

test('a replica that the console does not know is noticed', () => {
  const servers = [server(1, 'A', 'one'), server(2, 'A', 'one')];
  expect(divide([claim('A', ['one'], { workerMaximum: 1 })], servers)).toEqual([[[1, 2], true, false]]);
  expect(divide([claim('A', ['one'], { earlierServers: [serverKey(servers[0])] })], servers)).toEqual([
    [[2], false, false],
  ]);
});
