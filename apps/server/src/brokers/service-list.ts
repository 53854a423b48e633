import { type BrokerServices, isInternalService } from '@exx/contract';
import { list } from '../http/list.ts';
import type { Monitor } from '../instances/monitor.ts';
import { staleSinceOf } from './broker-view.ts';
import type { Poller } from './poller.ts';

export function serviceList(poller: Poller, monitor: Monitor): BrokerServices {
  const services = [...(poller.snapshot?.services ?? [])].filter(([address]) => !isInternalService(address));
  const items = services.map(([address, service]) => ({
    address,
    servers: Number(service['SERVER-ACT']),
    pending: Number(service['NUM-PEND']),
    claimedBy: monitor.replicas(poller.row.name, address).map(({ ref }) => ref),
  }));
  return { ...list(items.sort((a, b) => a.address.localeCompare(b.address))), staleSince: staleSinceOf(poller) };
}
