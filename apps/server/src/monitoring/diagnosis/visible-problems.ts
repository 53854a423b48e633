import type { DiagnosedProblem } from '@exx/contract';
import { filterVisible, isVisible, type VisibleInstallations } from '../../access/auth/visible-installations.ts';
import type { DiagnosisServices } from './services.ts';

const LEFT_OUT = 'Details are left out, because they concern installations in which you have no role.';

/** The instances that a trouble's sentences may name or quote, besides its own. */
function mentionedInstances({ inventory, monitor }: DiagnosisServices, { cause, broker, address }: DiagnosedProblem) {
  if (cause === 'saturated' || cause === 'replica-slow') return monitor.replicas(broker ?? '', address ?? '');
  if (cause !== 'broker-unreadable' && cause !== 'service-not-defined') return [];
  const atBroker = inventory.all().filter((instance) => monitor.pollerOf(instance)?.row.name === broker);
  return cause === 'broker-unreadable' ? atBroker : atBroker.filter(({ controlMode }) => controlMode === 'broker');
}

/** The troubles as somebody with a role in only some installations may see them. */
export function filterVisibleProblems(
  services: DiagnosisServices,
  problems: DiagnosedProblem[],
  visible: VisibleInstallations,
): DiagnosedProblem[] {
  if (visible === null) return problems;
  const alerts = new Set(services.alerts.open(visible).map(({ id }) => id));
  return problems.flatMap((problem) => {
    const { cause, broker, address, change } = problem;
    const instances = filterVisible(visible, problem.instances);
    const aboutBroker = cause === 'broker-unreadable' || cause === 'saturated';
    if (!aboutBroker && instances.length < problem.instances.length) return [];
    const own = {
      ...problem,
      instances,
      change: change && isVisible(visible, change.instance.installation) ? change : null,
      alerts: problem.alerts.filter(({ id }) => alerts.has(id)),
      remedies: problem.remedies.filter(
        (remedy) => !('instance' in remedy) || isVisible(visible, remedy.instance.installation),
      ),
    };
    if (mentionedInstances(services, problem).every(({ ref }) => isVisible(visible, ref.installation))) return own;
    const reason = cause === 'broker-unreadable' && services.brokers.find(broker ?? '')?.error?.message;
    const title = cause === 'saturated' ? `${address} is saturated` : problem.title;
    return { ...own, title, explanation: reason ? `${reason} ${LEFT_OUT}` : LEFT_OUT, evidence: [], lastLines: [] };
  });
}
