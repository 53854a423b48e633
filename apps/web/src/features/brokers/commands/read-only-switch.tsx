import type { Broker } from '@exx/contract';
import { Switch } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { api } from '../../../api/client.ts';
import { useDenial } from '../../../api/permissions.ts';
import { refreshAfterCommand } from './queries.ts';

export function ReadOnlySwitch({ broker: { name, readOnly } }: { broker: Broker }) {
  const denial = useDenial('PUT /brokers/:broker/read-only');
  const mark = useMutation({
    mutationFn: (to: boolean) =>
      api('PUT /brokers/:broker/read-only', { params: { broker: name }, body: { readOnly: to } }),
    onSettled: () => refreshAfterCommand(name),
  });
  return (
    <Switch
      ml="xs"
      label="Read-only"
      title="Reverts running traces; then the console sends this broker no command."
      checked={mark.isPending ? mark.variables : readOnly}
      disabled={!!denial}
      description={denial}
      error={mark.error?.message}
      onChange={(event) => mark.mutate(event.target.checked)}
    />
  );
}
