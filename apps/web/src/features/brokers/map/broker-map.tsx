import type { Broker, MapService } from '@exx/contract';
import { formatNumber } from '@exx/text';
import { Button, Checkbox, Group, Paper, Stack, Text, TextInput } from '@mantine/core';
import { useState } from 'react';
import { pluralize } from '../../../lib/format.ts';
import { ErrorState } from '../../../shared/errors/query-state.tsx';
import { StaleBadge } from '../../../shared/status/time.tsx';
import { EmptyState } from '../../../ui/states.tsx';
import { useUrlState } from '../../../ui/url-state.ts';
import { NoBrokerData } from '../traffic/no-broker-data.tsx';
import { useBrokerView } from '../traffic/use-broker-view.ts';
import { Lane } from './lane.tsx';
import { applyOrder, extendOrder, hasProblem, laneMatchesSearch, worstFirst } from './lanes.ts';
import classes from './map.module.css';

const MAX_LANES = 50;
const COLUMNS = ['Clients', 'Services', 'RPC servers', 'Back ends'];

function Lanes({
  broker,
  services,
  staleSince,
}: {
  broker: string;
  services: MapService[];
  staleSince: string | null;
}) {
  const [url, setUrl] = useUrlState();
  const [search, setSearch] = useState(url.q ?? '');
  const [order, setOrder] = useState<string[]>([]);
  const extended = extendOrder(order, services);
  if (extended !== order) setOrder(extended);

  const matching = applyOrder(extended, services).filter(
    (service) => laneMatchesSearch(service, search) && (!url.trouble || hasProblem(service)),
  );
  const hiddenTrouble = matching.slice(MAX_LANES).filter(hasProblem).length;
  return (
    <>
      <Group gap="sm">
        <TextInput
          type="search"
          aria-label="Filter the map"
          placeholder="Client, service, server or back end"
          w={280}
          maxLength={200}
          value={search}
          onChange={({ target: { value } }) => {
            setSearch(value);
            setUrl({ q: value });
          }}
        />
        <Checkbox
          label="Only trouble"
          checked={Boolean(url.trouble)}
          onChange={({ target }) => setUrl({ trouble: target.checked ? 'only' : undefined })}
        />
        <Button variant="default" onClick={() => setOrder(worstFirst(services))}>
          Sort worst first
        </Button>
        <Text size="sm" c="dimmed">
          {pluralize(services.length, 'service')}, {formatNumber(services.filter(hasProblem).length)} in trouble
          {matching.length > MAX_LANES && `. The first ${MAX_LANES} of ${formatNumber(matching.length)} are shown`}
          {hiddenTrouble > 0 && `, which leaves out ${formatNumber(hiddenTrouble)} in trouble`}.
        </Text>
        {staleSince && <StaleBadge since={staleSince} />}
      </Group>
      <Paper withBorder px="md" py="xs" className={classes.map} data-stale={staleSince !== null}>
        <div className={classes.heads} aria-hidden>
          {COLUMNS.map((column) => (
            <span key={column}>{column}</span>
          ))}
        </div>
        <ul aria-label="Services with their clients, RPC servers and back ends">
          {matching.slice(0, MAX_LANES).map((service) => (
            <Lane key={service.address} broker={broker} service={service} stale={staleSince !== null} />
          ))}
        </ul>
        {matching.length === 0 && (
          <EmptyState title={services.length ? 'No service matches the filter' : 'No service is registered'} />
        )}
      </Paper>
    </>
  );
}

export function BrokerMap({ broker }: { broker: Broker }) {
  const { view, error, staleSince } = useBrokerView('map', broker.name);
  if (error) return <ErrorState error={error} />;
  if (!view?.services) return <NoBrokerData broker={broker} />;
  return (
    <Stack gap="sm">
      <Lanes key={broker.name} broker={broker.name} services={view.services} staleSince={staleSince} />
      {view.clientsNotice && <Text size="sm">{view.clientsNotice}</Text>}
      <Text size="xs" c="dimmed">
        Solid lines carry traffic, dashed ones none at the moment. Rates are per service: the broker counts none per
        client or back end. A client shows once a reading meets one of its conversations, and stays for two minutes.
      </Text>
    </Stack>
  );
}
