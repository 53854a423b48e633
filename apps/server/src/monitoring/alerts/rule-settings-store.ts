import type { AlertRuleId, AlertRuleSettings } from '@exx/contract';
import type { Store } from '../../platform/store/store.ts';

declare module '../../platform/store/store.ts' {
  interface Tables {
    /** `settings` holds JSON with only the settings that a user has set. */
    alertRules: { id: string; settings: string };
  }
}

/** The settings with which users have overridden the rules' defaults. */
export class RuleSettingsStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  async list(): Promise<{ id: string; settings: Partial<AlertRuleSettings> }[]> {
    const rows = await this.#store.selectFrom('alertRules').selectAll().execute();
    return rows.map(({ id, settings }) => ({ id, settings: JSON.parse(settings) }));
  }

  async save(id: AlertRuleId, settings: Partial<AlertRuleSettings>): Promise<void> {
    await this.#store
      .replaceInto('alertRules')
      .values({ id, settings: JSON.stringify(settings) })
      .execute();
  }
}
