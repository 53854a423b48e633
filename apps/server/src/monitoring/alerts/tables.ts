import type { Alert, AlertSeverity, MaintenanceWindow } from '@exx/contract';
import type { Generated } from 'kysely';

export interface AlertTable extends Omit<Alert, 'id' | 'subject' | 'acknowledgement' | 'inMaintenance' | 'stale'> {
  id: Generated<number>;
  /** Names the condition: at most one open alert has it. */
  key: string;
  subjectKey: string;
  /** JSON, as is `acknowledgement`. */
  subject: string;
  acknowledgement: string | null;
  worst: AlertSeverity;
  /** The worst severity that went to the outbox; null again once its resolution has. */
  announced: AlertSeverity | null;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    alerts: AlertTable;
    /** `settings` is JSON, and holds only what was set. */
    alertRules: { id: string; settings: string };
    maintenanceWindows: Omit<MaintenanceWindow, 'id' | 'scope'> & { id: Generated<number>; scope: string };
    askedStops: { subjectKey: string; subject: string; at: number; servers: string; seenDown: 0 | 1 };
  }
}
