import type { HistoryMark } from '@exx/contract';
import type { Generated } from 'kysely';

/** In seconds: its length, and its start in Unix time. */
export interface Period {
  step: number;
  at: number;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    /** Without a key, it has been deleted and its roll-ups are yet to go. */
    historySubjects: { id: Generated<number>; key: string | null; lastDay: number };
    historyPeriods: Period;
    historyRollUps: Period & { subject: number; figures: Uint8Array };
    historyMarks: { id: Generated<number>; key: string } & Pick<HistoryMark, 'at' | 'kind' | 'text'>;
  }
}
