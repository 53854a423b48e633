import type { Broker } from '@exx/contract';
import { Grid, Group, Stack } from '@mantine/core';
import { useInstances } from '../../../api/estate.ts';
import { ErrorState } from '../../../shared/errors/query-state.tsx';
import { InstanceLink } from '../../../shared/instances/instance-link.tsx';
import { StaleBadge } from '../../../shared/status/time.tsx';
import { FactList } from '../../../ui/facts.tsx';
import { Mono } from '../../../ui/mono.tsx';
import { Panel } from '../../../ui/panel.tsx';
import { ObjectCommands } from '../commands/object-commands.tsx';
import { NoBrokerData } from '../traffic/no-broker-data.tsx';
import { useBrokerView } from '../traffic/use-broker-view.ts';
import { BrokerDetails } from './broker-details.tsx';
import { BusiestServices } from './busiest-services.tsx';
import { LoadTiles } from './load-tiles.tsx';
import { UsageTable } from './usage-table.tsx';

export function BrokerOverview({ broker }: { broker: Broker }) {
  const { view, error, staleSince } = useBrokerView('overview', broker.name);
  const instance = useInstances().data?.find((each) => each.kind === 'Broker' && each.broker === broker.name);
  const load = view?.load;
  const stale = staleSince !== null;
  const facts = {
    ...(load && { Platform: load.platform }),
    ...(load?.hostName && { Host: <Mono>{load.hostName}</Mono> }),
    Instance: instance ? <InstanceLink instance={instance} /> : 'Not managed by this console',
  };
  return (
    <Stack>
      {error && <ErrorState error={error} />}
      {load && staleSince && (
        <Group>
          <StaleBadge since={staleSince} />
        </Group>
      )}
      {load && <LoadTiles load={load} stale={stale} />}
      <Grid>
        <Grid.Col span={{ base: 12, md: 8 }}>
          {load ? (
            <Stack>
              <Panel title="Troubled and busiest services">
                <BusiestServices overview={view} stale={stale} />
              </Panel>
              <Panel title="Use against limit">
                <UsageTable load={load} stale={stale} />
              </Panel>
            </Stack>
          ) : (
            !error && <NoBrokerData broker={broker} />
          )}
        </Grid.Col>
        <Grid.Col span={{ base: 12, md: 4 }}>
          <Stack>
            <Panel title="Operate">
              <ObjectCommands broker={broker} type="BROKER" />
            </Panel>
            <Panel title="Where it runs">
              <FactList facts={facts} />
            </Panel>
            <BrokerDetails broker={broker} />
          </Stack>
        </Grid.Col>
      </Grid>
    </Stack>
  );
}
