import type { ProgramSummary } from '@exx/contract';
import { Table, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { pluralize } from '../../lib/format.ts';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { DataTable } from '../../ui/data-table.tsx';
import { TextLink } from '../../ui/links.tsx';
import { Mono } from '../../ui/mono.tsx';
import { Panel } from '../../ui/panel.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { useUrlState } from '../../ui/url-state.ts';
import { usePrograms } from './queries.ts';
import { ServiceLinks } from './service-links.tsx';

const Alias = ({ alias }: { alias: string | null }) =>
  alias && (
    <Text size="xs" c="dimmed">
      alias {alias}
    </Text>
  );

export function ProgramTable({ programs }: { programs: ProgramSummary[] }) {
  return (
    <DataTable label="Programs" columns={['Program', 'Library', 'File', 'Services', 'Reliable RPC']} maxHeight={560}>
      {programs.map(({ interface: file, library, program, ...row }) => (
        <Table.Tr key={`${file} ${library} ${program}`}>
          <Table.Td>
            <TextLink to="/interfaces" search={{ file, library, program }}>
              <Mono>{program}</Mono>
            </TextLink>
            <Alias alias={row.alias} />
          </Table.Td>
          <Table.Td>
            <Mono>{library}</Mono>
            <Alias alias={row.libraryAlias} />
          </Table.Td>
          <Table.Td>
            <TextLink to="/interfaces" search={{ file }}>
              {file}
            </TextLink>
          </Table.Td>
          <Table.Td>
            <ServiceLinks services={row.services} />
          </Table.Td>
          <Table.Td maw={380}>
            {row.reliableObstacle ? 'Not callable' : 'Callable'}
            <Text size="xs" c="dimmed">
              {row.reliableObstacle}
            </Text>
          </Table.Td>
        </Table.Tr>
      ))}
    </DataTable>
  );
}

export function ProgramSearch({ file }: { file?: string }) {
  const [{ q }, update] = useUrlState();
  const [search] = useDebouncedValue(q, 150);
  const programs = usePrograms({ search, interface: file });
  const input = (
    <TextInput
      type="search"
      aria-label="Search programs"
      placeholder="Library, program, alias, parameter or service"
      w={340}
      maw="100%"
      maxLength={256}
      defaultValue={q}
      onChange={(event) => update({ q: event.currentTarget.value })}
    />
  );
  return (
    <Panel title="Programs" actions={input}>
      <QueryState query={programs}>
        {({ items, total }) =>
          total === 0 ? (
            <EmptyState title="No program matches" />
          ) : (
            <>
              <ProgramTable programs={items} />
              <Text role="status" size="xs" c="dimmed" mt="xs">
                {pluralize(total, 'program')}
                {total > items.length && `; the first ${items.length} are shown. Search to narrow them.`}
              </Text>
            </>
          )
        }
      </QueryState>
    </Panel>
  );
}
