import type { IdlDiagnostic, InterfaceChange, InterfacePreview } from '@exx/contract';
import { Badge, Code, Stack, Table, Text } from '@mantine/core';
import { pluralize } from '../../lib/format.ts';
import { DataTable } from '../../ui/data-table.tsx';
import { Mono } from '../../ui/mono.tsx';

export const breaksCallers = ({ changes }: InterfacePreview) => changes.some(({ breaking }) => breaking);

export function InterfaceChanges({ changes }: { changes: InterfaceChange[] }) {
  if (changes.length === 0) return <Text size="sm">Nothing changes for callers.</Text>;
  const breaking = changes.filter((change) => change.breaking);
  const rows = [...breaking, ...changes.filter((change) => !change.breaking)].map((row, id) => ({ ...row, id }));
  return (
    <>
      <Text size="sm" fw={600}>
        {pluralize(changes.length, 'change')}; {breaking.length || 'none'} {breaking.length > 1 ? 'break' : 'breaks'}{' '}
        callers.
      </Text>
      <DataTable label="Changes" columns={['Effect', 'Where', 'Change']} maxHeight={360}>
        {rows.map(({ id, breaking, subject, message }) => (
          <Table.Tr key={id}>
            <Table.Td w={130}>
              <Badge color={breaking ? 'red' : 'gray'} miw="max-content">
                {breaking ? 'Breaks callers' : 'Compatible'}
              </Badge>
            </Table.Td>
            <Table.Td>
              <Mono>{subject}</Mono>
            </Table.Td>
            <Table.Td>{message}</Table.Td>
          </Table.Tr>
        ))}
      </DataTable>
    </>
  );
}

function IdlFaultMessage({ line, column, error, message, excerpt }: IdlDiagnostic) {
  return (
    <div>
      <Text size="sm" c={error ? 'red' : undefined}>
        {!error && 'Warning. '}
        {line && `Line ${line}${column ? `, column ${column}` : ''}: `}
        {message}
      </Text>
      {excerpt && <Code block>{`${excerpt.text}\n${' '.repeat(excerpt.offset)}^`}</Code>}
    </div>
  );
}

/** Shows what storing an IDL file would do. */
export function ImportPreview({
  preview: { outcome, version, programs, faults, changes },
}: {
  preview: InterfacePreview;
}) {
  const sentences = {
    faulty: 'It has errors, and cannot be stored.',
    new: `New, with ${pluralize(programs, 'program')}.`,
    unchanged: `Already stored, as version ${version}.`,
    changed: `It differs from version ${version}, and becomes a new version.`,
  };
  return (
    <Stack gap={6}>
      <Text size="sm">{sentences[outcome]}</Text>
      {faults.map((fault) => (
        <IdlFaultMessage key={`${fault.line} ${fault.column} ${fault.message}`} {...fault} />
      ))}
      {outcome === 'changed' && <InterfaceChanges changes={changes} />}
    </Stack>
  );
}
