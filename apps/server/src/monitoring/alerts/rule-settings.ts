import type { AlertRule, AlertRuleId, AlertRuleSettings } from '@exx/contract';
import { invalid, notFound } from '../../platform/errors/refusal.ts';
import type { Store } from '../../platform/store/store.ts';
import { RuleSettingsStore } from './rule-settings-store.ts';
import { licenseExpiry, unitAge } from './rules/ageing.ts';
import { brokerUnreachable, instanceDown, serviceDown } from './rules/availability.ts';
import { brokerResource, kpiMargin, pending } from './rules/load.ts';
import type { Rule } from './rules/rule.ts';

export const rules: Record<AlertRuleId, Rule> = {
  'broker-unreachable': brokerUnreachable,
  'instance-down': instanceDown,
  'service-down': serviceDown,
  'kpi-margin': kpiMargin,
  pending,
  'broker-resource': brokerResource,
  'unit-age': unitAge,
  'license-expiry': licenseExpiry,
};
export const ruleIds = Object.keys(rules) as AlertRuleId[];

function validateSettings({ lowerIsWorse, defaults }: Rule, settings: AlertRuleSettings): void {
  const unknownField = Object.keys(settings).find((field) => !(field in defaults));
  if (unknownField) throw invalid({ [unknownField]: 'This rule has no such setting.' });
  const { warning, critical } = settings;
  if (warning === undefined || critical === undefined) return;
  if (!lowerIsWorse && warning === 0) throw invalid({ warning: 'Enter a value above 0.' });
  if (lowerIsWorse ? critical > warning : critical < warning) {
    throw invalid({ critical: `It cannot be ${lowerIsWorse ? 'above' : 'below'} the warning threshold, ${warning}.` });
  }
}

/** The rules' settings: their defaults, and what was changed. */
export class RuleSettings {
  readonly #store: RuleSettingsStore;
  readonly #changed = new Map<string, Partial<AlertRuleSettings>>();

  constructor(store: Store) {
    this.#store = new RuleSettingsStore(store);
  }

  async load(): Promise<void> {
    for (const { id, settings } of await this.#store.list()) this.#changed.set(id, settings);
  }

  settings(id: AlertRuleId): AlertRuleSettings {
    return { ...rules[id].defaults, ...this.#changed.get(id) };
  }

  view(id: AlertRuleId): AlertRule {
    const { label, help, unit = null, defaults } = rules[id];
    return { id, label, help, unit, defaults, settings: this.settings(id) };
  }

  async change(name: string, changes: Partial<AlertRuleSettings>): Promise<AlertRule> {
    const id = ruleIds.find((known) => known === name);
    if (!id) throw notFound('alert rule', name);
    validateSettings(rules[id], { ...this.settings(id), ...changes });
    const changed = { ...this.#changed.get(id), ...changes };
    await this.#store.save(id, changed);
    this.#changed.set(id, changed);
    return this.view(id);
  }
}
