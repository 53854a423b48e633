import type { Broker } from '@exx/contract';
import { FactList } from '../../../ui/facts.tsx';
import { Mono } from '../../../ui/mono.tsx';
import { NumberOrDash } from '../../../ui/number-or-dash.tsx';
import { Panel } from '../../../ui/panel.tsx';
import { LicenseExpiry } from '../license/license-expiry.tsx';

export function BrokerDetails({ broker }: { broker: Broker }) {
  const { transport, stubLibrary } = broker;
  const facts = {
    'Broker ID': <Mono>{broker.brokerId}</Mono>,
    Version: broker.version ?? <NumberOrDash value={null} />,
    'License expiry': <LicenseExpiry expiry={broker.licenseExpiry} />,
    Transport: transport === 'stub' ? 'EntireX stub library' : 'Sandbox',
    ...(transport === 'stub' && { Library: stubLibrary ? <Mono>{stubLibrary}</Mono> : 'From the search path' }),
    User: <Mono>{broker.user}</Mono>,
    Password: broker.hasPassword ? 'Stored' : 'None',
    'SSL parameters': broker.hasSslParameters ? 'Stored' : 'None',
    Polling: `${broker.pollWatchedMs / 1000} s while watched, else ${broker.pollIdleMs / 1000} s`,
  };
  return (
    <Panel title="Details">
      <FactList facts={facts} />
    </Panel>
  );
}
