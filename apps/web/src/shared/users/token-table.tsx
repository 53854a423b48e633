import type { ApiToken } from '@exx/contract';
import { Badge, Button, Table, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { serverNow } from '../../api/connection.ts';
import { formatTime } from '../../lib/format.ts';
import { DataTable } from '../../ui/data-table.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { ConfirmDialog } from '../dialogs/confirm-dialog.tsx';

const toMinute = (at: string | null) => (at ? formatTime(at).slice(0, 16) : 'Never');

export function TokenTable({ tokens, onRevoke }: { tokens: ApiToken[]; onRevoke: (id: number) => Promise<unknown> }) {
  const [revoking, setRevoking] = useState<ApiToken>();
  const revoke = useMutation({ mutationFn: onRevoke, onSuccess: () => setRevoking(undefined) });
  const row = (token: ApiToken) => (
    <Table.Tr key={token.id} style={{ whiteSpace: 'nowrap' }}>
      <Table.Td>{token.name}</Table.Td>
      <Table.Td>{toMinute(token.createdAt)}</Table.Td>
      <Table.Td>
        {toMinute(token.expiresAt)}{' '}
        {token.expiresAt && Date.parse(token.expiresAt) <= serverNow() && <Badge color="yellow">Expired</Badge>}
      </Table.Td>
      <Table.Td>{toMinute(token.lastUsedAt)}</Table.Td>
      <Table.Td ta="right">
        <Button
          size="compact-sm"
          variant="subtle"
          color="red"
          aria-label={`Revoke ${token.name}`}
          onClick={() => {
            revoke.reset();
            setRevoking(token);
          }}
        >
          Revoke
        </Button>
      </Table.Td>
    </Table.Tr>
  );
  return (
    <>
      {tokens.length === 0 ? (
        <EmptyState title="No API tokens" />
      ) : (
        <DataTable label="API tokens" columns={['Name', 'Created', 'Expires', 'Last used', 'Action#']}>
          {tokens.map(row)}
        </DataTable>
      )}
      <ConfirmDialog
        opened={revoking !== undefined}
        title={`Revoke ${revoking?.name ?? 'the token'}?`}
        confirmLabel="Revoke"
        danger
        loading={revoke.isPending}
        error={revoke.error}
        onConfirm={() => revoking && revoke.mutate(revoking.id)}
        onClose={() => setRevoking(undefined)}
      >
        <Text>Every script that uses this token is refused from now on. This cannot be undone.</Text>
      </ConfirmDialog>
    </>
  );
}
