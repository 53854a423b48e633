import type { AccountingImport } from '@exx/contract';
import type { Generated } from 'kysely';

/** Some rows of one hour. Parts add up, so an hour may have many. */
export interface Part {
  hour: number;
  /** The hour as the file writes it, which no choice of time zone changes. */
  clockHour: number;
  /** One 8-byte fingerprint for each row. */
  prints: Uint8Array;
  /** JSON: `Cell[]`. */
  cells: string;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    accountingImports: {
      id: Generated<number>;
      installation: string;
      state: AccountingImport['state'];
      facts: string;
      storedBytes: number;
      badLines: string;
    };
    accountingParts: Part & { id: Generated<number>; importId: number };
  }
}
