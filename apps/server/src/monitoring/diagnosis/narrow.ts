import type { DiagnosedProblem } from '@exx/contract';
import { filterVisible, isVisible, type VisibleInstallations } from '../../access/auth/visible-installations.ts';
import type { DiagnosisServices } from './services.ts';

const LEFT_OUT = 'Details are left out, because they concern installations in which you have no role.';

/** The instances that a trouble's sentences may name or quote, besides its own. */
function bystanders({ inventory, monitor }: DiagnosisServices, { cause, broker, address }: DiagnosedProblem) {
  if (cause === 'saturated' || cause === 'replica-slow') return monitor.replicas(broker ?? '', address ?? '');
  if (cause !== 'broker-unreadable' && cause !== 'service-not-defined') return [];
  const atBroker = inventory.all().filter((instance) => monitor.pollerOf(instance)?.row.name === broker);
  return cause === 'broker-unreadable' ? atBroker : atBroker.filter(({ controlMode: sort }) => sort === 'broker');
}

/** The troubles as somebody with a role in only some installations may see them. */
export function narrow(
  services: DiagnosisServices,
  troubles: DiagnosedProblem[],
  visible: VisibleInstallations,
): DiagnosedProblem[] {
  if (visible === null) return troubles;
  const alerts = new Set(services.alerts.open(visible).map(({ id }) => id));
  return troubles.flatMap((trouble) => {
    const { cause, broker, address, change } = trouble;
    const instances = filterVisible(visible, trouble.instances);
    const aboutBroker = cause === 'broker-unreadable' || cause === 'saturated';
    if (!aboutBroker && instances.length < trouble.instances.length) return [];
    const own = {
      ...trouble,
      instances,
      change: change && isVisible(visible, change.instance.installation) ? change : null,
      alerts: trouble.alerts.filter(({ id }) => alerts.has(id)),
      remedies: trouble.remedies.filter(
        (remedy) => !('instance' in remedy) || isVisible(visible, remedy.instance.installation),
      ),
    };
    if (bystanders(services, trouble).every(({ ref }) => isVisible(visible, ref.installation))) return own;
    const reason = cause === 'broker-unreadable' && services.brokers.find(broker ?? '')?.error?.message;
    const title = cause === 'saturated' ? `${address} is saturated` : trouble.title;
    return { ...own, title, explanation: reason ? `${reason} ${LEFT_OUT}` : LEFT_OUT, evidence: [], lastLines: [] };
  });
}
