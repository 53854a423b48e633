import type { AlertSubject } from '@exx/contract';
import type { Store } from '../../platform/store/store.ts';
import { alertSubjectKey } from './subject-key.ts';

declare module '../../platform/store/store.ts' {
  interface Tables {
    /** `subject` and `servers` are JSON. */
    askedStops: { subjectKey: string; subject: string; at: number; servers: string; seenDown: 0 | 1 };
  }
}

export interface RequestedStop {
  subject: AlertSubject;
  at: number;
  /** The keys of the servers that were told to shut down. */
  servers: string[];
  /** The subject has been down since the request, so the stop is over as soon as it is up again. */
  seenDown: boolean;
}

/** Stores requested stops, so that a restart of the console raises no alerts for them. */
export class RequestedStopStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Returns all stops by the key of their subject. */
  async load(): Promise<Map<string, RequestedStop>> {
    const rows = await this.#store.selectFrom('askedStops').selectAll().execute();
    return new Map(
      rows.map(({ subjectKey, subject, servers, at, seenDown }) => [
        subjectKey,
        { subject: JSON.parse(subject), servers: JSON.parse(servers), at, seenDown: seenDown === 1 },
      ]),
    );
  }

  async save({ subject, at, servers, seenDown }: RequestedStop): Promise<void> {
    await this.#store
      .replaceInto('askedStops')
      .values({
        subjectKey: alertSubjectKey(subject),
        subject: JSON.stringify(subject),
        at,
        servers: JSON.stringify(servers),
        seenDown: seenDown ? 1 : 0,
      })
      .execute();
  }

  async remove(subjectKey: string): Promise<void> {
    await this.#store.deleteFrom('askedStops').where('subjectKey', '=', subjectKey).execute();
  }
}
