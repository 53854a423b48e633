import type { AuditEntry } from '@exx/contract';
import type { Generated } from 'kysely';

declare module '../../platform/store/store.ts' {
  interface Tables {
    audit: Omit<AuditEntry, 'id'> & { id: Generated<number>; bytes: number };
  }
}
