import { expect, test } from 'vitest';
import { RecentClients } from './recent-clients.ts';

const call = { 'SERVER-CLASS': 'RPC', 'SERVER-NAME': 'A', SERVICE: 'B', 'CLIENT-USER-ID': 'WEB' };

test('keeps a client for two minutes after its last conversation', () => {
  const clients = new RecentClients();
  clients.record(0, [call, call, { ...call, 'SERVER-CLASS': 'SAG' }]);
  expect([...clients.byAddress()]).toEqual([['RPC/A/B', [{ user: 'WEB', conversations: 2 }]]]);
  clients.record(120_000, []);
  expect(clients.byAddress().get('RPC/A/B')).toEqual([{ user: 'WEB', conversations: 0 }]);
  clients.record(120_001, []);
  expect(clients.byAddress().size).toBe(0);
});
