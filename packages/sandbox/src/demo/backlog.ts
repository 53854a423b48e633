import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { sendUnits, type UnitOptions } from '../clients/units-and-conversations.ts';
import { AciConnection, OK } from '../shared/aci-connection.ts';

const RETRY_MS = 1000;
const invoices = { address: 'RPC/INVOICES/CALLNAT', userId: 'WEBSHOP', serverUserId: 'BILLING', program: 'INVOICE' };
const letters = { address: 'RPC/LETTERS/CALLNAT', userId: 'AGENCY', serverUserId: 'PRINTING', program: 'SENDMAIL' };

const batches: Omit<UnitOptions, 'brokerId'>[] = [
  { ...invoices, count: 5, status: 'PROCESSED' },
  { ...invoices, count: 3, status: 'CANCELLED' },
  { ...invoices, count: 12 },
  { ...letters, count: 4, status: 'POSTPONED' },
];

/** Gives each run of the broker one fixed set of units of work, for services whose servers are away. */
export async function keepBacklog(brokerId: string, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    const connection = new AciConnection({ brokerId, userId: 'DEMO' });
    if ((await connection.call('KERNELVERS')).code === OK) {
      // Errors are ignored, because an edited attribute file may refuse the units.
      for (const batch of batches) await sendUnits({ ...batch, brokerId }).catch(() => {});
      if (!connection.closed.aborted) await once(connection.closed, 'abort', { signal }).catch(() => {});
    }
    connection.close();
    await sleep(RETRY_MS, undefined, { signal }).catch(() => {});
  }
}
