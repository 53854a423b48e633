import type { MappingFile } from '@exx/contract';
import { formatSize } from '@exx/text';
import { Table, Text } from '@mantine/core';
import { formatTime, pluralize } from '../../../lib/format.ts';
import { DataTable } from '../../../ui/data-table.tsx';
import { Mono } from '../../../ui/mono.tsx';
import { ChangeButton, type ChangeProps } from './change-dialog.tsx';

const OPEN_LINES = 8;

function Lines({ file: { lines, newest, problem } }: { file: MappingFile }) {
  if (problem)
    return (
      <Text inherit c="var(--mantine-color-error)">
        {problem}
      </Text>
    );
  const faulty = lines.filter((one) => one.problem).length;
  return (
    <details open={lines.length <= OPEN_LINES}>
      <summary style={{ cursor: 'pointer' }}>
        {pluralize(lines.length, 'line')}
        {newest && `, newest ${newest}`}
        {faulty > 0 && <b>, {faulty} without a timestamp</b>}
      </summary>
      {lines.map((one) => (
        <Text key={one.line} inherit pl="md" c={one.problem ? 'var(--mantine-color-error)' : 'dimmed'}>
          {one.problem ?? `Line ${one.line} · ${one.created}`}
        </Text>
      ))}
    </details>
  );
}

export function MappingFileTable({ files, ...changeProps }: ChangeProps & { files: MappingFile[] }) {
  return (
    <DataTable label="Mapping files" columns={['File', 'Created', 'Size#', 'File changed', 'Action#']} miw={720}>
      {files.map((file) => (
        <Table.Tr key={file.name} style={{ verticalAlign: 'top' }}>
          <Table.Td>
            <Mono>{file.name}</Mono>
          </Table.Td>
          <Table.Td>
            <Lines file={file} />
          </Table.Td>
          <Table.Td ta="right">{formatSize(file.size)}</Table.Td>
          <Table.Td>{formatTime(file.modifiedAt)}</Table.Td>
          <Table.Td ta="right">
            <ChangeButton {...changeProps} proposed={{ action: 'undeploy', name: file.name }} what={file.name} />
          </Table.Td>
        </Table.Tr>
      ))}
    </DataTable>
  );
}
