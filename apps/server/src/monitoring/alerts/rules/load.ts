import type { Instance, ResourceUsage } from '@exx/contract';
import { compareToThresholds, type Level } from './condition.ts';
import {
  brokerTarget,
  instanceTarget,
  isStale,
  isStaleOrRecovering,
  type Rule,
  readableBrokers,
  serviceTarget,
} from './rule.ts';

const NEAR = 0.9;
/** Queues are short and jumpy. */
const QUEUE_NEAR = 0.5;

const LABELS: Record<string, string> = {
  busyWorkers: 'Busy workers',
  activeWorkers: 'Active workers',
  clients: 'Clients',
  servers: 'Servers',
  services: 'Services',
  conversations: 'Conversations',
  shortBuffers: 'Short buffers',
  longBuffers: 'Long buffers',
  storage: 'Bytes of storage',
};

type Gauge = [name: string, used: number, of: number, warning: number, critical: number];

/** One finding for all of a subject's gauges, or none. Thresholds are shares. */
function worstOf(gauges: Gauge[], lead: string) {
  const compared = gauges
    .map(([name, used, of, warning, critical]) => ({
      name,
      used,
      of,
      ...compareToThresholds(used / of, warning, critical, NEAR),
    }))
    .filter(({ near }) => near > 0);
  if (compared.length === 0) return null;
  const worst = (field: 'level' | 'near') => Math.max(...compared.map((gauge) => gauge[field])) as Level;
  const figures = compared.map(({ name, used, of }) => `${LABELS[name]}: ${used} of ${of}.`);
  return { level: worst('level'), near: worst('near'), text: [lead, ...figures].join(' ') };
}

function kpiGauges({ kpis, margins, brokerKpis, brokerMargins }: Instance): Gauge[] {
  const values: Record<string, number | null> = brokerKpis ?? kpis;
  return Object.entries(brokerMargins ?? margins).map(([name, { max, marginal, critical }]) => [
    name,
    values[name] ?? 0,
    max,
    marginal,
    critical,
  ]);
}

/** Spares the many calm servers the making of gauges. */
const isBelowMargins = ({ kpis, margins, brokerKpis }: Instance) =>
  !brokerKpis &&
  (['activeWorkers', 'busyWorkers'] as const).every((name) => {
    const { max, marginal, critical } = margins[name];
    return compareToThresholds((kpis[name] ?? 0) / max, marginal, critical, NEAR).near === 0;
  });

export const kpiMargin: Rule = {
  label: 'KPI margin',
  help: "A KPI of an RPC server or managed broker has reached its marginal or critical value. Set those in the instance's configuration.",
  defaults: { enabled: true, holdSeconds: 10, clearSeconds: 15 },
  *find({ monitor, brokers }) {
    for (const view of monitor.views()) {
      const found = view.alert && !isBelowMargins(view) && worstOf(kpiGauges(view), 'KPI margin reached.');
      if (found) yield { ...instanceTarget(view), ...found, readAt: brokers.find(view.broker ?? '')?.current?.at ?? 0 };
    }
  },
  lacksData(context, target) {
    const exists = target.subject.type === 'instance' && context.inventory.find(target.subject);
    return Boolean(exists) && isStale(context, target);
  },
};

export const pending: Rule = {
  label: 'Pending conversations',
  help: 'Conversations wait for a server of a service.',
  unit: 'conversations',
  defaults: { enabled: true, holdSeconds: 10, clearSeconds: 15, warning: 3, critical: 50 },
  *find(context, { warning = 0, critical = 0 }) {
    for (const [broker, { at }] of readableBrokers(context)) {
      for (const { address, pending, servers } of context.traffic.of(broker)?.services ?? []) {
        // Without servers it is down, or a deferred service whose units are meant to wait.
        const reading = compareToThresholds(servers === 0 ? 0 : pending, warning, critical, QUEUE_NEAR);
        if (!reading.near) continue;
        const text = `${pending} ${pending === 1 ? 'conversation is' : 'conversations are'} waiting for a free server.`;
        yield { ...serviceTarget(broker, address), ...reading, readAt: at, text };
      }
    }
  },
  lacksData: isStaleOrRecovering,
};

export const brokerResource: Rule = {
  label: 'Broker resource near its limit',
  help: "Clients, servers, services, conversations, buffers or storage of a broker, or a service's conversations.",
  unit: '% of the limit',
  defaults: { enabled: true, holdSeconds: 30, clearSeconds: 30, warning: 80, critical: 95 },
  *find(context, { warning = 0, critical = 0 }) {
    const worstUsage = (usages: [string, ResourceUsage | undefined][]) =>
      worstOf(
        usages.flatMap(([name, usage]): Gauge[] =>
          usage?.limit && !usage.grows ? [[name, usage.used, usage.limit, warning / 100, critical / 100]] : [],
        ),
        'Near the limit.',
      );
    for (const [broker, { at: readAt }] of readableBrokers(context)) {
      const load = context.traffic.of(broker);
      const found = worstUsage(Object.entries(load?.broker.usage ?? {}));
      if (found) yield { ...brokerTarget(broker), ...found, readAt };
      for (const { address, usage } of load?.services ?? []) {
        const own = usage.conversations.limit && worstUsage([['conversations', usage.conversations]]);
        if (own) yield { ...serviceTarget(broker, address), ...own, readAt };
      }
    }
  },
};
