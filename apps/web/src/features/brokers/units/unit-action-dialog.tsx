import type { UnitAction, UnitOfWork } from '@exx/contract';
import { Table, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { api } from '../../../api/client.ts';
import { pluralize } from '../../../lib/format.ts';
import { ConfirmDialog } from '../../../shared/dialogs/confirm-dialog.tsx';
import { ErrorText } from '../../../shared/errors/error-text.tsx';
import { DataTable } from '../../../ui/data-table.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import { Mono } from '../../../ui/mono.tsx';
import { ConfirmNameInput } from '../commands/confirm-name-input.tsx';
import { refreshAfterCommand } from '../commands/queries.ts';

export const UNIT_ACTIONS = {
  accept: { label: 'Accept again', command: 'SET-UOW-STATUS', effect: 'A server can receive each at once.' },
  cancel: {
    label: 'Cancel',
    command: 'SET-UOW-STATUS',
    effect: 'None will be delivered; the sender must send each anew.',
  },
  purge: { label: 'Purge', command: 'PURGE', effect: 'Messages and status are erased for good.' },
};
const OUTCOMES = { done: 'Done', refused: 'Refused', unknown: 'Unknown', 'not-sent': 'Not sent' };

export interface UnitActionRequest {
  action: UnitAction;
  units: UnitOfWork[];
}

export function UnitActionDialog({
  broker,
  action,
  units,
  onClose,
}: UnitActionRequest & { broker: string; onClose: () => void }) {
  const [confirm, setConfirm] = useState('');
  const { label, effect } = UNIT_ACTIONS[action];
  const run = useMutation({
    mutationFn: () =>
      api('POST /brokers/:broker/unit-actions', {
        params: { broker },
        body: { action, confirm, ids: units.map(({ id }) => id) },
      }),
    onSettled: () => refreshAfterCommand(broker),
  });
  if (run.data) {
    const done = run.data.items.filter(({ outcome }) => outcome === 'done').length;
    return (
      <Dialog opened size="lg" title={`${label}: ${done} of ${run.data.total} done`} onClose={onClose}>
        <DataTable label="Results" columns={['Unit of work', 'Result', 'Detail']} maxHeight={420}>
          {run.data.items.map(({ id, outcome, message }) => (
            <Table.Tr key={id}>
              <Table.Td>
                <Mono>{id}</Mono>
              </Table.Td>
              <Table.Td fw={outcome === 'done' ? undefined : 700}>{OUTCOMES[outcome]}</Table.Td>
              <Table.Td>
                <ErrorText>{message}</ErrorText>
              </Table.Td>
            </Table.Tr>
          ))}
        </DataTable>
      </Dialog>
    );
  }
  const amount = pluralize(units.length, 'unit');
  const addresses = [...new Set(units.map(({ address }) => address))];
  const waiting = units.filter(({ status }) => status === 'ACCEPTED' || status === 'POSTPONED').length;
  return (
    <ConfirmDialog
      opened
      title={`${label}: ${amount} of work`}
      confirmLabel={`${label} ${amount}`}
      danger={action !== 'accept'}
      disabled={action === 'purge' && confirm !== broker}
      loading={run.isPending}
      error={run.error}
      onConfirm={() => run.mutate()}
      onClose={() => run.isPending || onClose()}
    >
      <Text>
        {amount} from {pluralize(new Set(units.map(({ sender }) => sender)).size, 'sender')} for{' '}
        {addresses.length > 3 ? pluralize(addresses.length, 'service') : <Mono>{addresses.join(', ')}</Mono>}, {waiting}{' '}
        not yet processed. {effect}
      </Text>
      {action === 'purge' && <ConfirmNameInput name={broker} value={confirm} onChange={setConfirm} />}
    </ConfirmDialog>
  );
}
