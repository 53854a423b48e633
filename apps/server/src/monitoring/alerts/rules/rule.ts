import type { Alert, AlertRuleSettings } from '@exx/contract';
import type { Traffic } from '../../../estate/broker-overview/traffic.ts';
import type { Brokers } from '../../../estate/brokers/brokers.ts';
import type { Poller } from '../../../estate/brokers/poller.ts';
import type { Snapshot } from '../../../estate/brokers/snapshot.ts';
import type { Inventory } from '../../../estate/instances/inventory.ts';
import type { Jobs } from '../../../estate/jobs/jobs.ts';
import type { Monitor } from '../../../estate/monitor/monitor.ts';
import type { RequestedStops } from '../../../operations/requested-stops/requested-stops.ts';
import type { ThresholdReading } from './condition.ts';
import type { UnitBacklogs } from './unit-backlogs.ts';

export type AlertTarget = Pick<Alert, 'subject' | 'subjectName' | 'broker'>;

/** Without `text`, an open alert keeps the one it has. */
export type RuleMatch = AlertTarget & ThresholdReading & { text?: string };

/** What rules judge. */
export interface RuleContext {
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
  lowerIsWorse?: true;
  defaults: AlertRuleSettings;
  /** Only what is at or near a threshold; all else is well. */
  find(context: RuleContext, settings: AlertRuleSettings): Iterable<RuleMatch>;
  /** Whether it cannot tell at present. By default: while the broker's figures are stale. */
  lacksData?(context: RuleContext, target: AlertTarget): boolean;
}

export const CRITICAL = { level: 2, near: 2 } as const;

export const brokerTarget = (broker: string): AlertTarget => ({
  subject: { type: 'broker', broker },
  subjectName: broker,
  broker,
});

export const serviceTarget = (broker: string, address: string): AlertTarget => ({
  subject: { type: 'service', broker, address },
  subjectName: address,
  broker,
});

export const instanceTarget = (view: {
  installation: string;
  id: string;
  name: string;
  broker: string | null;
}): AlertTarget => ({
  subject: { type: 'instance', installation: view.installation, id: view.id },
  subjectName: view.name,
  broker: view.broker,
});

export function isStale({ brokers }: RuleContext, { broker }: AlertTarget): boolean {
  const poller = brokers.find(broker ?? '');
  return poller !== undefined && !poller.current;
}

/** Stale, or its servers are still coming back. */
export const isStaleOrRecovering = (context: RuleContext, target: AlertTarget) =>
  isStale(context, target) || context.recoveringSince(target.broker ?? '') !== undefined;

export function* readableBrokers({
  brokers,
}: RuleContext): Iterable<[name: string, snapshot: Snapshot, poller: Poller]> {
  for (const poller of brokers.all()) if (poller.current) yield [poller.row.name, poller.current, poller];
}
