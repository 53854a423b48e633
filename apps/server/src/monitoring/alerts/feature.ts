import type { AlertSubject, MaintenanceScope } from '@exx/contract';
import { Audiences } from '../../access/auth/audiences.ts';
import { requireRole } from '../../access/auth/authorise.ts';
import type { Caller } from '../../access/auth/credentials.ts';
import { sees, sightOf } from '../../access/auth/sight.ts';
import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import { notFound } from '../../platform/errors/refusal.ts';
import { alertsInSight } from './alerts.ts';
import { Evaluator } from './evaluator.ts';
import { repeat } from '../../platform/repeat.ts';
import { RuleBook, ruleIds } from './rule-book.ts';

const TOPIC = 'alerts';

const installationOf = (about: AlertSubject | MaintenanceScope) =>
  'installation' in about ? about.installation : null;

export const alerts: Feature = async (services, sockets) => {
  const { alerts, askedStops, store, timeouts, log } = services;
  const book = new RuleBook(store);
  await book.load();
  const evaluator = new Evaluator(services, book);
  async function round(): Promise<void> {
    await askedStops.review(Date.now());
    await alerts.settle(evaluator.evaluate(Date.now()));
  }
  const audiences = new Audiences(sockets);
  alerts.on('changed', (changed) => {
    for (const [room, sight] of audiences.rooms(TOPIC)) {
      const own = alertsInSight(sight, changed);
      if (own.length > 0) sockets.to(room).emit('alerts:changed', own);
    }
  });

  const windowsFor = (caller: Caller) =>
    alerts.maintenance
      .windows()
      .filter(({ scope }) => !('installation' in scope) || sees(sightOf(caller), scope.installation));

  return {
    close: repeat(timeouts.alertRoundMs, round, (err) => log.error({ err }, 'Alerts could not be evaluated')),
    routes: {
      'GET /alerts': ({ caller }) => list(alerts.open(sightOf(caller))),
      'GET /alert-history': ({ query, caller }) => alerts.history(query, sightOf(caller)),
      'POST /alerts/:alert/acknowledgement'({ params, body, caller }) {
        const alert = alerts.open(sightOf(caller)).find(({ id }) => String(id) === params.alert);
        if (!alert) throw notFound('open alert', params.alert);
        requireRole(caller, 'operator', installationOf(alert.subject));
        return alerts.acknowledge(params.alert, caller.user, body.note);
      },
      'GET /alert-rules': () => list(ruleIds.map((id) => book.view(id))),
      'PATCH /alert-rules/:rule': ({ params, body }) => book.change(params.rule, body),
      'GET /maintenance-windows': ({ caller }) => list(windowsFor(caller)),
      'POST /maintenance-windows': ({ body, caller }) => alerts.maintenance.add(body, caller.user),
      'DELETE /maintenance-windows/:window'({ params, caller }) {
        const window = windowsFor(caller).find(({ id }) => String(id) === params.window);
        if (!window) throw notFound('maintenance window', params.window);
        requireRole(caller, 'operator', installationOf(window.scope));
        return alerts.maintenance.remove(params.window);
      },
    },
    events: {
      'alerts:watch': (_, viewer) => ({ alerts: alerts.open(audiences.join(viewer, TOPIC)) }),
      'alerts:unwatch': (_, viewer) => audiences.leave(viewer, TOPIC),
    },
  };
};
