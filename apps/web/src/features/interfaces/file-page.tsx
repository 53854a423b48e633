import type { InterfaceFile } from '@exx/contract';
import { Group, NativeSelect, Stack, Table } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { formatTime, pluralize } from '../../lib/format.ts';
import { RemoveButton } from '../../shared/dialogs/remove-button.tsx';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { DataTable } from '../../ui/data-table.tsx';
import { TextLink } from '../../ui/links.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { Panel } from '../../ui/panel.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { useUrlState } from '../../ui/url-state.ts';
import { AttachedServices } from './attached-services.tsx';
import { InterfaceChanges } from './import-preview.tsx';
import { ProgramSearch } from './program-table.tsx';
import { INTERFACES_KEY, refreshInterfaces, useInterfaceFiles } from './queries.ts';
import { IdlUploadButton } from './upload-dialog.tsx';

function VersionComparison({ file: { name, version, versions } }: { file: InterfaceFile }) {
  const [url, update] = useUrlState();
  const query = { from: Number(url.from ?? version - 1), to: Number(url.to ?? version) };
  const changes = useQuery({
    queryKey: [INTERFACES_KEY, 'comparison', name, query],
    queryFn: () => api('GET /interfaces/:name/comparison', { params: { name }, query }),
  });
  return (
    <Panel title="Comparison">
      <Group mb="sm">
        {(['from', 'to'] as const).map((end) => (
          <NativeSelect
            key={end}
            label={end === 'from' ? 'Callers built for version' : 'Server at version'}
            data={versions.map((row) => String(row.version))}
            value={query[end]}
            onChange={(event) => update({ [end]: event.currentTarget.value })}
          />
        ))}
      </Group>
      <QueryState query={changes}>{({ items }) => <InterfaceChanges changes={items} />}</QueryState>
    </Panel>
  );
}

export function FilePage({ name }: { name: string }) {
  const [, update] = useUrlState();
  const files = useInterfaceFiles();
  const file = files.data?.find((item) => item.name.toLowerCase() === name.toLowerCase());
  async function remove() {
    await api('DELETE /interfaces/:name', { params: { name } });
    update({ file: undefined, from: undefined, to: undefined, q: undefined });
    await refreshInterfaces();
  }
  const parent = (
    <TextLink key="all" to="/interfaces">
      Interfaces
    </TextLink>
  );
  const actions = file && (
    <>
      <RemoveButton route="DELETE /interfaces/:name" name={name} remove={remove}>
        The catalogue loses its {pluralize(file.versions.length, 'version')} and {pluralize(file.programs, 'program')}.
        No server, caller or file in an installation is affected.
      </RemoveButton>
      <IdlUploadButton name={file.name} />
    </>
  );
  return (
    <>
      <PageHeader title={name} parents={[parent]} actions={actions} />
      <QueryState query={files}>
        {() =>
          file ? (
            <Stack>
              <ProgramSearch file={file.name} />
              <AttachedServices file={file} />
              {file.version > 1 && <VersionComparison file={file} />}
              <Panel title="Versions">
                <DataTable label="Versions" columns={['Version', 'Stored', 'By', 'Found in']} maxHeight={320}>
                  {file.versions.map(({ version, at, user, source }) => (
                    <Table.Tr key={version}>
                      <Table.Td>{version}</Table.Td>
                      <Table.Td>{formatTime(at)}</Table.Td>
                      <Table.Td>{user}</Table.Td>
                      <Table.Td>{source ?? '–'}</Table.Td>
                    </Table.Tr>
                  ))}
                </DataTable>
              </Panel>
            </Stack>
          ) : (
            <EmptyState title="This file is not in the catalogue" action={<IdlUploadButton />} />
          )
        }
      </QueryState>
    </>
  );
}
