import type { Job } from '@exx/contract';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { Progress } from '../../estate/jobs/jobs.ts';
import { conflict, messageOf } from '../../platform/errors/refusal.ts';
import type { Lifecycle } from './lifecycle.ts';
import type { LifecycleServices } from './services.ts';

interface Roll {
  /** Those to restart, in this order. */
  targets: [InstanceState, ...InstanceState[]];
  replicas: InstanceState[];
}

/** By a fresh reading. Shared figures may be another replica's, so they prove nothing. */
async function serving(
  { monitor }: LifecycleServices & { lifecycle: Lifecycle },
  { targets: [first], replicas }: Roll,
  service: string | null,
) {
  const poller = monitor.pollerOf(first);
  if (!(await poller?.refresh())) return [];
  return replicas.filter((instance) => {
    const { status, shared, address, broker } = monitor.live(instance).view;
    return status === 'ONLINE' && !shared && address === service && broker === poller?.row.name;
  });
}

async function plan(
  services: LifecycleServices & { lifecycle: Lifecycle },
  instances: InstanceState[],
): Promise<Roll[]> {
  const { monitor, lifecycle, jobs } = services;
  const rolls = new Map<InstanceState[], Roll>();
  for (const instance of instances) {
    const broker = monitor.pollerOf(instance)?.row.name;
    if (!broker || !instance.address) throw conflict(`${instance.row.name} serves no service at a known broker.`);
    const replicas = monitor.replicas(broker, instance.address);
    rolls.set(replicas, { targets: [...(rolls.get(replicas)?.targets ?? []), instance] as Roll['targets'], replicas });
  }
  for (const { ref } of [...rolls.keys()].flat()) jobs.assertIdle(ref);
  for (const roll of rolls.values()) {
    const [{ address }] = roll.targets;
    const { length } = await serving(services, roll, address);
    if (roll.replicas.some((instance) => monitor.live(instance).view.shared)) {
      throw conflict(`The replicas of ${address} cannot be told apart. Give each its own user ID.`);
    }
    if (length < 2)
      throw conflict(`A rolling restart needs two replicas that are ONLINE, and ${address} has ${length}.`);
    for (const instance of roll.targets) await lifecycle.checkRestart(instance);
  }
  for (const { ref } of [...rolls.keys()].flat()) jobs.assertIdle(ref);
  return [...rolls.values()];
}

async function restartInTurn(
  services: LifecycleServices & { lifecycle: Lifecycle },
  roll: Roll,
  { step, signal }: Progress,
): Promise<void> {
  const [{ address }] = roll.targets;
  for (const [index, instance] of roll.targets.entries()) {
    const { name } = instance.row;
    try {
      const other = (await serving(services, roll, address)).find((replica) => replica !== instance);
      if (!other) throw new Error('No other replica is ONLINE, so it was left as it is.');
      // The job's readers may have no role in the other replica's installation.
      const stays = other.row.installation === instance.row.installation ? other.row.name : 'another replica';
      step(`Restarting ${name} (${index + 1} of ${roll.targets.length}) while ${stays} serves`);
      await services.lifecycle.perform(instance, 'restart', { signal, step: (text) => step(`${name}: ${text}`) });
    } catch (error) {
      const left = roll.targets.slice(index + 1).map(({ row }) => row.name);
      throw new Error(`${name}: ${messageOf(error)}${left.length ? ` Not restarted: ${left.join(', ')}.` : ''}`);
    }
  }
}

/** One job for each service, which keeps other jobs off all its replicas. One refusal refuses the whole request. */
export async function rollingRestart(
  services: LifecycleServices & { lifecycle: Lifecycle },
  instances: InstanceState[],
  user: string,
): Promise<Job[]> {
  const begun = (await plan(services, instances)).map((roll) =>
    services.jobs.run(
      { action: 'rolling restart', instance: roll.targets[0].ref, user, holds: roll.replicas.map(({ ref }) => ref) },
      (progress) => restartInTurn(services, roll, progress),
    ),
  );
  return Promise.all(begun);
}
