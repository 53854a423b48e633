import type { Instance } from '@exx/contract';
import type { Poller } from '../../../estate/brokers/poller.ts';
import {
  brokerTarget,
  CRITICAL,
  instanceTarget,
  isStaleOrRecovering,
  type Rule,
  type RuleContext,
  serviceTarget,
} from './rule.ts';

/** A managed instance is STOPPED only if it was never started or ended in good order. */
const isDown = ({ status, managed }: Instance) =>
  status === 'FAILED' || status === 'UNRESPONSIVE' || (status === 'STOPPED' && !managed);

const stopWasRequested = ({ requestedStops }: RuleContext, view: Instance) =>
  requestedStops.has(instanceTarget(view).subject);

/** The instance that runs this broker, if the console manages it. */
const brokerInstanceOf = ({ monitor }: RuleContext, broker: string) =>
  monitor.views().find((view) => view.brokerKpis !== null && view.broker === broker);

function outageText({ state, error, unreachableHost }: Poller, brokerInstance: Instance | undefined): string {
  const reason = error?.message ?? 'It does not answer.';
  if (unreachableHost) return `${reason} The broker behind it cannot be read, and may well be serving.`;
  if (state === 'refused') return `The broker refused the console's credentials. ${reason}`;
  return `The broker cannot be read. ${brokerInstance?.failure?.message ?? reason}`;
}

export const brokerUnreachable: Rule = {
  label: 'Broker unreachable',
  help: "It cannot be read, or refuses the console's credentials. This one alert stands for its instances too.",
  defaults: { enabled: true, holdSeconds: 10, clearSeconds: 10, graceSeconds: 90 },
  *find(context) {
    for (const poller of context.brokers.all()) {
      if (poller.current) continue;
      const target = brokerTarget(poller.row.name);
      const brokerInstance = brokerInstanceOf(context, poller.row.name);
      const stopped = brokerInstance?.status === 'STOPPED' || context.requestedStops.has(target.subject);
      if (stopped && poller.state !== 'refused') continue;
      yield { ...target, ...CRITICAL, readAt: context.now, text: outageText(poller, brokerInstance) };
    }
  },
  lacksData(context, { subjectName }) {
    const poller = context.brokers.find(subjectName);
    if (poller?.state === 'connecting' && !poller.overdue) return true;
    const brokerInstance = brokerInstanceOf(context, subjectName);
    return brokerInstance !== undefined && !context.jobs.isIdle(brokerInstance);
  },
};

export const instanceDown: Rule = {
  label: 'Instance down',
  help: 'Its process has failed, or it is not registered at its broker, and nobody asked it to stop.',
  defaults: { enabled: true, holdSeconds: 5, clearSeconds: 15 },
  *find(context) {
    for (const view of context.monitor.views()) {
      if (!isDown(view) || stopWasRequested(context, view)) continue;
      // The broker's next reading shows whether the broker took it down.
      const readAt = context.brokers.find(view.broker ?? '')?.current?.at ?? context.now;
      const text = `The instance is down. ${view.statusReason ?? ''}`.trim();
      yield { ...instanceTarget(view), ...CRITICAL, readAt, text };
    }
  },
  lacksData(context, { subject }) {
    const instance = subject.type === 'instance' && context.inventory.find(subject);
    if (!instance) return false;
    const { view, observation } = context.monitor.live(instance);
    if (!context.jobs.isIdle(view)) return true;
    if (stopWasRequested(context, view)) return false;
    const { poller } = observation;
    if (view.status === 'UNKNOWN') return poller !== undefined;
    if (!poller || !isDown(view) || poller.state === 'refused') return false;
    if (!poller.current) return true;
    const back = context.recoveringSince(poller.row.name);
    // A crash after the broker's return is not the outage's doing.
    return back !== undefined && !(view.failure && Date.parse(view.failure.at) > back);
  },
};

export const serviceDown: Rule = {
  label: 'Expected service down',
  help: 'A service listed here has no server. The services of instances need no entry.',
  defaults: { enabled: true, holdSeconds: 10, clearSeconds: 15, services: [] },
  *find(context, { services = [] }) {
    for (const { broker, address } of services) {
      const snapshot = context.brokers.find(broker)?.current;
      if (!snapshot || snapshot.serversByAddress.has(address)) continue;
      const target = serviceTarget(broker, address);
      const explained = context.monitor
        .replicas(broker, address)
        .map((instance) => context.monitor.live(instance).view)
        .some((view) => isDown(view) || stopWasRequested(context, view) || !context.jobs.isIdle(view));
      if (explained || context.requestedStops.has(target.subject)) continue;
      yield { ...target, ...CRITICAL, readAt: snapshot.at, text: `No server is registered for it at ${broker}.` };
    }
  },
  lacksData: isStaleOrRecovering,
};
