import type { Installation } from '@exx/contract';
import { Paper, Stack, Table } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useNavigate } from '@tanstack/react-router';
import { useInstances } from '../../api/estate.ts';
import { useInstallations } from '../../api/installations.ts';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { InstallationForm } from '../../shared/installations/installation-form.tsx';
import { GuardedButton } from '../../shared/permissions/guarded.tsx';
import { DataTable } from '../../ui/data-table.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { TextLink } from '../../ui/links.tsx';
import { Mono } from '../../ui/mono.tsx';
import { NumberOrDash } from '../../ui/number-or-dash.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { ComparePanel } from './compare-panel.tsx';
import { HostsPanel } from './hosts-panel.tsx';

function InstallationTable({ installations }: { installations: Installation[] }) {
  const instances = useInstances().data;
  if (installations.length === 0) {
    return (
      <EmptyState title="No installations yet">
        Add the folder that holds your RPC servers' config files and start scripts.
      </EmptyState>
    );
  }
  return (
    <DataTable label="Installations" columns={['Name', 'Host', 'Folder', 'Instances#']}>
      {installations.map(({ name, host, root }) => (
        <Table.Tr key={name}>
          <Table.Td fw={600}>
            <TextLink to="/installations/$installation" params={{ installation: name }}>
              {name}
            </TextLink>
          </Table.Td>
          <Table.Td>{root ? host : <NumberOrDash value={null} />}</Table.Td>
          <Table.Td>{root ? <Mono>{root}</Mono> : 'None: it groups observed instances'}</Table.Td>
          <Table.Td ta="right">
            <NumberOrDash value={instances?.filter(({ installation }) => installation === name).length ?? null} />
          </Table.Td>
        </Table.Tr>
      ))}
    </DataTable>
  );
}

export function InstallationsPage() {
  const navigate = useNavigate();
  const [adding, { open, close }] = useDisclosure();
  return (
    <>
      <PageHeader
        title="Installations"
        actions={
          <GuardedButton route="POST /installations" onClick={open}>
            Add installation
          </GuardedButton>
        }
      />
      <Stack>
        <Paper withBorder p="xs">
          <QueryState query={useInstallations()}>{(all) => <InstallationTable installations={all} />}</QueryState>
        </Paper>
        <HostsPanel />
        <ComparePanel />
      </Stack>
      <Dialog opened={adding} onClose={close} closeOnClickOutside={false} size="lg" title="Add an installation">
        <InstallationForm
          onSaved={({ name }) => void navigate({ to: '/installations/$installation', params: { installation: name } })}
        />
      </Dialog>
    </>
  );
}
