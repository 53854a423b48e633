import { type ConfigValues, marginValues } from '@exx/config';
import type { BrokerMargins } from '@exx/contract';
import { staleSinceOf } from '../../brokers/broker-view.ts';
import type { InstanceState } from '../../instances/instance-state.ts';
import type { Observation } from '../../ownership/observer.ts';
import { alertLevel } from './alert-level.ts';

const KPIS = ['clients', 'servers', 'conversations'] as const;

function marginsOf(stored: ConfigValues): BrokerMargins {
  const values = marginValues(stored, 'Broker');
  const margin = (number: number) => {
    const read = (part: string) => Number(values[`entirex.generic.kpi.${number}.${part}`]);
    return { max: read('max'), marginal: read('marginal'), critical: read('critical') };
  };
  return { clients: margin(1), servers: margin(2), conversations: margin(3) };
}

export function brokerFigures({ row, run }: InstanceState, { poller, identity }: Observation) {
  const brokerMargins = marginsOf(JSON.parse(row.margins));
  // A reading from before this run started describes the previous broker process.
  const snapshot = poller?.snapshot;
  const known =
    run && snapshot && identity !== 'foreign' && snapshot.at >= (run.startedAt ? Date.parse(run.startedAt) : 0);
  const figures = known && {
    clients: Number(snapshot.broker['CLIENT-ACT']),
    servers: Number(snapshot.broker['SERVER-ACT']),
    // The BROKER record has only the peak number of conversations, so the current one is summed over the services.
    conversations: [...snapshot.services.values()].reduce((sum, service) => sum + Number(service['CONV-ACT']), 0),
  };
  return {
    kpis: { activeWorkers: null, busyWorkers: null },
    pending: null,
    staleSince: figures && poller ? staleSinceOf(poller) : null,
    brokerKpis: figures || { clients: null, servers: null, conversations: null },
    brokerMargins,
    workerMaximum: null,
    alert: figures && poller?.current ? alertLevel(KPIS.map((kpi) => [figures[kpi], brokerMargins[kpi]])) : null,
  };
}
