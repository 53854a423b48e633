import type { CisRecord } from '@exx/cis';
import type { BodyOf, QueryOf, ResponseOf, UnitAction, UnitResult } from '@exx/contract';
import type { Poller } from '../../estate/brokers/poller.ts';
import { messageOf } from '../../platform/errors/refusal.ts';
import { requireCommand } from './catalogue.ts';
import { planCommand } from './plan.ts';
import { isNoAnswer, isUnknownOutcome, send } from './send.ts';
import { UnitAges } from './unit-ages.ts';
import { statuses, statusOf, statusRule, unitAddress } from './unit-status.ts';

type Listing = 'GET /brokers/:broker/units';
type Reading = Promise<{ records: CisRecord[]; readAt: string }>;

const watches = new WeakMap<Poller, { ages: UnitAges; reading?: Reading; until: number }>();

/** One reading per interval, for all who ask. A slow broker gets twice its reading time off. */
function watchOf(poller: Poller) {
  const watch = watches.get(poller) ?? { ages: new UnitAges(), reading: undefined, until: 0 };
  watches.set(poller, watch);
  const began = Date.now();
  if (!watch.reading || began >= watch.until) {
    watch.until = Infinity;
    watch.reading = poller
      .use(async (client) => {
        const { items, requestTime } = await client.info('PSF');
        // An empty list comes without the broker's clock.
        const now = requestTime ?? (await client.info('BROKER')).requestTime ?? Math.floor(Date.now() / 1000);
        watch.ages.observe(items, now - Math.ceil((Date.now() - began) / 1000), now);
        return { records: items, readAt: new Date(began).toISOString() };
      })
      .finally(() => {
        watch.until = began + Math.max(poller.row.pollWatchedMs, 3 * (Date.now() - began));
      });
  }
  return { ages: watch.ages, reading: watch.reading };
}

export function forgetUnits(poller: Poller): void {
  const watch = watches.get(poller);
  if (watch) watch.until = 0;
}

export async function listUnits(poller: Poller, query: QueryOf<Listing>): Promise<ResponseOf<Listing>> {
  const { ages, reading } = watchOf(poller);
  const { records, readAt } = await reading;
  const units = records
    .map((record) => ({ record, status: statusOf(record), address: unitAddress(record), age: ages.ageOf(record) }))
    .sort((a, b) => b.age.seconds - a.age.seconds);
  const services = new Map<string, ResponseOf<Listing>['services'][number]>();
  for (const { address, status, age } of units) {
    const service = services.get(address) ?? { address, backlog: 0, failed: 0, oldest: null };
    services.set(address, service);
    const { counts } = statusRule(status);
    if (counts) service[counts]++;
    if (counts === 'backlog') service.oldest ??= age;
  }
  const ofService = units.filter(({ address }) => !query.address || address === query.address);
  const chosen = ofService.filter(({ status }) => !query.status || status === query.status);
  return {
    readAt,
    services: [...services.values()].sort((a, b) => a.address.localeCompare(b.address)),
    statuses: Object.entries(statuses).map(([status, { meaning }]) => ({
      status,
      meaning,
      count: ofService.filter((unit) => unit.status === status).length,
    })),
    total: chosen.length,
    items: chosen.slice(query.offset, query.offset + query.limit).map(({ record, ...unit }) => ({
      ...unit,
      id: String(record.UOWID),
      sender: String(record.SENDERUID),
      userStatus: String(record.USERSTATUS),
      errorCode: /(?<!\d)(?!0{8})\d{8}(?!\d)/.exec(String(record.USERSTATUS))?.[0] ?? null,
      attempts: Number(record.LATTEMPTCOUNT),
      created: String(record['CREATE-TIME'] ?? record.UWCREATETIME),
      actions: statusRule(unit.status).actions,
    })),
  };
}

const actions = {
  purge: { command: 'PURGE', option: undefined, done: 'Purged.' },
  accept: { command: 'SET-UOW-STATUS', option: 'ACCEPTED', done: 'Accepted again.' },
  cancel: { command: 'SET-UOW-STATUS', option: 'CANCELLED', done: 'Cancelled.' },
};

export const commandFor = (action: UnitAction) => requireCommand('PSF', actions[action].command);

/** Each unit is read afresh before its turn. Once the broker stops answering, the rest is left alone. */
export async function actOnUnits(poller: Poller, { action, ids }: BodyOf<'POST /brokers/:broker/unit-actions'>) {
  const { command, option, done } = actions[action];
  const results: UnitResult[] = [];
  let silent = false;
  for (const id of new Set(ids)) {
    if (silent) {
      results.push({ id, outcome: 'not-sent', message: 'Not sent, because the broker stopped answering.' });
      continue;
    }
    try {
      const plan = await planCommand(poller, { object: 'PSF', command, option, select: { UOWID: id }, seconds: 1 });
      await send(poller, plan.command);
      results.push({ id, outcome: 'done', message: done });
    } catch (error) {
      silent = isUnknownOutcome(error) || isNoAnswer(error);
      const outcome = isUnknownOutcome(error) ? 'unknown' : silent ? 'not-sent' : 'refused';
      results.push({ id, outcome, message: messageOf(error) });
    }
  }
  forgetUnits(poller);
  return results;
}
