import type { Job } from '@exx/contract';
import { conflict, messageOf } from '../../platform/errors/refusal.ts';
import type { Entry } from '../../estate/instances/entry.ts';
import type { Progress } from '../../estate/jobs/jobs.ts';
import type { Services } from '../../app/services.ts';

interface Roll {
  /** Those to restart, in this order. */
  targets: [Entry, ...Entry[]];
  replicas: Entry[];
}

/** By a fresh reading. Shared figures may be another replica's, so they prove nothing. */
async function serving({ monitor }: Services, { targets: [first], replicas }: Roll, service: string | null) {
  const poller = monitor.pollerOf(first);
  if (!(await poller?.refresh())) return [];
  return replicas.filter((entry) => {
    const { status, shared, address, broker } = monitor.live(entry).view;
    return status === 'ONLINE' && !shared && address === service && broker === poller?.row.name;
  });
}

async function plan(services: Services, entries: Entry[]): Promise<Roll[]> {
  const { monitor, lifecycle, jobs } = services;
  const rolls = new Map<Entry[], Roll>();
  for (const entry of entries) {
    const broker = monitor.pollerOf(entry)?.row.name;
    if (!broker || !entry.address) throw conflict(`${entry.row.name} serves no service at a known broker.`);
    const replicas = monitor.replicas(broker, entry.address);
    rolls.set(replicas, { targets: [...(rolls.get(replicas)?.targets ?? []), entry] as Roll['targets'], replicas });
  }
  for (const { ref } of [...rolls.keys()].flat()) jobs.assertIdle(ref);
  for (const roll of rolls.values()) {
    const [{ address }] = roll.targets;
    const { length } = await serving(services, roll, address);
    if (roll.replicas.some((entry) => monitor.live(entry).view.shared)) {
      throw conflict(`The replicas of ${address} cannot be told apart. Give each its own user ID.`);
    }
    if (length < 2)
      throw conflict(`A rolling restart needs two replicas that are ONLINE, and ${address} has ${length}.`);
    for (const entry of roll.targets) await lifecycle.checkRestart(entry);
  }
  for (const { ref } of [...rolls.keys()].flat()) jobs.assertIdle(ref);
  return [...rolls.values()];
}

async function restartInTurn(services: Services, roll: Roll, { step, signal }: Progress): Promise<void> {
  const [{ address }] = roll.targets;
  for (const [index, entry] of roll.targets.entries()) {
    const { name } = entry.row;
    try {
      const other = (await serving(services, roll, address)).find((replica) => replica !== entry);
      if (!other) throw new Error('No other replica is ONLINE, so it was left as it is.');
      // The job's readers may have no role in the other replica's installation.
      const stays = other.row.installation === entry.row.installation ? other.row.name : 'another replica';
      step(`Restarting ${name} (${index + 1} of ${roll.targets.length}) while ${stays} serves`);
      await services.lifecycle.perform(entry, 'restart', { signal, step: (text) => step(`${name}: ${text}`) });
    } catch (error) {
      const left = roll.targets.slice(index + 1).map(({ row }) => row.name);
      throw new Error(`${name}: ${messageOf(error)}${left.length ? ` Not restarted: ${left.join(', ')}.` : ''}`);
    }
  }
}

/** One job for each service, which keeps other jobs off all its replicas. One refusal refuses the whole request. */
export async function rollingRestart(services: Services, entries: Entry[], user: string): Promise<Job[]> {
  const begun = (await plan(services, entries)).map((roll) =>
    services.jobs.run(
      { action: 'rolling restart', instance: roll.targets[0].ref, user, holds: roll.replicas.map(({ ref }) => ref) },
      (progress) => restartInTurn(services, roll, progress),
    ),
  );
  return Promise.all(begun);
}
