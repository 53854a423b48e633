import type { Alert, DiagnosedProblem, ProblemCause, Remedy } from '@exx/contract';
import { instanceKey } from '../../platform/instance-key.ts';
import type { DiagnosisServices } from './services.ts';

const DOWN: ProblemCause[] = [
  'process-dead',
  'wrong-broker',
  'service-not-defined',
  'bad-credentials',
  'not-registered',
];
const LOAD: ProblemCause[] = ['saturated', 'replica-stuck', 'replica-slow'];

/** The causes that account for each rule's alerts, and a heading for an alert that none accounts for. */
const RULES: Record<Alert['rule'], [causes: ProblemCause[], heading: string]> = {
  'broker-unreachable': [['broker-unreadable'], 'was unreachable'],
  'instance-down': [[...DOWN, 'unwatched'], 'is down'],
  'service-down': [DOWN, 'has no server'],
  'kpi-margin': [LOAD, 'is over a KPI margin'],
  pending: [[...LOAD, ...DOWN], 'has a queue'],
  'broker-resource': [[], 'is near a limit'],
  'unit-age': [[...LOAD, ...DOWN], 'has old units of work'],
  'license-expiry': [[], 'needs a new license'],
};

const placesOf = ({ instances, broker, address }: DiagnosedProblem) => [
  ...instances.map(instanceKey),
  `${broker} ${address}`,
];

function problemFromAlert({ inventory }: DiagnosisServices, alert: Alert): DiagnosedProblem {
  const { subject, subjectName, broker, since, rule } = alert;
  const instance = subject.type === 'instance' ? inventory.find(subject) : undefined;
  const remedies: Remedy[] = instance ? [] : [{ type: 'broker', broker }];
  if (instance && rule === 'instance-down') remedies.push({ type: 'start', instance: instance.ref });
  if (instance && rule === 'kpi-margin')
    remedies.push({
      type: 'setting',
      instance: instance.ref,
      configType: 'EXX-MONITORING-KPIS',
      label: 'Open the margins',
    });
  if (instance?.managed) remedies.push({ type: 'log', instance: instance.ref, time: since });
  return {
    id: `alert ${alert.id}`,
    cause: 'alert',
    severity: alert.severity,
    title: `${subjectName} ${RULES[rule][1]}`,
    explanation: '',
    since,
    instances: instance ? [{ ...instance.ref, name: instance.row.name }] : [],
    broker,
    address: subject.type === 'service' ? subject.address : (instance?.address ?? null),
    evidence: [],
    lastLines: [],
    change: null,
    alerts: [],
    remedies,
  };
}

/** Puts each open alert under the trouble that accounts for it, and makes a trouble of the rest. */
export function withAlerts(services: DiagnosisServices, found: DiagnosedProblem[]): DiagnosedProblem[] {
  const problems = [...found];
  const byCause = new Map(found.flatMap((one) => placesOf(one).map((place) => [`${one.cause} ${place}`, one])));
  for (const alert of services.alerts.open()) {
    const { id, subject, broker, rule, stale, inMaintenance } = alert;
    const address = subject.type === 'service' ? subject.address : null;
    const place = subject.type === 'instance' ? instanceKey(subject) : `${broker} ${address}`;
    // A sick replica drives up its peers' figures too.
    const pool = subject.type === 'instance' && rule === 'kpi-margin' && services.inventory.find(subject)?.address;
    const places = pool ? [place, `${broker} ${pool}`] : [place];
    const group = `alert ${RULES[rule][0].length ? '' : rule} ${place}`;
    const keys = places.flatMap((at) => RULES[rule][0].map((cause) => `${cause} ${at}`));
    let problem = [...keys, `broker-unreadable ${broker} null`, group].map((key) => byCause.get(key)).find(Boolean);
    if (!problem) {
      problem = problemFromAlert(services, alert);
      problems.push(problem);
      byCause.set(group, problem);
    }
    const notes = [stale && 'cannot be judged at present', inMaintenance && 'in maintenance'].filter(Boolean);
    const text = notes.length ? `${alert.text} (${notes.join(', ')})` : alert.text;
    problem.alerts.push({ id, text, acknowledged: alert.acknowledgement !== null });
    if (alert.severity === 'critical') problem.severity = 'critical';
  }
  return problems;
}
