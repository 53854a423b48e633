import type { InterfaceService } from '@exx/contract';
import { Text } from '@mantine/core';
import { TextLink } from '../../ui/links.tsx';
import { Mono } from '../../ui/mono.tsx';

export const attachedServiceKey = ({ broker, address }: InterfaceService) => `${broker} ${address}`;

export function ServiceLink({ broker, address }: InterfaceService) {
  return (
    <TextLink to="/brokers/$broker" params={{ broker }} search={{ tab: 'services', 'where.address': address }}>
      <Mono>{address}</Mono> at {broker}
    </TextLink>
  );
}

export function ServiceLinks({ services }: { services: InterfaceService[] }) {
  if (services.length === 0) {
    return (
      <Text span inherit c="dimmed">
        Not attached
      </Text>
    );
  }
  return services.map((service) => (
    <div key={attachedServiceKey(service)}>
      <ServiceLink {...service} />
    </div>
  ));
}
