import { type CisClient, CisError, type ObjectType } from '@exx/cis';
import type { BrokerTrace } from '@exx/contract';
import type { Poller } from '../../estate/brokers/poller.ts';
import type { BrokerTraceRow } from './broker-trace-store.ts';

const reportedBy: Record<BrokerTrace['object'], ObjectType[]> = {
  BROKER: ['BROKER'],
  PSF: ['PSFCTREE', 'PSFADA', 'PSFDIV'],
  SECURITY: ['SECURITY'],
  TRANSPORT: [],
};

async function levelOf(client: CisClient, object: BrokerTrace['object']): Promise<number | undefined> {
  for (const type of reportedBy[object]) {
    try {
      const level = (await client.info(type)).items[0]?.['TRACE-LEVEL'];
      if (level !== undefined) return Number(level);
    } catch (error) {
      // A broker has at most one kind of store, so errors for the other kinds are expected.
      if (!(error instanceof CisError && ['refused', 'unsupported', 'layout'].includes(error.kind))) throw error;
    }
  }
  return undefined;
}

/** The level is absent where the broker does not report it. */
export const readTrace = (poller: Poller, object: BrokerTrace['object']) =>
  poller.use(async (client) => {
    const { items, requestTime = Math.floor(Date.now() / 1000) } = await client.info('BROKER');
    const brokerStart = requestTime - Number(items[0]?.RUNTIME);
    return { brokerId: poller.row.brokerId, brokerStart, level: await levelOf(client, object) };
  });

type TraceReading = Awaited<ReturnType<typeof readTrace>>;

/** `brokerStart` is the difference of two rounded times, which a busy broker samples at different moments. */
const SAME_START_SECONDS = 5;

/** False after a restart of the broker, or when somebody else has set another level. */
export const isTraceStillActive = (row: BrokerTraceRow, { brokerId, brokerStart, level }: TraceReading) =>
  row.brokerId === brokerId &&
  Math.abs(row.brokerStart - brokerStart) <= SAME_START_SECONDS &&
  (level === undefined || level === row.level);
