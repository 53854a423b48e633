import type { CisRecord } from '@exx/cis';
import type { BrokerCallers } from '@exx/contract';
import type { Poller } from '../../estate/brokers/poller.ts';
import { addressOf } from '../../estate/brokers/service-map.ts';
import type { Objects } from '../../estate/objects/objects.ts';
import { messageOf } from '../../platform/errors/refusal.ts';
import { isCalledAs, type Program } from './programs.ts';

const MAX_LISTED = 200;
/** One broker that hangs must not hide the callers at the others. */
const READ_TIMEOUT_MS = 3000;

const text = (record: CisRecord, field: string) => String(record[field] ?? '');

function recordsCalling<Item>(
  program: Program,
  records: CisRecord[],
  prefix: string,
  itemOf: (record: CisRecord) => Item,
) {
  const matching = records.filter((record) => {
    const parts = ['LIBRARY', 'PROGRAM'].map((part) => text(record, `${prefix}RPC-${part}-NAME`));
    return parts[1] && isCalledAs(program, parts.filter(Boolean).join('.'));
  });
  return { items: matching.slice(0, MAX_LISTED).map(itemOf), total: matching.length };
}

export async function callersAt(poller: Poller, objects: Objects, program: Program): Promise<BrokerCallers> {
  const broker = poller.row.name;
  const none = { items: [], total: 0 };
  const failedResult = (error: string) => ({ broker, readAt: null, error, clients: none, conversations: none });
  // A broker that is down is left to its poller, which backs off.
  if (poller.error && !poller.undecodable) return failedResult(poller.error.message);
  let timer: NodeJS.Timeout | undefined;
  try {
    const readings = await Promise.race([
      Promise.all([objects.read(broker, 'CLIENT'), objects.read(broker, 'CONVERSATION')]),
      new Promise<null>((resolve) => {
        timer = setTimeout(resolve, READ_TIMEOUT_MS, null);
      }),
    ]);
    if (!readings) return failedResult('The broker has not answered yet.');
    const [clients, conversations] = readings;
    if (clients.items.some((client) => !('RPC-PROGRAM-NAME' in client))) {
      return failedResult('This broker does not report program names: that needs CIS version 6.');
    }
    return {
      broker,
      readAt: new Date(Math.min(clients.at, conversations.at)).toISOString(),
      error: null,
      clients: recordsCalling(program, clients.items, '', (client) => ({
        userId: text(client, 'USER-ID'),
        seqno: text(client, 'SEQNO'),
        hostName: text(client, 'HOST-NAME'),
        application: text(client, 'APPLICATION-NAME'),
      })),
      conversations: recordsCalling(program, conversations.items, 'CLIENT-', (conversation) => ({
        id: text(conversation, 'CONV-ID'),
        userId: text(conversation, 'CLIENT-USER-ID'),
        address: addressOf(conversation),
        server: text(conversation, 'SERVER-USER-ID'),
      })),
    };
  } catch (error) {
    return failedResult(messageOf(error));
  } finally {
    clearTimeout(timer);
  }
}
