import type { Broker } from '@exx/contract';
import { EmptyState, LoadingState } from '../../../ui/states.tsx';

export function NoBrokerData({ broker }: { broker: Broker }) {
  if (broker.state === 'connecting' || broker.state === 'online') return <LoadingState />;
  return <EmptyState title="Nothing is known yet">Figures appear here when the broker can be read.</EmptyState>;
}
