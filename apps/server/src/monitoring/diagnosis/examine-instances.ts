import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { Examination } from './diagnoser.ts';
import { refusalIn } from './log-evidence.ts';
import { badCredentials } from './rules/bad-credentials.ts';
import { brokerUnreadable } from './rules/broker-unreadable.ts';
import type { Patient } from './rules/finding.ts';
import { notRegistered } from './rules/not-registered.ts';
import { processDead } from './rules/process-dead.ts';
import { serviceNotDefined } from './rules/service-not-defined.ts';
import { strayProcess } from './rules/stray-process.ts';
import { wrongBroker } from './rules/wrong-broker.ts';

const verdictOn = (patient: Patient) =>
  (patient.entry.controlMode === 'server' &&
    (badCredentials(patient) ?? serviceNotDefined(patient) ?? wrongBroker(patient))) ||
  (processDead(patient) ?? notRegistered(patient));

/** Returns false if its trouble is that its broker cannot be read. */
function examineInstance(examination: Examination, instance: InstanceState): boolean {
  const { services, runs, tails, limits, brokerEntries, findings, unknown, statusSince } = examination;
  const { view, observation } = services.monitor.live(instance);
  const { poller } = observation;
  const { status, failure, name } = view;
  const stray = strayProcess(instance, observation);
  if (stray)
    findings.push({
      ...stray,
      id: `${stray.cause} ${instance.key}`,
      entries: [instance],
      broker: view.broker,
      address: view.address,
    });
  const blind = poller && !poller.current;
  if (status === 'ONLINE' || status === 'STOPPED' || status === 'STOPPING') return true;
  if (blind && (status !== 'FAILED' || instance.controlMode === 'broker')) return false;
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
  const refusal = killed ? undefined : refusalIn(lastLines, run, services.installations.timeZone(view.installation));
  if (blind && refusal?.code.startsWith('0215')) return false;
  const crashed = status === 'FAILED' && (killed || run.wasOnline || failure?.exitCode === null);
  const brokerEntry = poller && brokerEntries.get(poller);
  const verdict = verdictOn({ entry: instance, view, poller, brokerEntry, lastLines, refusal, crashed });
  const named = verdict.cause === 'process-dead' || verdict.cause === 'unwatched';
  const state = instance.run ? view.pid !== null && `Runs as ${view.pid}` : failure?.message;
  findings.push({
    ...verdict,
    evidence: { ...verdict.evidence, Process: !named && state },
    id: `${verdict.cause} ${instance.key}`,
    entries: [instance],
    broker: view.broker,
    address: view.address,
    since: status === 'FAILED' ? failure?.at : since ? new Date(since).toISOString() : undefined,
    lastLines,
  });
  return true;
}

/** Finds the instances and brokers that should be up and are not. */
export function examineInstances(examination: Examination): void {
  const { services, brokerEntries, findings, unknown } = examination;
  const { inventory, brokers, monitor } = services;
  const blinded = inventory
    .all()
    .filter((instance) => !examineInstance(examination, instance) && instance.controlMode !== 'broker');
  for (const poller of brokers.all()) {
    if (poller.current) continue;
    const instance = brokerEntries.get(poller);
    const status = instance && monitor.live(instance).view.status;
    const affected = blinded.filter((one) => monitor.live(one).observation.poller === poller);
    const intended = status === 'STOPPED' || status === 'STOPPING' || status === 'STARTING';
    if (intended)
      unknown.push({ text: `Broker ${poller.row.name} is ${status.toLowerCase()}, so its services cannot be judged.` });
    else if (poller.state === 'connecting') unknown.push({ text: `Broker ${poller.row.name} has not been read yet.` });
    else findings.push(brokerUnreadable(poller, instance, affected));
  }
}
