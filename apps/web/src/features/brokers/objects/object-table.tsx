import type { Broker, ObjectTypeInfo } from '@exx/contract';
import { formatNumber } from '@exx/text';
import { Box, Button, Group, Paper, Text, Title } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useState } from 'react';
import { type ObjectRows, useObjects, useObjectTypes } from '../../../api/objects.ts';
import { pluralize } from '../../../lib/format.ts';
import { QueryState } from '../../../shared/errors/query-state.tsx';
import { fieldFiltersFromUrl } from '../../../shared/navigation/broker-tabs.ts';
import { StaleBadge } from '../../../shared/status/time.tsx';
import { EmptyState } from '../../../ui/states.tsx';
import { useUrlState } from '../../../ui/url-state.ts';
import { DetailPane } from './detail-pane.tsx';
import { ObjectLoadState } from './object-load-state.tsx';
import classes from './objects.module.css';
import { RecordFacts } from './record-facts.tsx';
import { ColumnChooser, ExportButton, ObjectFilters } from './table-controls.tsx';
import { useArrangedRows, useColumns } from './use-table-view.ts';
import { VirtualObjectTable } from './virtual-table.tsx';

interface Props {
  broker: Broker;
  type: string;
}

function ListView({ broker, type, info }: Props & { info: ObjectTypeInfo }) {
  const [url, update] = useUrlState();
  const where = fieldFiltersFromUrl(url);
  // Once a list exceeds the row limit, the browser has only part of it, so the server must do the searching.
  const [overLimit, setOverLimit] = useState(false);
  const [search] = useDebouncedValue(overLimit ? url.q?.trim() || undefined : undefined, 300);
  const live = useObjects(broker.name, type, { where, search });
  const truncated = live.total > live.rows.size;
  if (truncated && !overLimit) setOverLimit(true);

  const requestKey = JSON.stringify([where, search]);
  const [pause, setPause] = useState<{ requestKey: string; rows: ObjectRows }>();
  const paused = pause?.requestKey === requestKey ? pause.rows : undefined;
  const all = paused ?? live.rows;
  const columns = useColumns(info, all.values().next().value);
  const arranged = useArrangedRows(all, columns);
  const { rows, hidden, outOfOrder } = arranged;
  const narrowed = Boolean(url.q) || Object.keys(where).length > 0;

  return (
    <div className={classes.split} data-stale={live.staleSince ?? undefined}>
      <Paper withBorder flex="1 1 auto" miw={0}>
        <Group justify="space-between" gap="xs" p="xs">
          <ObjectFilters info={info} />
          {live.items && (
            <Group gap="xs">
              {live.staleSince && <StaleBadge since={live.staleSince} />}
              <Button
                size="xs"
                variant={paused ? 'filled' : 'default'}
                onClick={() => setPause(paused ? undefined : { requestKey, rows: all })}
              >
                {paused ? 'Paused: go live' : 'Pause'}
              </Button>
              <ColumnChooser {...columns} />
              <ExportButton
                name={`${broker.name}-${type}`}
                columns={columns.columns}
                records={() => rows.map(([, record]) => record)}
              />
            </Group>
          )}
        </Group>
        <ObjectLoadState info={info} live={live} brokerDown={broker.error !== null} />
        {live.items && (
          <>
            {rows.length > 0 ? (
              <VirtualObjectTable label={info.label} columns={columns.columns} arranged={arranged} />
            ) : (
              <EmptyState title={narrowed ? 'Nothing matches the filter' : 'The broker lists none'} />
            )}
            <Group gap="xs" px="xs" mih={34}>
              <Text size="xs" c="dimmed">
                {pluralize(rows.length, 'row')}
                {hidden > 0 && `, ${formatNumber(hidden)} internal hidden`}
                {truncated &&
                  `. Only the first ${formatNumber(live.rows.size)} of ${formatNumber(live.total)} are loaded, sorted and exported. Filter to find the others.`}
              </Text>
              {outOfOrder && (
                <Button size="compact-xs" variant="subtle" onClick={arranged.rearrange}>
                  Sort again
                </Button>
              )}
            </Group>
          </>
        )}
      </Paper>
      {url.open && live.items && (
        <DetailPane
          key={url.open}
          broker={broker}
          info={info}
          record={live.rows.get(url.open)}
          lastSeen={all.get(url.open)}
          onClose={() => update({ open: undefined })}
        />
      )}
    </div>
  );
}

function SingleView({ broker, info }: { broker: Broker; info: ObjectTypeInfo }) {
  const live = useObjects(broker.name, info.type);
  const { items, staleSince } = live;
  return (
    <Paper withBorder data-stale={staleSince ?? undefined}>
      <Group gap="xs" p="sm">
        <Title order={2} size="h3" mr="auto">
          {info.label}
        </Title>
        {items && staleSince && <StaleBadge since={staleSince} />}
        {items?.[0] && (
          <ExportButton name={`${broker.name}-${info.type}`} columns={info.fields} records={() => items} />
        )}
      </Group>
      <ObjectLoadState info={info} live={live} brokerDown={broker.error !== null} />
      {items?.length === 0 && (
        <EmptyState title="The broker reports nothing">It may not be set up to use this.</EmptyState>
      )}
      {[...live.rows].map(([key, record]) => (
        <Box key={key} px="sm">
          <RecordFacts info={info} record={record} />
        </Box>
      ))}
    </Paper>
  );
}

/** A live table of a broker's objects of one type. Its state is in the URL, so a page can have only one. */
export function ObjectTable(props: Props) {
  return (
    <QueryState query={useObjectTypes()}>
      {(types) => {
        const info = types.find(({ type }) => type === props.type);
        return (
          info && (info.single ? <SingleView broker={props.broker} info={info} /> : <ListView {...props} info={info} />)
        );
      }}
    </QueryState>
  );
}
