import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { DiagnosisContext } from './diagnoser.ts';
import { findBrokerRefusal } from './log-evidence.ts';
import { brokerUnreadable } from './rules/broker-unreadable.ts';
import { explainUnhealthyInstance } from './rules/instance-down.ts';
import { strayProcess } from './rules/stray-process.ts';

/** Returns false if its trouble is that its broker cannot be read. */
function checkInstance(context: DiagnosisContext, instance: InstanceState): boolean {
  const { services, runs, tails, limits, brokerInstances, detected, unknown, statusSince } = context;
  const { view, observation } = services.monitor.live(instance);
  const { poller } = observation;
  const { status, failure, name } = view;
  const stray = strayProcess(instance, observation);
  if (stray)
    detected.push({
      ...stray,
      id: `${stray.cause} ${instance.key}`,
      instances: [instance],
      broker: view.broker,
      address: view.address,
    });
  const brokerIsUnread = poller && !poller.current;
  if (status === 'ONLINE' || status === 'STOPPED' || status === 'STOPPING') return true;
  if (brokerIsUnread && (status !== 'FAILED' || instance.controlMode === 'broker')) return false;
  const since = statusSince.get(instance) ?? 0;
  const settling = status === 'STARTING' || (status !== 'FAILED' && Date.now() - since < limits.graceMs);
  const lastLines = settling ? undefined : tails.of(instance);
  if (!lastLines) {
    unknown.push({
      text: `${name} is ${status === 'STARTING' ? 'starting' : 'not seen at a broker, and is being examined'}.`,
      installation: view.installation,
    });
    return true;
  }
  const run = runs.of(instance);
  const killed = status === 'FAILED' && Boolean(failure?.signal);
  const refusal = killed
    ? undefined
    : findBrokerRefusal(lastLines, run, services.installations.timeZone(view.installation));
  if (brokerIsUnread && refusal?.code.startsWith('0215')) return false;
  const crashed = status === 'FAILED' && (killed || run.wasOnline || failure?.exitCode === null);
  const brokerInstance = poller && brokerInstances.get(poller);
  const description = explainUnhealthyInstance({ instance, view, poller, brokerInstance, lastLines, refusal, crashed });
  const named = description.cause === 'process-dead' || description.cause === 'unwatched';
  const state = instance.run ? view.pid !== null && `Runs as ${view.pid}` : failure?.message;
  detected.push({
    ...description,
    evidence: { ...description.evidence, Process: !named && state },
    id: `${description.cause} ${instance.key}`,
    instances: [instance],
    broker: view.broker,
    address: view.address,
    since: status === 'FAILED' ? failure?.at : since ? new Date(since).toISOString() : undefined,
    lastLines,
  });
  return true;
}

/** Finds the instances and brokers that should be up and are not. */
export function detectInstanceProblems(context: DiagnosisContext): void {
  const { services, brokerInstances, detected, unknown } = context;
  const { inventory, brokers, monitor } = services;
  const behindUnreadBroker = inventory
    .all()
    .filter((instance) => !checkInstance(context, instance) && instance.controlMode !== 'broker');
  for (const poller of brokers.all()) {
    if (poller.current) continue;
    const instance = brokerInstances.get(poller);
    const status = instance && monitor.live(instance).view.status;
    const affected = behindUnreadBroker.filter((one) => monitor.live(one).observation.poller === poller);
    const intended = status === 'STOPPED' || status === 'STOPPING' || status === 'STARTING';
    if (intended)
      unknown.push({ text: `Broker ${poller.row.name} is ${status.toLowerCase()}, so its services cannot be judged.` });
    else if (poller.state === 'connecting') unknown.push({ text: `Broker ${poller.row.name} has not been read yet.` });
    else detected.push(brokerUnreadable(poller, instance, affected));
  }
}
