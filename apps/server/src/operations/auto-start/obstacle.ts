import { isSecurityUnavailable } from '@exx/cis';
import type { AutoStartServices } from './services.ts';
import type { StartTracker } from './start-tracker.ts';

/** Error class 0008 is the broker's security; Java servers print class and number apart. */
const REFUSED_CREDENTIALS = /(?<![\w.-])0008 ?\d{4}(?![\w-])/;

function showsRefusedCredentials(line: string): boolean {
  const code = REFUSED_CREDENTIALS.exec(line)?.[0].replace(' ', '');
  return code !== undefined && !isSecurityUnavailable(code);
}

export const givenUpMessage = ({ attempts }: StartTracker) =>
  `The console gave up after ${attempts} ${attempts === 1 ? 'restart' : 'restarts'}. Mend the cause, then start it.`;

/** Why the console must not start this instance now. */
export function whyNotStart(services: AutoStartServices, watch: StartTracker, all: StartTracker[]): string | null {
  const { alerts, monitor } = services;
  const { entry, settings, intent } = watch;
  if (!settings.withConsole && !settings.afterCrash) return null;
  if (entry.config?.broker?.coldStart) return 'With PSTORE=COLD a start erases the store, so a person must confirm it.';
  if (entry.run || entry.transition) return null;
  if (intent === 'stop') return 'Someone stopped it. It stays stopped until someone starts it.';
  if (entry.failure?.lastLines.some((line) => showsRefusedCredentials(line))) {
    return 'Its log shows refused credentials, and repeats could revoke the user. Correct them, then start it.';
  }
  if (watch.hasGivenUp) return givenUpMessage(watch);
  if (watch.dueAt === null) {
    return entry.failure && settings.afterCrash && intent === 'none' ? 'Only a crash is followed by a restart.' : null;
  }
  const outage = services.installations.outage(entry.row.installation);
  if (outage) return outage;
  // Its file decides whether the start is a cold one.
  if (!entry.config && !entry.configError) return 'Its config file has not been read yet.';
  const { doubt } = services.ownership.of(entry);
  if (doubt) return `It may be running. ${doubt}`;
  if (alerts.inMaintenance({ type: 'instance', ...entry.ref }))
    return 'It is in a maintenance window. It is started when that ends.';
  if (entry.controlMode === 'broker') return null;
  const poller = monitor.pollerOf(entry);
  if (poller) return poller.current ? null : `It is started as soon as its broker ${poller.row.name} can be read.`;
  // Its broker is unknown, so it may be any of them.
  const isAhead = (other: StartTracker) =>
    other.entry.controlMode === 'broker' &&
    (other.isStarting || (other.awaitsFirstStart && !whyNotStart(services, other, all)));
  return all.some(isAhead) ? 'It is started after the brokers.' : null;
}
