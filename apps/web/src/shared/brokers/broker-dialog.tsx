import type { ButtonProps } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import type { ComponentProps } from 'react';
import { Dialog } from '../../ui/dialog.tsx';
import { GuardedButton } from '../permissions/guarded.tsx';
import { BrokerForm } from './broker-form.tsx';

type Props = Partial<ComponentProps<typeof BrokerForm>> & ButtonProps;

/** A button that opens the broker form. */
export function BrokerDialog({ broker, brokerId, onSaved, ...button }: Props) {
  const [opened, { open, close }] = useDisclosure();
  return (
    <>
      <GuardedButton route={broker ? 'PUT /brokers/:broker' : 'POST /brokers'} {...button} onClick={open} />
      <Dialog
        opened={opened}
        onClose={close}
        closeOnClickOutside={false}
        size={680}
        title={broker ? `Edit ${broker.name}` : 'Add a broker'}
      >
        <BrokerForm
          broker={broker}
          brokerId={brokerId}
          onSaved={(saved) => {
            close();
            onSaved?.(saved);
          }}
        />
      </Dialog>
    </>
  );
}
