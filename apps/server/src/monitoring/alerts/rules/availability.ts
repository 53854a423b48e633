import type { Instance } from '@exx/contract';
import type { Poller } from '../../../estate/brokers/poller.ts';
import { aboutBroker, aboutInstance, aboutService, CRITICAL, isUnsettled, type Rule, type Scene } from './rule.ts';

/** A managed instance is STOPPED only if it was never started or ended in good order. */
const isDown = ({ status, managed }: Instance) =>
  status === 'FAILED' || status === 'UNRESPONSIVE' || (status === 'STOPPED' && !managed);

const wasAsked = ({ requestedStops }: Scene, view: Instance) => requestedStops.has(aboutInstance(view).subject);

/** The instance that runs this broker, if the console manages it. */
const processOf = ({ monitor }: Scene, broker: string) =>
  monitor.views().find((view) => view.brokerKpis !== null && view.broker === broker);

function outageText({ state, error, unreachableHost }: Poller, process: Instance | undefined): string {
  const reason = error?.message ?? 'It does not answer.';
  if (unreachableHost) return `${reason} The broker behind it cannot be read, and may well be serving.`;
  if (state === 'refused') return `The broker refused the console's credentials. ${reason}`;
  return `The broker cannot be read. ${process?.failure?.message ?? reason}`;
}

export const brokerUnreachable: Rule = {
  label: 'Broker unreachable',
  help: "It cannot be read, or refuses the console's credentials. This one alert stands for its instances too.",
  defaults: { enabled: true, holdSeconds: 10, clearSeconds: 10, graceSeconds: 90 },
  *find(scene) {
    for (const poller of scene.brokers.all()) {
      if (poller.current) continue;
      const about = aboutBroker(poller.row.name);
      const process = processOf(scene, poller.row.name);
      const stopped = process?.status === 'STOPPED' || scene.requestedStops.has(about.subject);
      if (stopped && poller.state !== 'refused') continue;
      yield { ...about, ...CRITICAL, readAt: scene.now, text: outageText(poller, process) };
    }
  },
  blind(scene, { subjectName }) {
    const poller = scene.brokers.find(subjectName);
    if (poller?.state === 'connecting' && !poller.overdue) return true;
    const process = processOf(scene, subjectName);
    return process !== undefined && !scene.jobs.isIdle(process);
  },
};

export const instanceDown: Rule = {
  label: 'Instance down',
  help: 'Its process has failed, or it is not registered at its broker, and nobody asked it to stop.',
  defaults: { enabled: true, holdSeconds: 5, clearSeconds: 15 },
  *find(scene) {
    for (const view of scene.monitor.views()) {
      if (!isDown(view) || wasAsked(scene, view)) continue;
      // The broker's next reading shows whether the broker took it down.
      const readAt = scene.brokers.find(view.broker ?? '')?.current?.at ?? scene.now;
      const text = `The instance is down. ${view.statusReason ?? ''}`.trim();
      yield { ...aboutInstance(view), ...CRITICAL, readAt, text };
    }
  },
  blind(scene, { subject }) {
    const instance = subject.type === 'instance' && scene.inventory.find(subject);
    if (!instance) return false;
    const { view, observation } = scene.monitor.live(instance);
    if (!scene.jobs.isIdle(view)) return true;
    if (wasAsked(scene, view)) return false;
    const { poller } = observation;
    if (view.status === 'UNKNOWN') return poller !== undefined;
    if (!poller || !isDown(view) || poller.state === 'refused') return false;
    if (!poller.current) return true;
    const back = scene.recoveringSince(poller.row.name);
    // A crash after the broker's return is not the outage's doing.
    return back !== undefined && !(view.failure && Date.parse(view.failure.at) > back);
  },
};

export const serviceDown: Rule = {
  label: 'Expected service down',
  help: 'A service listed here has no server. The services of instances need no entry.',
  defaults: { enabled: true, holdSeconds: 10, clearSeconds: 15, services: [] },
  *find(scene, { services = [] }) {
    for (const { broker, address } of services) {
      const snapshot = scene.brokers.find(broker)?.current;
      if (!snapshot || snapshot.serversByAddress.has(address)) continue;
      const about = aboutService(broker, address);
      const explained = scene.monitor
        .replicas(broker, address)
        .map((instance) => scene.monitor.live(instance).view)
        .some((view) => isDown(view) || wasAsked(scene, view) || !scene.jobs.isIdle(view));
      if (explained || scene.requestedStops.has(about.subject)) continue;
      yield { ...about, ...CRITICAL, readAt: snapshot.at, text: `No server is registered for it at ${broker}.` };
    }
  },
  blind: isUnsettled,
};
