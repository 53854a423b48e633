import type { CisRecord } from '@exx/cis';
import { isInternalService, type LabelStyle } from '@exx/contract';
import type { Poller } from '../../estate/brokers/poller.ts';
import { type Labelled, labels, type Metric, renderMetrics } from './exposition.ts';

const SERVICE_FIELDS = [
  ['active_servers', 'SERVER-ACT', 'Servers registered for the service'],
  ['occupied_servers', 'NUM-SERV-OCC', 'Times that a request found all servers occupied'],
  ['service_requests', 'REQ-SUM', 'Requests to the service so far'],
  ['conv_active', 'CONV-ACT', 'Active conversations'],
  ['conv_pending', 'NUM-PEND', 'Conversations waiting for a server'],
  ['conv_pending_high', 'PEND-HIGH', 'Most conversations that have waited at once'],
  ['uows_active', 'LTOTALUOWS', 'Active units of work'],
] as const;

const SERVICE_METRICS = SERVICE_FIELDS.map(
  ([name, field, help]): Metric<CisRecord> => [`sag_etb_${name}`, `${help} (${field}).`, (record) => record[field]],
);

const UP = 'Whether the console has a current reading of the broker.';

// biome-ignore format: one metric a line
const NODE_METRICS: Metric<Poller>[] = [
  ['sag_etb_node_stats_up', UP, ({ current }) => current !== null],
  ['sag_etb_node_workers_active', "The broker's own worker tasks (NUM-WORKER-ACT).", ({ current }) => current?.broker['NUM-WORKER-ACT']],
  ['sag_etb_node_servers_active', 'Servers active at the broker (SERVER-ACT).', ({ current }) => current?.broker['SERVER-ACT']],
];

// biome-ignore format: one metric a line
const CONSOLE_METRICS: Metric<Poller>[] = [
  ['exxc_broker_up', UP, ({ current }) => current !== null],
  ['exxc_broker_poll_age_seconds', 'Time since the last good reading began.', ({ snapshot }) => snapshot && (Date.now() - snapshot.at) / 1000],
  ['exxc_broker_poll_duration_seconds', 'How long the current reading took.', ({ current }) => current && current.listMs / 1000],
];

/** Prometheus drops samples whose labels repeat, so subjects that would share a label keep their unique one. */
function withUniqueLabels<Subject>(
  subjects: Subject[],
  wanted: (one: Subject) => string,
  unique: (one: Subject) => string,
) {
  const uses = new Map<string, number>();
  for (const subject of subjects) {
    for (const label of new Set([wanted(subject), unique(subject)])) uses.set(label, (uses.get(label) ?? 0) + 1);
  }
  return subjects.map((one) => [uses.get(wanted(one)) === 1 ? wanted(one) : unique(one), one] as const);
}

function servicesOf(broker: string, { current }: Poller, style: LabelStyle): Labelled<CisRecord> {
  return withUniqueLabels(
    [...(current?.services ?? [])].filter(([address]) => !isInternalService(address)),
    ([address]) => (style.service === 'server' ? (address.split('/')[1] ?? address) : address),
    ([address]) => address,
  ).map(([service, [, record]]) => [labels({ broker, service }), record]);
}

export function brokerMetrics(pollers: Poller[], style: LabelStyle): string {
  const nodes = withUniqueLabels(
    pollers,
    ({ row }) => (style.broker === 'id' ? row.brokerId : row.name),
    ({ row }) => row.name,
  );
  const byLabel: Labelled<Poller> = nodes.map(([broker, poller]) => [labels({ broker }), poller]);
  const byName: Labelled<Poller> = pollers.map((poller) => [labels({ broker: poller.row.name }), poller]);
  const services = nodes.flatMap(([broker, poller]) => servicesOf(broker, poller, style));
  return (
    renderMetrics(NODE_METRICS, byLabel) +
    renderMetrics(SERVICE_METRICS, services) +
    renderMetrics(CONSOLE_METRICS, byName)
  );
}
