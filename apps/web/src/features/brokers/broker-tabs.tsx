import type { Broker } from '@exx/contract';
import { Box, SegmentedControl, Stack } from '@mantine/core';
import { useNavigate } from '@tanstack/react-router';
import type { ComponentType } from 'react';
import { useObjectTypes } from '../../api/objects.ts';
import { BrokerServices } from '../../shared/brokers/broker-services.tsx';
import { BROKER_TABS, objectSearch } from '../../shared/navigation/broker-tabs.ts';
import { Panel } from '../../ui/panel.tsx';
import { SearchTab, TabBar } from '../../ui/tab-bar.tsx';
import { useUrlState } from '../../ui/url-state.ts';
import { BrokerHistory } from './broker-history.tsx';
import { ObjectCommands } from './commands/object-commands.tsx';
import { BrokerMap } from './map/broker-map.tsx';
import { ObjectTable } from './objects/object-table.tsx';
import { BrokerOverview } from './overview/broker-overview.tsx';
import { ReliableRpc } from './units/reliable-rpc.tsx';

function Overview({ broker }: { broker: Broker }) {
  return (
    <Stack>
      <BrokerOverview broker={broker} />
      <Panel title="Services and their instances">
        <BrokerServices broker={broker.name} />
      </Panel>
    </Stack>
  );
}

const VIEWS: Record<string, ComponentType<{ broker: Broker }>> = {
  overview: Overview,
  map: BrokerMap,
  history: BrokerHistory,
  'reliable-rpc': ReliableRpc,
};

function ObjectsTab({ broker, types }: { broker: Broker; types: string[] }) {
  const [url] = useUrlState();
  const navigate = useNavigate();
  const described = useObjectTypes().data;
  const type = types.find((each) => each === url.type) ?? types[0] ?? '';
  return (
    <Stack gap="sm">
      {types.length > 1 && described && (
        <Box className="scrolls-sideways">
          <SegmentedControl
            aria-label="Object type"
            size="xs"
            value={type}
            data={types.map((value) => ({ value, label: described.find((info) => info.type === value)?.label }))}
            onChange={(chosen) => void navigate({ to: '.', search: objectSearch(chosen) })}
          />
        </Box>
      )}
      <ObjectCommands key={`commands ${type}`} broker={broker} type={type} />
      <ObjectTable key={type} broker={broker} type={type} />
    </Stack>
  );
}

export function BrokerTabs({ broker }: { broker: Broker }) {
  const [url] = useUrlState();
  const current = BROKER_TABS.find(({ id }) => id === url.tab) ?? BROKER_TABS[0];
  const View = VIEWS[current.id];
  return (
    <>
      <TabBar label="Broker">
        {BROKER_TABS.map((tab) => (
          <SearchTab key={tab.id} search={tab === BROKER_TABS[0] ? {} : { tab: tab.id }} current={tab === current}>
            {tab.label}
          </SearchTab>
        ))}
      </TabBar>
      {View ? <View broker={broker} /> : <ObjectsTab broker={broker} types={current.types ?? []} />}
    </>
  );
}
