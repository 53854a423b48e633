import type { InterfaceFile } from '@exx/contract';
import { Table } from '@mantine/core';
import { formatTime } from '../../lib/format.ts';
import { DataTable } from '../../ui/data-table.tsx';
import { TextLink } from '../../ui/links.tsx';
import { Panel } from '../../ui/panel.tsx';
import { ServiceLinks } from './service-links.tsx';

export function InterfaceFileTable({ files }: { files: InterfaceFile[] }) {
  return (
    <Panel title="IDL files">
      <DataTable label="IDL files" columns={['File', 'Services', 'Stored', 'Version#', 'Programs#']} maxHeight={480}>
        {files.map(({ name, services, version, versions: [newest], programs }) => (
          <Table.Tr key={name}>
            <Table.Td>
              <TextLink to="/interfaces" search={{ file: name }}>
                {name}
              </TextLink>
            </Table.Td>
            <Table.Td>
              <ServiceLinks services={services} />
            </Table.Td>
            <Table.Td>{newest && `${formatTime(newest.at)} by ${newest.user}`}</Table.Td>
            <Table.Td ta="right">{version}</Table.Td>
            <Table.Td ta="right">{programs}</Table.Td>
          </Table.Tr>
        ))}
      </DataTable>
    </Panel>
  );
}
