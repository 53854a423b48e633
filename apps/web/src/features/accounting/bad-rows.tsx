import type { AccountingImport } from '@exx/contract';
import { formatNumber } from '@exx/text';
import { Table, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { pluralize } from '../../lib/format.ts';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { DataTable } from '../../ui/data-table.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { importParams } from './queries.ts';

export function BadRows({ of, onClose }: { of: AccountingImport; onClose(): void }) {
  const query = useQuery({
    queryKey: ['accounting-import', of.id, of.state],
    queryFn: () => api('GET /installations/:installation/accounting/imports/:id', { params: importParams(of) }),
  });
  return (
    <Dialog opened size="xl" title={`Bad rows of ${of.file}`} onClose={onClose}>
      <QueryState query={query}>
        {({ badRows, badLines }) => (
          <>
            <Text size="sm" mb="xs">
              The report leaves out {pluralize(badRows, 'row')}. Correct the file and import it again to add them.
              {badLines.length < badRows && ` These are the first ${formatNumber(badLines.length)}.`}
            </Text>
            <DataTable label="Bad rows" columns={['Line#', 'Cause']} maxHeight={480}>
              {badLines.map(({ line, cause }) => (
                <Table.Tr key={line}>
                  <Table.Td ta="right" w={80}>
                    {line}
                  </Table.Td>
                  <Table.Td>{cause}</Table.Td>
                </Table.Tr>
              ))}
            </DataTable>
          </>
        )}
      </QueryState>
    </Dialog>
  );
}
