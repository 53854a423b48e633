import type { HistorySubject, InstanceRef } from '@exx/contract';
import { type Sight, sightOf } from '../../access/auth/sight.ts';
import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import { invalid } from '../../platform/errors/refusal.ts';
import { markBrokerChanges } from './broker-marks.ts';
import { marksOf } from './marks.ts';

const DEFAULT_SPAN_MS = 3_600_000;
const MAX_SPAN_DAYS = 400;

type Times = { from?: string; to?: string };

function spanOf(query: Times) {
  const to = query.to ? Date.parse(query.to) : Date.now();
  const from = query.from ? Date.parse(query.from) : to - DEFAULT_SPAN_MS;
  if (from >= to) throw invalid({ from: 'It must be before "to", which is now by default.' });
  if (to - from > MAX_SPAN_DAYS * 86_400_000) throw invalid({ from: `Ask for ${MAX_SPAN_DAYS} days at most.` });
  return { from, to };
}

export const history: Feature = async (services) => {
  const { history, inventory, brokers } = services;
  await history.start();
  markBrokerChanges(services);

  const instance = (ref: InstanceRef): HistorySubject => ({ type: 'instance', ...inventory.get(ref).ref });
  function brokerOrService(name: string, address?: string): HistorySubject {
    const broker = brokers.get(name).row.name;
    return address ? { type: 'service', broker, address } : { type: 'broker', broker };
  }
  const figures = (subject: HistorySubject, query: Times & { points: number }) =>
    history.query(subject, { ...spanOf(query), points: query.points });
  async function marks(subject: HistorySubject, query: Times, sight: Sight) {
    const { items, more } = await marksOf(services, subject, spanOf(query), sight);
    return { ...list(items), more };
  }

  return {
    routes: {
      'GET /instances/:installation/:id/history': ({ params, query }) => figures(instance(params), query),
      'GET /instances/:installation/:id/history/marks': ({ params, query, caller }) =>
        marks(instance(params), query, sightOf(caller)),
      'GET /brokers/:broker/history': ({ params, query }) =>
        figures(brokerOrService(params.broker, query.address), query),
      'GET /brokers/:broker/history/marks': ({ params, query, caller }) =>
        marks(brokerOrService(params.broker, query.address), query, sightOf(caller)),
    },
    close: () => history.close(),
  };
};
