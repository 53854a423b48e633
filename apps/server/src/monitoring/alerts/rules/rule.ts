import type { Alert, AlertRuleSettings } from '@exx/contract';
import type { Traffic } from '../../../estate/broker-overview/traffic.ts';
import type { Brokers } from '../../../estate/brokers/brokers.ts';
import type { Poller } from '../../../estate/brokers/poller.ts';
import type { Snapshot } from '../../../estate/brokers/snapshot.ts';
import type { Inventory } from '../../../estate/instances/inventory.ts';
import type { Jobs } from '../../../estate/jobs/jobs.ts';
import type { Monitor } from '../../../estate/monitor/monitor.ts';
import type { RequestedStops } from '../../../operations/requested-stops/requested-stops.ts';
import type { Signal } from './condition.ts';
import type { UnitBacklogs } from './unit-backlogs.ts';

export type About = Pick<Alert, 'subject' | 'subjectName' | 'broker'>;

/** Without `text`, an open alert keeps the one it has. */
export type Finding = About & Signal & { text?: string };

/** What rules judge. */
export interface Scene {
  brokers: Brokers;
  inventory: Inventory;
  monitor: Monitor;
  jobs: Jobs;
  traffic: Traffic;
  requestedStops: RequestedStops;
  now: number;
  backlogs: UnitBacklogs;
  /** When the broker came back, while its servers still have time to register again. */
  recoveringSince(broker: string): number | undefined;
}

export interface Rule {
  label: string;
  help: string;
  unit?: string;
  /** The lower the value, the worse. */
  falling?: true;
  defaults: AlertRuleSettings;
  /** Only what is at or near a threshold; all else is well. */
  find(scene: Scene, settings: AlertRuleSettings): Iterable<Finding>;
  /** Whether it cannot tell at present. By default: while the broker's figures are stale. */
  blind?(scene: Scene, about: About): boolean;
}

export const CRITICAL = { level: 2, near: 2 } as const;

export const aboutBroker = (broker: string): About => ({
  subject: { type: 'broker', broker },
  subjectName: broker,
  broker,
});

export const aboutService = (broker: string, address: string): About => ({
  subject: { type: 'service', broker, address },
  subjectName: address,
  broker,
});

export const aboutInstance = (view: {
  installation: string;
  id: string;
  name: string;
  broker: string | null;
}): About => ({
  subject: { type: 'instance', installation: view.installation, id: view.id },
  subjectName: view.name,
  broker: view.broker,
});

export function isStale({ brokers }: Scene, { broker }: About): boolean {
  const poller = brokers.find(broker ?? '');
  return poller !== undefined && !poller.current;
}

/** Stale, or its servers are still coming back. */
export const isUnsettled = (scene: Scene, about: About) =>
  isStale(scene, about) || scene.recoveringSince(about.broker ?? '') !== undefined;

export function* readable({ brokers }: Scene): Iterable<[name: string, snapshot: Snapshot, poller: Poller]> {
  for (const poller of brokers.all()) if (poller.current) yield [poller.row.name, poller.current, poller];
}
