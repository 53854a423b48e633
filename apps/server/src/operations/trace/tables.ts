import type { InstanceRef } from '@exx/contract';

export interface TraceRow extends InstanceRef {
  level: number;
  /** The trace command that set it; null if a restart did. */
  command: string | null;
  /** Names the run that the command was given to. */
  run: string;
  user: string;
  startedAt: string;
  revertAt: string;
  revertError: string | null;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    traces: TraceRow;
  }
}
