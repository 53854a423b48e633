import type { InstanceRef, Revision } from '@exx/contract';

export interface RevisionRow extends InstanceRef, Omit<Revision, 'unconfirmed'> {
  /** `writing` is stored before the file is written, so that a kill cannot lose the author of a save. */
  state: 'writing' | 'written' | 'unconfirmed';
  digest: string;
  /** The bytes in base64. */
  sealedContent: string;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    revisions: RevisionRow;
  }
}
