import type { InterfaceFile, InterfaceService } from '@exx/contract';
import { Autocomplete, Group, NativeSelect, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '../../api/client.ts';
import { useBrokers } from '../../api/estate.ts';
import { useServices } from '../../api/objects.ts';
import { FormDialog } from '../../shared/dialogs/form-dialog.tsx';
import { FormError } from '../../shared/errors/form-errors.tsx';
import { GuardedButton } from '../../shared/permissions/guarded.tsx';
import { monoInput } from '../../ui/mono.tsx';
import { Panel } from '../../ui/panel.tsx';
import { refreshInterfaces } from './queries.ts';
import { attachedServiceKey, ServiceLink } from './service-links.tsx';

function AttachDialog({ name, brokers, onClose }: { name: string; brokers: string[]; onClose: () => void }) {
  const [broker, setBroker] = useState(brokers[0] ?? '');
  const [address, setAddress] = useState('');
  const { services } = useServices(broker);
  const save = () =>
    api('POST /interfaces/:name/services', { params: { name }, body: { broker, address } }).then(refreshInterfaces);
  return (
    <FormDialog
      title={`Attach ${name} to a service`}
      action="Attach"
      fields={['address']}
      save={save}
      onClose={onClose}
    >
      {(errors) => (
        <>
          <NativeSelect
            label="Broker"
            data={brokers}
            value={broker}
            onChange={(event) => setBroker(event.target.value)}
          />
          <Autocomplete
            label="Service"
            placeholder="CLASS/SERVER/SERVICE"
            data={services?.items.map((service) => service.address)}
            limit={50}
            value={address}
            error={errors.address}
            onChange={setAddress}
            {...monoInput}
          />
        </>
      )}
    </FormDialog>
  );
}

export function AttachedServices({ file: { name, services } }: { file: InterfaceFile }) {
  const [attaching, { open, close }] = useDisclosure(false);
  const brokers = useBrokers().data?.map((broker) => broker.name) ?? [];
  const detaching = useMutation({
    mutationFn: (query: InterfaceService) => api('DELETE /interfaces/:name/services', { params: { name }, query }),
    onSettled: refreshInterfaces,
  });
  const attach = (
    <GuardedButton route="POST /interfaces/:name/services" variant="default" disabled={!brokers.length} onClick={open}>
      Attach to a service
    </GuardedButton>
  );
  return (
    <Panel title="Services" actions={attach}>
      {services.length === 0 && (
        <Text size="sm" c="dimmed">
          It is attached to no service.{brokers.length === 0 && ' Add a broker first.'}
        </Text>
      )}
      {services.map((service) => (
        <Group key={attachedServiceKey(service)} justify="space-between" fz="sm" py={2}>
          <ServiceLink {...service} />
          <GuardedButton
            route="DELETE /interfaces/:name/services"
            size="compact-sm"
            variant="default"
            aria-label={`Detach ${service.address} at ${service.broker}`}
            onClick={() => detaching.mutate(service)}
          >
            Detach
          </GuardedButton>
        </Group>
      ))}
      <FormError error={detaching.error} />
      {attaching && <AttachDialog name={name} brokers={brokers} onClose={close} />}
    </Panel>
  );
}
