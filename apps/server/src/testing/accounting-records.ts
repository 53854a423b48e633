import { type AccountingKey, accountingColumns } from '@exx/cis';

export type SeededRecord = Partial<Record<AccountingKey, string | number>> & { start: number; end: number };

const clock = (time: number) => new Date(time).toISOString().replace(/\D/g, '').slice(0, 14);

/** For tests and the benchmark: the same conversations for the same arguments, spread over `days` from 1 March 2026, UTC. */
export function* seededRecords(count: number, days = 1, users = 5): Generator<SeededRecord> {
  let seed = 1;
  const below = (limit: number) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % limit;
  };
  for (let index = 0; index < count; index++) {
    const end = Date.UTC(2026, 2, 1) + Math.floor((index * days * 86_400) / count) * 1000;
    const start = end - below(below(10) ? 20 : 9000) * 1000;
    const endTime = clock(end);
    yield {
      start,
      end,
      writeTime: endTime,
      brokerId: 'ETB001',
      brokerVersion: '10.8.0.00',
      platform: 'Linux x86_64',
      brokerStartTime: '20260201000000',
      recordType: 'C',
      clientUserId: below(50) ? `USER${below(users)}` : 'MÜLLER',
      clientPhysicalId: 'app01.example.com-0000012345-0000067890',
      serverPhysicalId: 'rpc01.example.com-0000012345-0000067890',
      clientRequests: 1 + below(9),
      clientSentBytes: below(100_000),
      clientReceivedBytes: below(100_000),
      clientCompletionCode: [740_074, 30_005][below(20)] ?? 0,
      serverCompletionCode: below(30) ? 30_005 : 30_067,
      conversationId: `C${String(index).padStart(15, '0')}`,
      serverClass: 'RPC',
      serverName: `SRV${below(4)}`,
      serviceName: 'CALLNAT',
      startTime: clock(start),
      endTime,
      cpuMicroseconds: below(50_000),
      clientRpcLibrary: 'ORDERS',
      clientRpcProgram: `PGM${below(6)}`,
    };
  }
}

export const valuesOf = (record: SeededRecord, version = 5) =>
  accountingColumns(version).map(({ key }) => String(record[key] ?? ''));
