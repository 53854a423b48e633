import { pagePrefix } from '@exx/contract';
import { Button, Stack, Text, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useLocation } from '@tanstack/react-router';
import { useMemo, useState } from 'react';
import { api } from '../../api/client.ts';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { Panel } from '../../ui/panel.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { useUrlState } from '../../ui/url-state.ts';
import { type ApiDocument, EVENTS, referenceEntries } from './entries.ts';
import { EntryRow } from './entry-row.tsx';

function Reference({ document }: { document: ApiDocument }) {
  const [state, update] = useUrlState();
  const [typed, setTyped] = useState(state.search ?? '');
  const hash = useLocation({ select: ({ hash }) => hash });
  const entries = useMemo(() => referenceEntries(document, location.origin), [document]);
  const words = typed.toLowerCase().split(/\s+/);
  const found = entries.filter(({ anchor, group, verb, name, summary }) =>
    words.every((word) => `${anchor} ${group} ${verb} ${name} ${summary}`.toLowerCase().includes(word)),
  );
  const groups = [...document.tags.map(({ name }) => name), EVENTS].filter((name) =>
    found.some(({ group }) => group === name),
  );
  return (
    <Stack>
      <TextInput
        type="search"
        aria-label="Search routes and events"
        placeholder="Search routes and events"
        maw={420}
        value={typed}
        onChange={({ currentTarget: { value } }) => {
          setTyped(value);
          update({ search: value });
        }}
      />
      {found.length === 0 && <EmptyState title="No route or event matches">Try fewer words.</EmptyState>}
      {groups.map((name) => (
        <Panel key={name} title={name}>
          {name === EVENTS && (
            <Text size="sm" c="dimmed" mb="xs">
              Connect with Socket.IO at {document['x-socket-io'].path}, with {'auth: {token}'}. You send EMIT events and
              receive ON events.
            </Text>
          )}
          {found
            .filter(({ group }) => group === name)
            .map((entry) => (
              <EntryRow
                key={entry.anchor}
                entry={entry}
                components={document.components.schemas}
                linked={hash === entry.anchor}
              />
            ))}
        </Panel>
      ))}
    </Stack>
  );
}

export function ReferencePage() {
  const query = useQuery({
    queryKey: ['openapi'],
    queryFn: async () => (await api('GET /openapi.json')) as ApiDocument,
  });
  return (
    <>
      <PageHeader
        title="API reference"
        description={`Paths are below ${pagePrefix}/api/v1, except /healthz and /metrics. Create a token on your account page. In examples, replace the words in capitals.`}
        actions={
          <Button component="a" href={`${pagePrefix}/api/v1/openapi.json`} download variant="default">
            Download OpenAPI 3.1
          </Button>
        }
      />
      <QueryState query={query}>{(document) => <Reference document={document} />}</QueryState>
    </>
  );
}
