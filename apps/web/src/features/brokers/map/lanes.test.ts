import type { MapService } from '@exx/contract';
import { expect, test } from 'vitest';
import { applyOrder, extendOrder } from './lanes.ts';

const service = (address: string, status = 'ONLINE') =>
  ({ address, trouble: null, rpcServers: [{ status }] }) as MapService;

test('starts worst first, then keeps each lane in its place', () => {
  const first = extendOrder([], [service('A'), service('B', 'FAILED')]);
  expect(first).toEqual(['B', 'A']);
  const later = [service('C', 'FAILED'), service('A', 'FAILED'), service('B')];
  expect(applyOrder(extendOrder(first, later), later).map(({ address }) => address)).toEqual(['B', 'A', 'C']);
});
