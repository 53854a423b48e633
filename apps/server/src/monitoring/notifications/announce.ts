import type { Alert, AlertSeverity, Channel, Delivery } from '@exx/contract';
import type { Alerts } from '../alerts/alerts.ts';
import { DeliveryStore } from './delivery-store.ts';
import { titleOf } from './message.ts';

const isSubscribed = (channel: Channel, severity: AlertSeverity | null) =>
  channel.enabled && (severity === 'critical' || severity === channel.severity);

function eventFor(channel: Channel, alert: Alert, announced: AlertSeverity | null): Delivery['event'] | null {
  const wasNotified = isSubscribed(channel, announced);
  if (alert.resolvedAt) return wasNotified ? 'resolved' : null;
  if (!isSubscribed(channel, alert.severity)) return null;
  return wasNotified ? 'escalated' : 'raised';
}

/** Puts each unannounced change of an alert into the outbox, once for every channel that subscribes to it. */
export function announce(alerts: Alerts, channels: Channel[]): Promise<void> {
  return alerts.announceChanges(async (alert, announced, connection) => {
    const now = new Date().toISOString();
    const deliveries = channels.flatMap((channel) => {
      const event = eventFor(channel, alert, announced);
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
    await new DeliveryStore(connection).addAll(deliveries);
  });
}
