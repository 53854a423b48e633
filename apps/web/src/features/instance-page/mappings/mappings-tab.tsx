import type { Instance, MappingFolder } from '@exx/contract';
import { Alert, Button, FileButton, Stack, Text } from '@mantine/core';
import { IconUpload } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useRef, useState } from 'react';
import { api } from '../../../api/client.ts';
import { toInstanceRef } from '../../../api/instance-changes.ts';
import { ErrorState, QueryState } from '../../../shared/errors/query-state.tsx';
import { ButtonLink } from '../../../ui/links.tsx';
import { Mono } from '../../../ui/mono.tsx';
import { Panel } from '../../../ui/panel.tsx';
import { EmptyState } from '../../../ui/states.tsx';
import { ChangeDialog, type ChangeProps, type ProposedChange } from './change-dialog.tsx';
import { ChangeHistory } from './change-history.tsx';
import { MappingFileTable } from './file-table.tsx';
import { ReplicaPanel } from './replica-panel.tsx';

function Folder({ content, ...changeProps }: ChangeProps & { content: MappingFolder }) {
  const { state, folder, message, warnings, truncated, items } = content;
  if (folder === null) {
    const link = (
      <ButtonLink
        to="/instances/$installation/$id/configuration"
        params={toInstanceRef(changeProps.instance)}
        variant="default"
      >
        Open Configuration
      </ButtonLink>
    );
    return (
      <EmptyState title="No mapping folder" action={state === 'unset' && link}>
        {message}
      </EmptyState>
    );
  }
  const notes = [message, ...warnings, truncated && 'The folder has more files than can be listed.'].filter(Boolean);
  return (
    <Stack gap="xs">
      <Text size="sm" c="dimmed">
        Folder <Mono>{folder}</Mono>
      </Text>
      {notes.map((note) => (
        <Alert key={String(note)} color="yellow">
          {note}
        </Alert>
      ))}
      {items.length > 0 && <MappingFileTable files={items} {...changeProps} />}
      {items.length === 0 && state === 'ready' && (
        <EmptyState title="No mapping files">Choose a .svm file to deploy it. You see the effect first.</EmptyState>
      )}
    </Stack>
  );
}

export function MappingsTab({ instance }: { instance: Instance }) {
  const params = toInstanceRef(instance);
  const [proposed, setProposed] = useState<ProposedChange | null>(null);
  const resetChoice = useRef<() => void>(null);
  const query = useQuery({
    queryKey: ['mappings', params],
    queryFn: () => api('GET /instances/:installation/:id/mappings', { params }),
  });
  const state = query.data?.state;
  const usable = state === 'ready' || state === 'missing';
  function close() {
    setProposed(null);
    resetChoice.current?.();
  }
  const choose = (
    <FileButton
      accept=".svm"
      resetRef={resetChoice}
      onChange={setProposed}
      inputProps={{ 'aria-label': 'Mapping file' }}
    >
      {(props) => (
        <Button {...props} size="xs" fz="sm" leftSection={<IconUpload size={15} />}>
          Check or deploy a file
        </Button>
      )}
    </FileButton>
  );
  return (
    <Stack gap="sm">
      {query.data && query.error && (
        <ErrorState error={query.error} title="This list may be out of date" onRetry={query.refetch} />
      )}
      <Panel title="Server mapping files" actions={usable && choose}>
        <QueryState query={query}>
          {(content) => <Folder content={content} instance={instance} onPropose={setProposed} />}
        </QueryState>
      </Panel>
      {(usable || state === 'unset') && <ReplicaPanel instance={instance} />}
      {usable && <ChangeHistory instance={instance} onPropose={setProposed} />}
      {proposed && <ChangeDialog instance={instance} proposed={proposed} onClose={close} />}
    </Stack>
  );
}
