import type { FoundInterface } from '@exx/contract';
import { Alert, Button, Table, Text } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { useDenial } from '../../api/permissions.ts';
import { pluralize } from '../../lib/format.ts';
import { FormError } from '../../shared/errors/form-errors.tsx';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { DenialNote } from '../../shared/permissions/guarded.tsx';
import { DataTable } from '../../ui/data-table.tsx';
import { Mono } from '../../ui/mono.tsx';
import { Panel } from '../../ui/panel.tsx';
import { ImportPreview } from './import-preview.tsx';
import { INTERFACES_KEY, refreshInterfaces } from './queries.ts';

async function importFiles(files: FoundInterface[]) {
  for (const { name, installation, path } of files) {
    await api('POST /interface-imports', { body: { name, installation, path } });
  }
}

export function FoundFiles() {
  const denial = useDenial('GET /found-interfaces');
  const found = useQuery({
    queryKey: [INTERFACES_KEY, 'found'],
    queryFn: () => api('GET /found-interfaces'),
    enabled: !denial,
    refetchOnWindowFocus: false,
  });
  const importing = useMutation({ mutationFn: importFiles, onSettled: refreshInterfaces });
  if (denial) return <DenialNote denial={denial} />;
  const fresh = found.data?.items.filter(({ outcome }) => outcome === 'new') ?? [];
  const importAll = fresh.length > 0 && (
    <Button loading={importing.isPending} onClick={() => importing.mutate(fresh)}>
      Import {pluralize(fresh.length, 'new file')}
    </Button>
  );
  return (
    <Panel title="Found in the installations" actions={importAll}>
      <FormError error={importing.error} />
      <QueryState query={found}>
        {({ items, gaps }) => (
          <>
            {items.length === 0 ? (
              <Text size="sm" c="dimmed">
                No file that ends in .idl was found.
              </Text>
            ) : (
              <DataTable label="Found files" columns={['Installation', 'Path', 'Name', 'State', 'Action']}>
                {items.map((file) => (
                  <Table.Tr key={`${file.installation} ${file.path}`}>
                    <Table.Td>{file.installation}</Table.Td>
                    <Table.Td>
                      <Mono>{file.path}</Mono>
                    </Table.Td>
                    <Table.Td>{file.name}</Table.Td>
                    <Table.Td>
                      <ImportPreview preview={file} />
                    </Table.Td>
                    <Table.Td>
                      {(file.outcome === 'new' || file.outcome === 'changed') && (
                        <Button
                          size="compact-sm"
                          variant="default"
                          aria-label={`Import ${file.path}`}
                          disabled={importing.isPending}
                          onClick={() => importing.mutate([file])}
                        >
                          Import
                        </Button>
                      )}
                    </Table.Td>
                  </Table.Tr>
                ))}
              </DataTable>
            )}
            {gaps.length > 0 && (
              <Alert color="yellow" title="Not everything was searched" mt="sm" style={{ whiteSpace: 'pre-line' }}>
                {gaps.join('\n')}
              </Alert>
            )}
          </>
        )}
      </QueryState>
    </Panel>
  );
}
