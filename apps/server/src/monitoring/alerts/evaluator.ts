import type { AlertRuleId } from '@exx/contract';
import { alertSubjectKey } from '../../operations/requested-stops/subject-key.ts';
import type { Wanted } from './alerts.ts';
import { Outages } from './outages.ts';
import { type RuleBook, ruleIds, rules } from './rule-book.ts';
import { Condition } from './rules/condition.ts';
import { type About, aboutBroker, type Finding, isStale, type Scene } from './rules/rule.ts';
import { UnitBacklogs } from './rules/unit-backlogs.ts';
import type { AlertServices } from './services.ts';

/** The figures in an open alert's text are renewed this often; each renewal goes to every viewer. */
const TEXT_MS = 5000;
const MAX_TEXT = 1000;

interface Watch {
  rule: AlertRuleId;
  about: About;
  condition: Condition;
  text: string;
}

const keyOf = (rule: AlertRuleId, { subject }: About) => `${rule} ${alertSubjectKey(subject)}`;

/** Applies the rules to the state in memory. It keeps something only for what is in or near trouble. */
export class Evaluator {
  readonly #services: AlertServices;
  readonly #book: RuleBook;
  readonly #outages: Outages;
  readonly #backlogs: UnitBacklogs;
  readonly #watches = new Map<string, Watch>();
  #textsAt = 0;

  constructor(services: AlertServices, book: RuleBook) {
    const { alerts, requestedStops, brokers, timeouts } = services;
    this.#services = services;
    this.#book = book;
    this.#backlogs = new UnitBacklogs(timeouts.unitReadingMs);
    this.#outages = new Outages(brokers, (broker) => {
      const about = aboutBroker(broker);
      return alerts.byKey().has(keyOf('broker-unreachable', about)) || requestedStops.has(about.subject);
    });
    for (const [key, { rule, subject, subjectName, broker, severity, since, text }] of alerts.byKey()) {
      const condition = new Condition(severity === 'critical' ? 2 : 1, Date.parse(since));
      this.#watches.set(key, { rule, about: { subject, subjectName, broker }, condition, text });
    }
  }

  /** The alerts that should be open now. */
  evaluate(now: number): Map<string, Wanted> {
    const scene = this.#sceneAt(now);
    const findings = this.#find(scene);
    const renew = now - this.#textsAt >= TEXT_MS;
    if (renew) this.#textsAt = now;
    const wanted = new Map<string, Wanted>();
    for (const [key, watch] of this.#watches) {
      const { rule, about, condition } = watch;
      const settings = this.#book.settings(rule);
      const finding = findings.get(key);
      const former = condition.level;
      const stale = (rules[rule].blind ?? isStale)(scene, about);
      if (stale) condition.pause();
      else condition.step(finding ?? { level: 0, near: 0, readAt: now }, now, settings);
      if (!stale && finding?.text && (renew || condition.level !== former))
        watch.text = finding.text.slice(0, MAX_TEXT);
      if (condition.idle || !settings.enabled) this.#watches.delete(key);
      else if (condition.level > 0) {
        const severity = condition.level === 2 ? 'critical' : 'warning';
        const since = new Date(condition.since).toISOString();
        wanted.set(key, { rule, ...about, severity, since, stale, text: watch.text });
      }
    }
    return wanted;
  }

  #find(scene: Scene): Map<string, Finding> {
    const findings = new Map<string, Finding>();
    for (const rule of ruleIds) {
      const settings = this.#book.settings(rule);
      for (const finding of settings.enabled ? rules[rule].find(scene, settings) : []) {
        const key = keyOf(rule, finding);
        findings.set(key, finding);
        if (finding.level === 0 || this.#watches.has(key)) continue;
        const { subject, subjectName, broker } = finding;
        this.#watches.set(key, { rule, about: { subject, subjectName, broker }, condition: new Condition(), text: '' });
      }
    }
    return findings;
  }

  #sceneAt(now: number): Scene {
    const { graceSeconds = 0 } = this.#book.settings('broker-unreachable');
    const recoveringSince = (broker: string) => {
      const back = this.#outages.backAt(broker);
      return now - back < graceSeconds * 1000 ? back : undefined;
    };
    return { ...this.#services, now, backlogs: this.#backlogs, recoveringSince };
  }
}
