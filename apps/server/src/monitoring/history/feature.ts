import type { HistorySubject, InstanceRef } from '@exx/contract';
import { type VisibleInstallations, visibleInstallationsOf } from '../../access/auth/visible-installations.ts';
import { invalid } from '../../platform/errors/refusal.ts';
import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import { markBrokerChanges, marksOf } from './marks.ts';
import type { HistoryServices } from './services.ts';

const DEFAULT_SPAN_MS = 3_600_000;
const MAX_SPAN_DAYS = 400;

type TimeRangeQuery = { from?: string; to?: string };

function spanOf(query: TimeRangeQuery) {
  const to = query.to ? Date.parse(query.to) : Date.now();
  const from = query.from ? Date.parse(query.from) : to - DEFAULT_SPAN_MS;
  if (from >= to) throw invalid({ from: 'It must be before "to", which is now by default.' });
  if (to - from > MAX_SPAN_DAYS * 86_400_000) throw invalid({ from: `Ask for ${MAX_SPAN_DAYS} days at most.` });
  return { from, to };
}

export const historyFeature: Feature<HistoryServices> = (services) => {
  const { history, inventory, brokers, monitor } = services;
  markBrokerChanges(services);

  const instance = (ref: InstanceRef): HistorySubject => ({ type: 'instance', ...inventory.get(ref).ref });
  function brokerOrService(name: string, address?: string): HistorySubject {
    const broker = brokers.get(name).row.name;
    return address ? { type: 'service', broker, address } : { type: 'broker', broker };
  }
  const figures = (subject: HistorySubject, query: TimeRangeQuery & { points: number }) =>
    history.query(subject, { ...spanOf(query), points: query.points });
  async function marks(subject: HistorySubject, query: TimeRangeQuery, visible: VisibleInstallations) {
    const { items, more } = await marksOf(services, subject, spanOf(query), visible);
    return { ...list(items), more };
  }

  return {
    start: () => history.start(),
    stop: () => history.stop(),
    routes: {
      'GET /instances/:installation/:id/samples': ({ params }) => ({
        ...list(history.samples(monitor.watch(inventory.get(params)).view)),
        now: Date.now(),
      }),
      'GET /instances/:installation/:id/history': ({ params, query }) => figures(instance(params), query),
      'GET /instances/:installation/:id/history/marks': ({ params, query, caller }) =>
        marks(instance(params), query, visibleInstallationsOf(caller)),
      'GET /brokers/:broker/history': ({ params, query }) =>
        figures(brokerOrService(params.broker, query.address), query),
      'GET /brokers/:broker/history/marks': ({ params, query, caller }) =>
        marks(brokerOrService(params.broker, query.address), query, visibleInstallationsOf(caller)),
    },
  };
};
