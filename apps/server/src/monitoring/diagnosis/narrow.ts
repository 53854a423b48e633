import type { Trouble } from '@exx/contract';
import { inSight, type Sight, sees } from '../../access/auth/sight.ts';
import type { Services } from '../../app/services.ts';

const LEFT_OUT = 'Details are left out, because they concern installations in which you have no role.';

/** The instances that a trouble's sentences may name or quote, besides its own. */
function bystanders({ inventory, monitor }: Services, { cause, broker, address }: Trouble) {
  if (cause === 'saturated' || cause === 'replica-slow') return monitor.replicas(broker ?? '', address ?? '');
  if (cause !== 'broker-unreadable' && cause !== 'service-not-defined') return [];
  const atBroker = inventory.all().filter((entry) => monitor.pollerOf(entry)?.row.name === broker);
  return cause === 'broker-unreadable' ? atBroker : atBroker.filter(({ sort }) => sort === 'broker');
}

/** The troubles as somebody with a role in only some installations may see them. */
export function narrow(services: Services, troubles: Trouble[], sight: Sight): Trouble[] {
  if (sight === null) return troubles;
  const alerts = new Set(services.alerts.open(sight).map(({ id }) => id));
  return troubles.flatMap((trouble) => {
    const { cause, broker, address, change } = trouble;
    const instances = inSight(sight, trouble.instances);
    const aboutBroker = cause === 'broker-unreadable' || cause === 'saturated';
    if (!aboutBroker && instances.length < trouble.instances.length) return [];
    const own = {
      ...trouble,
      instances,
      change: change && sees(sight, change.instance.installation) ? change : null,
      alerts: trouble.alerts.filter(({ id }) => alerts.has(id)),
      remedies: trouble.remedies.filter(
        (remedy) => !('instance' in remedy) || sees(sight, remedy.instance.installation),
      ),
    };
    if (bystanders(services, trouble).every(({ ref }) => sees(sight, ref.installation))) return own;
    const reason = cause === 'broker-unreadable' && services.brokers.find(broker ?? '')?.error?.message;
    const title = cause === 'saturated' ? `${address} is saturated` : trouble.title;
    return { ...own, title, explanation: reason ? `${reason} ${LEFT_OUT}` : LEFT_OUT, evidence: [], lastLines: [] };
  });
}
