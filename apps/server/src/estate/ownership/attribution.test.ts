import { expect, test } from 'vitest';
import { isBusy } from '../brokers/server-record.ts';
import { attributeServers } from './attribution.ts';
import { hostMatchOf, hostNames } from './hosts.ts';

const server = (SEQNO, user, more = {}) => ({ SEQNO, 'USER-ID': user, ...more });
const claim = (user, more = {}) => ({
  guesses: user && ((one) => one['USER-ID'] === user),
  minServers: 1,
  maxWorkers: null,
  ...more,
});
const numbers = ({ servers }) => servers.map(({ SEQNO }) => SEQNO);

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
  ['app1', 'APP1.example.org', '', 'here'],
  ['app1.example.org', 'app1', '', 'here'],
  ['app1.test.example.org', 'app1.prod.example.org', '', 'elsewhere'],
  ['app1', 'app10', '', 'elsewhere'],
  ['192.0.2.1', '', '192.0.2.10', 'elsewhere'],
  ['app1', '', '', 'unnamed'],
  ['app1', 'localhost', '127.0.0.1', 'elsewhere'],
  ['app1', 'hub', '::ffff:127.0.0.1', 'elsewhere'],
  ['hub', 'localhost', '::1', 'here'],
])('for the host %s, with its broker on hub, a server of %j at %j is %s', (host, name, address, place) => {
  const hosts = hostNames([host, 'localhost', '127.0.0.1', '::1']);
  expect(hostMatchOf({ 'HOST-NAME': name, 'IP-ADDRESS': address }, hosts, ['hub'])).toBe(place);
});

test('proof comes before a guess, and a claim without identity gets the rest', () => {
  const servers = [server(1, 'A'), server(2, 'A'), server(3, 'C')];
  const shares = attributeServers(
    [claim('A'), claim('A', { proves: ({ SEQNO }) => SEQNO === 2 }), claim(null)],
    servers,
  );
  expect(shares.map((share) => [numbers(share), share.proven, share.shared])).toEqual([
    [[1], false, false],
    [[2], true, false],
    [[3], false, false],
  ]);
});

test('replicas with one identity share their figures, and too few servers put both in question', () => {
  const two = [claim('A'), claim('A')];
  expect(attributeServers(two, [server(1, 'A'), server(2, 'A')])).toMatchObject(
    Array(2).fill({ shared: true, mayBeMissing: false }),
  );
  expect(attributeServers(two, [server(1, 'A')])).toMatchObject(Array(2).fill({ shared: true, mayBeMissing: true }));
});

test('more workers or attach servers than a file allows betray a replica that the console does not know', () => {
  const attach = { 'ATTACH-MGR': 1 };
  expect(attributeServers([claim('A', { maxWorkers: 1 })], [server(1, 'A'), server(2, 'A')])).toMatchObject([
    { overfull: true, shared: true },
  ]);
  expect(
    attributeServers([claim('A', { maxWorkers: 9 })], [server(1, 'A', attach), server(2, 'A', attach)]),
  ).toMatchObject([{ overfull: true }]);
});
