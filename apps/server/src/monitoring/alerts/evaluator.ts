import type { AlertRuleId } from '@exx/contract';
import { alertSubjectKey } from '../../operations/requested-stops/subject-key.ts';
import type { DesiredAlert } from './alerts.ts';
import { BrokerRecoveries } from './broker-recoveries.ts';
import { type RuleSettings, ruleIds, rules } from './rule-settings.ts';
import { Condition } from './rules/condition.ts';
import { type AlertTarget, brokerTarget, isStale, type RuleContext, type RuleMatch } from './rules/rule.ts';
import { UnitBacklogs } from './rules/unit-backlogs.ts';
import type { AlertServices } from './services.ts';

/** The figures in an open alert's text are renewed this often; each renewal goes to every viewer. */
const TEXT_REFRESH_MS = 5000;
const MAX_TEXT = 1000;

interface TrackedCondition {
  rule: AlertRuleId;
  target: AlertTarget;
  condition: Condition;
  text: string;
}

const alertKey = (rule: AlertRuleId, { subject }: AlertTarget) => `${rule} ${alertSubjectKey(subject)}`;

/** Applies the rules to the state in memory. It keeps something only for what is in or near trouble. */
export class Evaluator {
  readonly #services: AlertServices;
  readonly #ruleSettings: RuleSettings;
  readonly #recoveries: BrokerRecoveries;
  readonly #backlogs: UnitBacklogs;
  readonly #tracked = new Map<string, TrackedCondition>();
  #textsRefreshedAt = 0;

  constructor(services: AlertServices, ruleSettings: RuleSettings) {
    const { alerts, requestedStops, brokers, timeouts } = services;
    this.#services = services;
    this.#ruleSettings = ruleSettings;
    this.#backlogs = new UnitBacklogs(timeouts.unitReadingMs);
    this.#recoveries = new BrokerRecoveries(brokers, (broker) => {
      const target = brokerTarget(broker);
      return alerts.openByKey().has(alertKey('broker-unreachable', target)) || requestedStops.has(target.subject);
    });
    for (const [key, { rule, subject, subjectName, broker, severity, since, text }] of alerts.openByKey()) {
      const condition = new Condition(severity === 'critical' ? 2 : 1, Date.parse(since));
      this.#tracked.set(key, { rule, target: { subject, subjectName, broker }, condition, text });
    }
  }

  /** The alerts that should be open now. */
  evaluate(now: number): Map<string, DesiredAlert> {
    const context = this.#contextAt(now);
    const matches = this.#find(context);
    const renew = now - this.#textsRefreshedAt >= TEXT_REFRESH_MS;
    if (renew) this.#textsRefreshedAt = now;
    const desired = new Map<string, DesiredAlert>();
    for (const [key, tracked] of this.#tracked) {
      const { rule, target, condition } = tracked;
      const settings = this.#ruleSettings.settings(rule);
      const match = matches.get(key);
      const former = condition.level;
      const stale = (rules[rule].lacksData ?? isStale)(context, target);
      if (stale) condition.pause();
      else condition.step(match ?? { level: 0, near: 0, readAt: now }, now, settings);
      if (!stale && match?.text && (renew || condition.level !== former)) tracked.text = match.text.slice(0, MAX_TEXT);
      if (condition.idle || !settings.enabled) this.#tracked.delete(key);
      else if (condition.level > 0) {
        const severity = condition.level === 2 ? 'critical' : 'warning';
        const since = new Date(condition.since).toISOString();
        desired.set(key, { rule, ...target, severity, since, stale, text: tracked.text });
      }
    }
    return desired;
  }

  #find(context: RuleContext): Map<string, RuleMatch> {
    const matches = new Map<string, RuleMatch>();
    for (const rule of ruleIds) {
      const settings = this.#ruleSettings.settings(rule);
      for (const match of settings.enabled ? rules[rule].find(context, settings) : []) {
        const key = alertKey(rule, match);
        matches.set(key, match);
        if (match.level === 0 || this.#tracked.has(key)) continue;
        const { subject, subjectName, broker } = match;
        this.#tracked.set(key, {
          rule,
          target: { subject, subjectName, broker },
          condition: new Condition(),
          text: '',
        });
      }
    }
    return matches;
  }

  #contextAt(now: number): RuleContext {
    const { graceSeconds = 0 } = this.#ruleSettings.settings('broker-unreachable');
    const recoveringSince = (broker: string) => {
      const back = this.#recoveries.recoveredAt(broker);
      return now - back < graceSeconds * 1000 ? back : undefined;
    };
    return { ...this.#services, now, backlogs: this.#backlogs, recoveringSince };
  }
}
