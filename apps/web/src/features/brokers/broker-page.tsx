import { Stack } from '@mantine/core';
import { useParams } from '@tanstack/react-router';
import { useBrokers } from '../../api/estate.ts';
import { BrokerState } from '../../shared/brokers/broker-state.tsx';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { TextLink } from '../../ui/links.tsx';
import { Mono } from '../../ui/mono.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { BrokerActions } from './broker-actions.tsx';
import { BrokerErrorAlert } from './broker-error-alert.tsx';
import { BrokerTabs } from './broker-tabs.tsx';

const parents = [
  <TextLink key="brokers" to="/brokers" size="sm">
    Brokers
  </TextLink>,
];

export function BrokerPage() {
  const { broker: name } = useParams({ strict: false });
  return (
    <QueryState query={useBrokers()}>
      {(brokers) => {
        const broker = brokers.find((each) => each.name === name);
        if (!broker)
          return (
            <PageHeader
              title="Broker not found"
              parents={parents}
              description={`The console has no broker "${name}".`}
            />
          );
        return (
          <div key={broker.name}>
            <PageHeader
              title={broker.name}
              parents={parents}
              description={
                <>
                  Connection to <Mono>{broker.brokerId}</Mono>
                </>
              }
              badges={<BrokerState broker={broker} />}
              actions={<BrokerActions broker={broker} />}
            />
            <Stack gap="sm">
              <BrokerErrorAlert broker={broker} />
              <BrokerTabs broker={broker} />
            </Stack>
          </div>
        );
      }}
    </QueryState>
  );
}
