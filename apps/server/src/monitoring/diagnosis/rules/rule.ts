import type { DiagnosedProblem, Instance, Remedy } from '@exx/contract';
import type { Poller } from '../../../estate/brokers/poller.ts';
import type { InstanceState } from '../../../estate/instances/instance-state.ts';
import type { ServiceInterval } from './service-windows.ts';

export const defaultLimits = {
  /** How far back the rules about load look. They say nothing until half of it has been measured. */
  windowMs: 30_000,
  /** A busy worker that has not called the broker for so long counts as stuck. */
  stuckMs: 30_000,
  /** A process gets this long to register again, as after a restart of its broker. */
  graceMs: 10_000,
  /** Trouble that begins later than this after a change is not put down to it. */
  changeMs: 15 * 60_000,
  rereadLogMs: 5000,
};
export type DiagnosisLimits = typeof defaultLimits;

/** What a rule says. */
export interface ProblemDescription
  extends Pick<DiagnosedProblem, 'cause' | 'severity' | 'title' | 'explanation' | 'remedies'> {
  /** By label. Empty ones are left out. */
  evidence: Record<string, string | null | undefined | false>;
  lastLines?: string[];
}

export interface DetectedProblem extends ProblemDescription {
  id: string;
  instances: InstanceState[];
  broker: string | null;
  address: string | null;
  /** Where it is known to be earlier than the first sighting. */
  since?: string;
}

/** An instance that should serve and does not. */
export interface UnhealthyInstance {
  instance: InstanceState;
  view: Instance;
  poller: Poller | undefined;
  /** Its broker, if the console manages that. */
  brokerInstance: InstanceState | undefined;
  lastLines: string[];
  /** The newest line of this run that has a code by which a broker turns a server away. */
  refusal: { code: string; line: string } | undefined;
  /** The process ended for another reason than that it could not register. */
  crashed: boolean;
}

export interface Replica {
  instance: InstanceState;
  workers: number;
  /** How long each worker that is at work has not called the broker. */
  silentSeconds: number[];
}

/** One service at one broker. */
export interface WorkerPool {
  address: string;
  poller: Poller;
  brokerInstance: InstanceState | undefined;
  /** Those that are online and whose workers can be told from the others'. */
  replicas: Replica[];
  instances: InstanceState[];
  intervals: ServiceInterval[];
  latest: ServiceInterval;
}

export const sum = <Item>(items: Item[], part: (item: Item) => number) =>
  items.reduce((total, item) => total + part(item), 0);

export const restartRemedy = ({ ref, run, managed }: InstanceState): Remedy => ({
  type: run || !managed ? 'restart' : 'start',
  instance: ref,
});

export const settingRemedy = (instance: InstanceState | undefined, configType: string, label: string): Remedy[] =>
  instance?.managed ? [{ type: 'setting', instance: instance.ref, configType, label }] : [];
