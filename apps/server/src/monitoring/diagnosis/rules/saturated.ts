import { type Pool, restart, setting, sum, type Verdict } from './finding.ts';
import { workerMaximum } from './worker-maximum.ts';

/** Of the time with a queue, and of the requests that found no server. It ends lower than it begins, so it does not flap. */
const SHARE = { begins: 0.5, ends: 0.25 };

export function isSaturated({ steps }: Pool, already: boolean): boolean {
  const least = already ? SHARE.ends : SHARE.begins;
  const queuedMs = sum(steps, ({ pending, busy, workers, ms }) => (pending > 0 && busy >= workers ? ms : 0));
  return (
    queuedMs >= least * sum(steps, ({ ms }) => ms) &&
    sum(steps, ({ occupied }) => occupied) >= least * sum(steps, ({ requests }) => requests)
  );
}

/** `pastPeak` is the highest demand in the history of the last 24 hours. */
export function saturated(pool: Pool, pastPeak: number | null): Verdict {
  const { address, poller, brokerEntry, replicas, entries, steps, now } = pool;
  const [requests, occupied] = [sum(steps, (step) => step.requests), sum(steps, (step) => step.occupied)];
  const peak = Math.max(pastPeak ?? 0, ...steps.map(({ busy, pending }) => busy + pending));
  const maximumOf = ({ entry, workers }: Pool['replicas'][number]) =>
    entry.managed ? (entry.settings?.workers.max ?? workers) : workers;
  const target = replicas.find(({ entry }) => entry.managed);
  const rest = replicas.filter((replica) => replica !== target);
  const own = target ? maximumOf(target) : now.workers;
  const { maximum, limited, arithmetic } = workerMaximum({
    peak,
    own,
    others: target ? now.workers - sum(replicas, ({ workers }) => workers) + sum(rest, maximumOf) : 0,
    attachServers: (poller.snapshot?.serversByAddress.get(address)?.length ?? now.workers) - now.workers,
    limit: Number(poller.snapshot?.services.get(address)?.['NUM-SERVER'] ?? 0),
  });
  const instance = target?.entry;
  const saved = instance?.config?.settings.workers.max ?? own;
  const advice =
    saved > own
      ? `A maximum of ${saved} is saved, and takes effect at the next restart.`
      : maximum > own
        ? `Raise the workers of ${instance?.row.name ?? 'the service'} from ${own} to ${maximum}, if its back end can take that.`
        : limited
          ? "The broker's SERVER-LIMIT allows no more workers: raise that first."
          : 'The worker maximum is high enough: see in the log why no more workers start.';
  const seconds = Math.round(sum(steps, ({ ms }) => ms) / 1000);
  return {
    cause: 'saturated',
    severity: 'warning',
    title: `${(entries.length === 1 && entries[0]?.row.name) || address} is saturated`,
    explanation: `Requests wait because every worker is occupied. ${advice}`,
    evidence: {
      'Pending conversations': `${now.pending}, with ${now.busy} of ${now.workers} workers busy at this moment`,
      'Found all servers occupied':
        requests > 0 &&
        `${Math.round(100 * Math.min(1, occupied / requests))}% of ${requests} requests in ${seconds} s`,
      'Peak demand': `${peak} in work or waiting at once, in the last 24 hours`,
      'Suggested worker maximum': `${maximum > own ? maximum : `${own}, as it is`} (${arithmetic})`,
    },
    remedies: [
      ...(instance && saved > own ? [restart(instance)] : []),
      ...setting(instance, 'SERVER', 'Open the worker setting'),
      ...(limited ? setting(brokerEntry, 'SERVICES', 'Open SERVER-LIMIT') : []),
      { type: 'broker', broker: poller.row.name },
    ],
  };
}
