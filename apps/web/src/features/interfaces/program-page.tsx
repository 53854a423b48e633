import type { ProgramDetail } from '@exx/contract';
import {
  Badge,
  Button,
  Code,
  CopyButton,
  Group,
  SegmentedControl,
  SimpleGrid,
  Stack,
  Table,
  Text,
} from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { DataTable } from '../../ui/data-table.tsx';
import { TextLink } from '../../ui/links.tsx';
import { Mono } from '../../ui/mono.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { Panel } from '../../ui/panel.tsx';
import { useUrlState } from '../../ui/url-state.ts';
import { Callers } from './callers.tsx';
import { INTERFACES_KEY } from './queries.ts';
import { ServiceLinks } from './service-links.tsx';

function Parameters({ parameters, cutShort }: ProgramDetail) {
  const rows = parameters.map((row, id) => ({ ...row, id }));
  return (
    <Panel title="Parameters">
      <DataTable
        label="Parameters"
        columns={['Name', 'Type', 'Array', 'Direction']}
        maxHeight={520}
        verticalSpacing={4}
      >
        {rows.map(({ id, depth, name, type, dimensions, direction, attributes }) => (
          <Table.Tr key={id}>
            <Table.Td pl={10 + depth * 18}>
              <Mono>{name}</Mono>
            </Table.Td>
            <Table.Td>
              <Mono>{type}</Mono> {attributes}
            </Table.Td>
            <Table.Td>
              <Mono>{dimensions}</Mono>
            </Table.Td>
            <Table.Td c={depth ? 'dimmed' : undefined}>{direction}</Table.Td>
          </Table.Tr>
        ))}
      </DataTable>
      {(cutShort || rows.length === 0) && (
        <Text size="sm" c="dimmed" mt="xs">
          {cutShort ? `Only the first ${rows.length} are shown.` : 'It has no parameters.'}
        </Text>
      )}
    </Panel>
  );
}

function Declaration({ declarations }: ProgramDetail) {
  const [{ language }, update] = useUrlState();
  const shown = declarations.find((item) => item.language === language) ?? declarations[0];
  if (!shown) return null;
  const actions = (
    <Group gap="xs">
      <SegmentedControl
        aria-label="Language"
        size="xs"
        data={declarations.map((item) => item.language)}
        value={shown.language}
        onChange={(value) => update({ language: value })}
      />
      <CopyButton value={shown.text}>
        {({ copied, copy }) => (
          <Button size="xs" variant="default" onClick={copy}>
            {copied ? 'Copied' : 'Copy'}
          </Button>
        )}
      </CopyButton>
    </Group>
  );
  return (
    <Panel title="Declaration" actions={actions}>
      <Code block mah={520} tabIndex={0}>
        {shown.text}
      </Code>
    </Panel>
  );
}

export function ProgramPage({ name, ...query }: { name: string; library: string; program: string }) {
  const detail = useQuery({
    queryKey: [INTERFACES_KEY, 'program', name, query],
    queryFn: () => api('GET /interfaces/:name/program', { params: { name }, query }),
  });
  const { data } = detail;
  const parents = [
    <TextLink key="all" to="/interfaces">
      Interfaces
    </TextLink>,
    <TextLink key="file" to="/interfaces" search={{ file: name }}>
      {name}
    </TextLink>,
  ];
  const description = data && (
    <>
      <div>
        {data.libraryAlias && `Library alias ${data.libraryAlias}. `}
        {data.alias && `Program alias ${data.alias}. `}
        {data.reliableObstacle ?? 'Reliable RPC can call it.'}
      </div>
      {data.services.length > 0 && <ServiceLinks services={data.services} />}
    </>
  );
  return (
    <>
      <PageHeader
        title={`${query.library}.${query.program}`}
        parents={parents}
        badges={data?.reliableObstacle && <Badge color="gray">No reliable RPC</Badge>}
        description={description}
      />
      <QueryState query={detail}>
        {(program) => (
          <Stack>
            <SimpleGrid cols={{ base: 1, md: 2 }}>
              <Parameters {...program} />
              <Declaration {...program} />
            </SimpleGrid>
            <Callers name={name} {...query} />
          </Stack>
        )}
      </QueryState>
    </>
  );
}
