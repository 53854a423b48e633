import type { Alert, AlertSeverity, Channel, Delivery } from '@exx/contract';
import { alertOf } from '../alerts/alerts.ts';
import { titleOf } from './message.ts';
import type { NotificationServices } from './services.ts';

const hears = (channel: Channel, severity: AlertSeverity | null) =>
  channel.enabled && (severity === 'critical' || severity === channel.severity);

function eventFor(channel: Channel, alert: Alert, announced: AlertSeverity | null): Delivery['event'] | null {
  const knows = hears(channel, announced);
  if (alert.resolvedAt) return knows ? 'resolved' : null;
  if (!hears(channel, alert.severity)) return null;
  return knows ? 'escalated' : 'raised';
}

/**
 * Puts into the outbox what has happened to alerts and was not announced yet. The alert records that in the same
 * transaction, so a restart neither loses nor repeats a notification.
 */
export function announce(
  { store, alerts }: Pick<NotificationServices, 'store' | 'alerts'>,
  channels: Channel[],
): Promise<void> {
  return store.transaction().execute(async (store) => {
    const rows = await store
      .selectFrom('alerts')
      .selectAll()
      .where((is) =>
        is.or([
          is('resolvedAt', 'is not', null).and('announced', 'is not', null),
          is('resolvedAt', 'is', null).and('announced', 'is', null),
          is('resolvedAt', 'is', null).and('announced', '=', 'warning').and('severity', '=', 'critical'),
        ]),
      )
      .orderBy('id')
      .execute();
    for (const row of rows) {
      const alert = row.resolvedAt ? alertOf(row) : alerts.byKey().get(row.key);
      // Only what is known to be still wrong is notified after maintenance.
      if (!alert || (!alert.resolvedAt && (alert.stale || alerts.inMaintenance(alert.subject)))) continue;
      const now = new Date().toISOString();
      const deliveries = channels.flatMap((channel) => {
        const event = eventFor(channel, alert, row.announced);
        if (!event) return [];
        const content = { event, title: titleOf(event, alert), alert: JSON.stringify(alert) };
        return {
          ...content,
          channel: channel.id,
          status: 'waiting' as const,
          attempts: 0,
          createdAt: now,
          nextAttemptAt: now,
        };
      });
      if (deliveries.length > 0) await store.insertInto('deliveries').values(deliveries).execute();
      const announced = alert.resolvedAt ? null : alert.severity;
      await store.updateTable('alerts').set({ announced }).where('id', '=', row.id).execute();
    }
  });
}
