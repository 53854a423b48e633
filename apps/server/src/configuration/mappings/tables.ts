import type { InstanceRef, MappingChange } from '@exx/contract';

export interface MappingChangeRow extends InstanceRef, Omit<MappingChange, 'confirmed'> {
  confirmed: 0 | 1;
  /** The bytes in base64; null if there was no file. */
  formerContent: string | null;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    mappingChanges: MappingChangeRow;
  }
}
