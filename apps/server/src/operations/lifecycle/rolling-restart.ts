import type { Job } from '@exx/contract';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { Progress } from '../../estate/jobs/jobs.ts';
import { conflict, messageOf } from '../../platform/errors/refusal.ts';
import type { Lifecycle } from './lifecycle.ts';
import type { LifecycleServices } from './services.ts';

type RollingRestartServices = LifecycleServices & { lifecycle: Lifecycle };

interface ReplicaGroup {
  /** The replicas to restart, in this order. */
  targets: [InstanceState, ...InstanceState[]];
  replicas: InstanceState[];
}

/**
 * Reads the broker again and returns the replicas that are online. One with shared figures does not count, because they
 * may be another replica's.
 */
async function onlineReplicas(
  { monitor }: LifecycleServices,
  { targets: [first], replicas }: ReplicaGroup,
  service: string | null,
) {
  const poller = monitor.pollerOf(first);
  if (!(await poller?.refresh())) return [];
  return replicas.filter((instance) => {
    const { status, shared, address, broker } = monitor.live(instance).view;
    return status === 'ONLINE' && !shared && address === service && broker === poller?.row.name;
  });
}

async function planGroups(services: RollingRestartServices, instances: InstanceState[]): Promise<ReplicaGroup[]> {
  const { monitor, lifecycle, jobs } = services;
  const groups = new Map<InstanceState[], ReplicaGroup>();
  for (const instance of instances) {
    const broker = monitor.pollerOf(instance)?.row.name;
    if (!broker || !instance.address) throw conflict(`${instance.row.name} serves no service at a known broker.`);
    const replicas = monitor.replicas(broker, instance.address);
    groups.set(replicas, {
      targets: [...(groups.get(replicas)?.targets ?? []), instance] as ReplicaGroup['targets'],
      replicas,
    });
  }
  for (const { ref } of [...groups.keys()].flat()) jobs.assertIdle(ref);
  for (const group of groups.values()) {
    const [{ address }] = group.targets;
    const { length } = await onlineReplicas(services, group, address);
    if (group.replicas.some((instance) => monitor.live(instance).view.shared)) {
      throw conflict(`The replicas of ${address} cannot be told apart. Give each its own user ID.`);
    }
    if (length < 2)
      throw conflict(`A rolling restart needs two replicas that are ONLINE, and ${address} has ${length}.`);
    for (const instance of group.targets) await lifecycle.checkRestart(instance);
  }
  for (const { ref } of [...groups.keys()].flat()) jobs.assertIdle(ref);
  return [...groups.values()];
}

async function restartOneByOne(
  services: RollingRestartServices,
  group: ReplicaGroup,
  { step, signal }: Progress,
): Promise<void> {
  const [{ address }] = group.targets;
  for (const [index, instance] of group.targets.entries()) {
    const { name } = instance.row;
    try {
      const other = (await onlineReplicas(services, group, address)).find((replica) => replica !== instance);
      if (!other) throw new Error('No other replica is ONLINE, so it was left as it is.');
      // The job's readers may have no role in the other replica's installation.
      const otherName = other.row.installation === instance.row.installation ? other.row.name : 'another replica';
      step(`Restarting ${name} (${index + 1} of ${group.targets.length}) while ${otherName} serves`);
      await services.lifecycle.perform(instance, 'restart', { signal, step: (text) => step(`${name}: ${text}`) });
    } catch (error) {
      const remaining = group.targets.slice(index + 1).map(({ row }) => row.name);
      throw new Error(
        `${name}: ${messageOf(error)}${remaining.length ? ` Not restarted: ${remaining.join(', ')}.` : ''}`,
      );
    }
  }
}

/**
 * Starts one job for each service, which keeps other jobs off all its replicas. If any service fails its checks, the
 * whole request is refused.
 */
export async function rollingRestart(
  services: RollingRestartServices,
  instances: InstanceState[],
  user: string,
): Promise<Job[]> {
  const startedJobs = (await planGroups(services, instances)).map((group) =>
    services.jobs.run(
      { action: 'rolling restart', instance: group.targets[0].ref, user, holds: group.replicas.map(({ ref }) => ref) },
      (progress) => restartOneByOne(services, group, progress),
    ),
  );
  return Promise.all(startedJobs);
}
