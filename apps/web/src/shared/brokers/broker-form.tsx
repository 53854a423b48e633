import type { Broker } from '@exx/contract';
import { Button, Group, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type FormEvent, useState } from 'react';
import { api } from '../../api/client.ts';
import { FormError, fieldErrors } from '../errors/form-errors.tsx';
import { type BrokerDraft, toBrokerConnection, toBrokerDraft, toBrokerSettings } from './broker-draft.ts';
import { BrokerFields } from './broker-fields.tsx';
import { ConnectionTestResult } from './connection-test-result.tsx';

interface Props {
  /** The broker to edit. Without it, the form adds a new one. */
  broker?: Broker;
  brokerId?: string;
  onSaved: (broker: Broker) => void;
}

export function BrokerForm({ broker, brokerId, onSaved }: Props) {
  const [draft, setDraft] = useState(() => ({ ...toBrokerDraft(broker), ...(brokerId && { brokerId }) }));
  const test = useMutation({
    mutationFn: () => api('POST /broker-tests', { body: { ...toBrokerConnection(draft), name: broker?.name } }),
    onMutate: (): void => save.reset(),
  });
  const save = useMutation({
    mutationFn: () =>
      broker
        ? api('PUT /brokers/:broker', { params: { broker: broker.name }, body: toBrokerSettings(draft) })
        : api('POST /brokers', { body: { name: draft.name, ...toBrokerSettings(draft) } }),
    onSuccess: onSaved,
  });
  const error = save.error ?? test.error;

  function change(changes: Partial<BrokerDraft>) {
    const changed = { ...draft, ...changes };
    // A test result is cleared when the connection settings change, since it no longer applies.
    if (JSON.stringify(toBrokerConnection(changed)) !== JSON.stringify(toBrokerConnection(draft))) test.reset();
    setDraft(changed);
  }

  function submit(event: FormEvent) {
    event.preventDefault();
    save.mutate();
  }

  return (
    <form onSubmit={submit}>
      <Stack gap="md">
        <BrokerFields stored={broker} draft={draft} errors={fieldErrors(error)} onChange={change} />
        {test.data && <ConnectionTestResult result={test.data} />}
        <FormError error={error} fields={Object.keys(draft)} />
        <Group justify="flex-end" gap="xs">
          <Button variant="default" loading={test.isPending} onClick={() => test.mutate()}>
            Test
          </Button>
          <Button type="submit" loading={save.isPending}>
            {broker ? 'Save' : 'Add broker'}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
