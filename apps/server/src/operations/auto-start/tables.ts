import type { InstanceRef } from '@exx/contract';

/** `run`: it has run, so its end is a crash. `stop`: someone asked for that. `none`: neither, as during a user's start. */
export type Intent = 'run' | 'stop' | 'none';

interface AutoStartRow extends InstanceRef {
  settings: string;
  intent: Intent;
  attempts: number;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    autoStart: AutoStartRow;
  }
}
