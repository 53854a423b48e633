import { formatExactDuration } from '@exx/text';
import { requireRole } from '../../access/auth/authorise.ts';
import { notFound } from '../../platform/errors/refusal.ts';
import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import { PeriodicTask } from '../../platform/periodic-task.ts';
import { BrokerTraces } from './broker-traces.ts';
import { catalogue, commandView, requireCommand } from './catalogue.ts';
import { planCommand, requireSameTarget, requireTypedName } from './plan.ts';
import { send } from './send.ts';
import { sendShutdown } from './send-shutdown.ts';
import type { CommandServices } from './services.ts';
import { actOnUnits, commandFor, invalidateUnitCache, listUnits } from './units.ts';

const SWEEP_MS = 500;

export const commandsFeature: Feature<CommandServices> = (services) => {
  const { brokers, log } = services;
  const traces = new BrokerTraces(services);
  const reverts = new PeriodicTask({
    pauseMs: SWEEP_MS,
    run: () => traces.sweep(),
    log,
    failureMessage: 'Broker traces could not be read',
  });

  return {
    start: () => reverts.start(),
    stop: () => reverts.stop(),
    routes: {
      async 'GET /brokers/:broker/commands'({ params }) {
        const poller = brokers.get(params.broker);
        const facts = poller.current ? await poller.use((client) => client.connect()).catch(() => null) : null;
        const unreadable = poller.state === 'online' ? null : 'The broker cannot be read.';
        const obstacle = poller.row.readOnly ? 'The broker is marked read-only.' : unreadable;
        return list(catalogue.map((definition) => commandView(definition, facts, obstacle)));
      },

      async 'POST /brokers/:broker/command-previews'({ params, body }) {
        const poller = brokers.get(params.broker);
        const { command, effect, seen } = await planCommand(poller, body);
        const confirm = requireCommand(body.object, body.command).typed ? poller.row.name : null;
        if (command.command !== 'TRACE-ON') return { effect, confirm, seen };
        const { level } = await traces.former(poller, command);
        const afterwards =
          level === undefined
            ? 'is switched off, since the broker does not report its present level'
            : `returns to level ${level}`;
        const time = formatExactDuration(body.seconds * 1000);
        return { effect: `${effect} After ${time} it ${afterwards}.`, confirm };
      },

      async 'POST /brokers/:broker/commands'({ params, body, caller }) {
        const poller = brokers.get(params.broker);
        const definition = requireCommand(body.object, body.command);
        requireRole(caller, definition.role, null);
        poller.assertWritable();
        requireTypedName(definition, poller, body.confirm);
        const plan = await planCommand(poller, body);
        requireSameTarget(plan, body);
        const { command } = plan;
        log.info({ user: caller.user, broker: params.broker, request: command }, 'Sending a broker command');
        if (definition.command === 'TRACE-ON') await traces.start(poller, command, body.seconds, caller.user);
        else if (definition.command === 'TRACE-OFF') await traces.stop(poller, command);
        else if (definition.command === 'SHUTDOWN') await sendShutdown(services, poller, command);
        else await send(poller, command);
        invalidateUnitCache(poller);
        return { message: `${poller.row.name} carried out "${definition.label}".` };
      },

      async 'GET /brokers/:broker/traces'({ params }) {
        const rows = await traces.list(brokers.get(params.broker).row.name);
        return list(rows.map(({ broker, brokerId, brokerStart, ...trace }) => trace));
      },

      async 'DELETE /brokers/:broker/traces/:object'({ params, query, caller }) {
        const poller = brokers.get(params.broker);
        const rows = await traces.list(params.broker);
        const row = rows.find(({ object, transport }) => object === params.object && transport === query.transport);
        if (!row) throw notFound('running trace', params.object);
        requireRole(caller, requireCommand(row.object, 'TRACE-OFF').role, null);
        await traces.revert(poller, row);
      },

      async 'PUT /brokers/:broker/read-only'({ params, body }) {
        const poller = brokers.get(params.broker);
        const running = body.readOnly && poller.current ? await traces.list(params.broker) : [];
        // A trace whose revert fails stays listed, and must not keep the broker from being marked read-only.
        await Promise.allSettled(running.filter((row) => !row.revertError).map((row) => traces.revert(poller, row)));
        await brokers.setReadOnly(params.broker, body.readOnly);
      },

      'GET /brokers/:broker/units': ({ params, query }) => listUnits(brokers.get(params.broker), query),

      async 'POST /brokers/:broker/unit-actions'({ params, body, caller }) {
        const poller = brokers.get(params.broker);
        const definition = commandFor(body.action);
        requireRole(caller, definition.role, null);
        poller.assertWritable();
        requireTypedName(definition, poller, body.confirm);
        log.info({ user: caller.user, broker: params.broker, request: body }, 'Acting on units of work');
        return list(await actOnUnits(poller, body));
      },
    },
  };
};
