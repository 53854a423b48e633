import type { Snapshot } from '../../estate/brokers/snapshot.ts';
import type { HistoryServices } from './services.ts';

/** Marks a broker's restarts and trace changes from its readings, so that those made elsewhere are seen too. */
export function markBrokerChanges({ brokers, history }: HistoryServices): void {
  const last = new Map<string, Snapshot['broker']>();
  brokers.on('changed', (broker) => {
    const [before, after] = [last.get(broker), brokers.find(broker)?.snapshot?.broker];
    if (!after) return void last.delete(broker);
    last.set(broker, after);
    if (!before) return;
    const subject = { type: 'broker', broker } as const;
    if (Number(after.RUNTIME) < Number(before.RUNTIME)) {
      void history.mark(subject, 'restart', 'The broker started anew', Date.now() - Number(after.RUNTIME) * 1000);
    } else if (after['TRACE-LEVEL'] !== before['TRACE-LEVEL']) {
      void history.mark(subject, 'trace', `The broker's trace level changed to ${after['TRACE-LEVEL']}`);
    }
  });
}
