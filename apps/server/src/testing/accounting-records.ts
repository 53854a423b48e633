import { type AccountingKey, accountingColumns } from '@exx/cis';

export type SeededRecord = Partial<Record<AccountingKey, string | number>> & { start: number; end: number };

const timestampOf = (time: number) => new Date(time).toISOString().replace(/\D/g, '').slice(0, 14);

/**
 * Generates conversations for tests and the benchmark, spread over `days` from 1 March 2026, UTC. The same arguments
 * give the same records.
 */
export function* seededRecords(count: number, days = 1, users = 5): Generator<SeededRecord> {
  let seed = 1;
  const randomBelow = (limit: number) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % limit;
  };
  for (let index = 0; index < count; index++) {
    const end = Date.UTC(2026, 2, 1) + Math.floor((index * days * 86_400) / count) * 1000;
    const start = end - randomBelow(randomBelow(10) ? 20 : 9000) * 1000;
    const endTime = timestampOf(end);
    yield {
      start,
      end,
      writeTime: endTime,
      brokerId: 'ETB001',
      brokerVersion: '10.8.0.00',
      platform: 'Linux x86_64',
      brokerStartTime: '20260201000000',
      recordType: 'C',
      clientUserId: randomBelow(50) ? `USER${randomBelow(users)}` : 'MÜLLER',
      clientPhysicalId: 'app01.example.com-0000012345-0000067890',
      serverPhysicalId: 'rpc01.example.com-0000012345-0000067890',
      clientRequests: 1 + randomBelow(9),
      clientSentBytes: randomBelow(100_000),
      clientReceivedBytes: randomBelow(100_000),
      clientCompletionCode: [740_074, 30_005][randomBelow(20)] ?? 0,
      serverCompletionCode: randomBelow(30) ? 30_005 : 30_067,
      conversationId: `C${String(index).padStart(15, '0')}`,
      serverClass: 'RPC',
      serverName: `SRV${randomBelow(4)}`,
      serviceName: 'CALLNAT',
      startTime: timestampOf(start),
      endTime,
      cpuMicroseconds: randomBelow(50_000),
      clientRpcLibrary: 'ORDERS',
      clientRpcProgram: `PGM${randomBelow(6)}`,
    };
  }
}

export const valuesOf = (record: SeededRecord, version = 5) =>
  accountingColumns(version).map(({ key }) => String(record[key] ?? ''));
