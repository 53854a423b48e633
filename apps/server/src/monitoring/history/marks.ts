import type { HistoryMark, HistorySubject, InstanceRef, Revision } from '@exx/contract';
import { isVisible, type VisibleInstallations } from '../../access/auth/visible-installations.ts';
import type { Snapshot } from '../../estate/brokers/snapshot.ts';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { HistoryServices } from './services.ts';

const MAX_MARKS = 200;
const MAX_REPLICAS = 50;

const SOURCES: Record<Revision['source'], string> = {
  adopted: 'Configuration adopted',
  created: 'Configuration created',
  saved: 'Configuration saved',
  restored: 'Configuration restored',
  'rolled-back': 'Configuration rolled back',
  outside: 'Configuration changed outside the console',
};
const OUTCOMES = { RUNNING: ' (running)', DONE: '', ERROR: ' (failed)' };

type Span = { from: number; to: number };

/** The instances whose changes bear on a subject. */
function instancesOf({ inventory, monitor }: HistoryServices, subject: HistorySubject): InstanceState[] {
  if (subject.type === 'instance') return [inventory.get(subject)];
  if (subject.type === 'service') return monitor.replicas(subject.broker, subject.address);
  return inventory
    .all()
    .filter((instance) => instance.controlMode === 'broker' && monitor.live(instance).view.broker === subject.broker);
}

async function ownMarks(
  { history, alerts }: HistoryServices,
  subject: HistorySubject,
  span: Span,
): Promise<HistoryMark[]> {
  const instance = subject.type === 'instance' ? { installation: subject.installation, id: subject.id } : null;
  return [
    ...(await history.listMarksBetween(subject, span.from, span.to)).map((mark) => ({ ...mark, instance })),
    ...(await alerts.between(subject, span.from, span.to)).map(({ since, severity, text, resolvedAt }) => ({
      at: since,
      kind: 'alert' as const,
      text: `${severity === 'critical' ? 'Critical' : 'Warning'}${resolvedAt ? ', resolved' : ''}: ${text}`,
      instance,
    })),
  ];
}

async function instanceMarks(services: HistoryServices, instance: InstanceRef, span: Span): Promise<HistoryMark[]> {
  const revisions = await services.revisions.stored.listBetween(instance, span, MAX_MARKS + 1);
  const jobs = await services.jobs.listBetween(instance, span.from, span.to, MAX_MARKS + 1);
  return [
    ...revisions.map(({ number, source, author, at, comment }): HistoryMark => {
      const text = `${SOURCES[source]}${author ? ` by ${author}` : ''}${comment ? `: ${comment}` : ''}`;
      return { at, kind: 'config', text, instance, revision: number };
    }),
    ...jobs.map(({ id, action, user, status, startedAt }): HistoryMark => {
      const text = `${action.charAt(0).toUpperCase()}${action.slice(1)} by ${user}${OUTCOMES[status]}`;
      return { at: startedAt, kind: 'restart', text, instance, job: id };
    }),
    ...(await ownMarks(services, { type: 'instance', ...instance }, span)),
  ];
}

/** Newest first. An alert that was open at the span's start is among them. */
export async function marksOf(
  services: HistoryServices,
  subject: HistorySubject,
  span: Span,
  visible: VisibleInstallations,
) {
  const instances = instancesOf(services, subject).filter(({ ref }) => isVisible(visible, ref.installation));
  const marks = subject.type === 'instance' ? [] : await ownMarks(services, subject, span);
  for (const instance of instances.slice(0, MAX_REPLICAS))
    marks.push(...(await instanceMarks(services, instance.ref, span)));
  if (subject.type === 'instance') {
    // An outage or a queue is an alert of the broker or the service, and explains this chart too.
    const { broker, address } = services.monitor.live(services.inventory.get(subject)).view;
    if (broker) marks.push(...(await ownMarks(services, { type: 'broker', broker }, span)));
    if (broker && address) marks.push(...(await ownMarks(services, { type: 'service', broker, address }, span)));
  }
  marks.sort((a, b) => b.at.localeCompare(a.at));
  return { items: marks.slice(0, MAX_MARKS), more: marks.length > MAX_MARKS || instances.length > MAX_REPLICAS };
}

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
