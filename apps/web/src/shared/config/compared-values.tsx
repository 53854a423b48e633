import type { ComparedValue } from '@exx/contract';
import { Badge, Table, Text } from '@mantine/core';
import { DataTable } from '../../ui/data-table.tsx';
import { Mono } from '../../ui/mono.tsx';

function Value({ value, isDefault, secret }: ComparedValue['left'] & { secret: boolean }) {
  const note = value === null ? 'not set' : secret ? 'set (secret)' : isDefault && ' default';
  return (
    <Table.Td style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
      {!secret && <Mono>{value}</Mono>}
      <Text span size="xs" c="dimmed">
        {note}
      </Text>
    </Table.Td>
  );
}

/** Adds break points after dots and slashes, so that a key in a narrow column does not wrap within a word. */
const breakable = (key: string) =>
  key.split(/(?<=[./])/).flatMap((part, index) => (index === 0 ? [part] : [<wbr key={index} />, part]));

interface Props {
  label: string;
  headings: [left: string, right: string];
  values: ComparedValue[];
  maxHeight?: number;
}

/** Shows two sets of config values side by side. Differing rows get a badge only if equal rows are shown too. */
export function ComparedValues({ label, headings, values, maxHeight }: Props) {
  const mixed = values.some(({ differs }) => !differs);
  return (
    <DataTable label={label} columns={['Key', ...headings]} layout="fixed" w="100%" miw={0} maxHeight={maxHeight}>
      {values.map(({ key, secret, differs, left, right }) => (
        <Table.Tr key={key}>
          <Table.Td>
            <Mono>{breakable(key)}</Mono> {mixed && differs && <Badge>Differs</Badge>}
          </Table.Td>
          <Value {...left} secret={secret} />
          <Value {...right} secret={secret} />
        </Table.Tr>
      ))}
    </DataTable>
  );
}
