import type { Job } from '@exx/contract';
import type { Generated } from 'kysely';

export interface JobTable {
  id: Generated<number>;
  action: string;
  installation: string;
  instance: string;
  user: string;
  status: Job['status'];
  /** A JSON array. */
  steps: string;
  error: string | null;
  startedAt: string;
  finishedAt: string | null;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    jobs: JobTable;
  }
}
