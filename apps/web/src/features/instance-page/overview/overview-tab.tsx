import type { Instance } from '@exx/contract';
import { Grid, SimpleGrid, Stack, Text } from '@mantine/core';
import { useStaleSince } from '../../../api/connection.ts';
import { toInstanceRef } from '../../../api/instance-changes.ts';
import { useJobs } from '../../../api/jobs.ts';
import { BrokerServices } from '../../../shared/brokers/broker-services.tsx';
import { QueryState } from '../../../shared/errors/query-state.tsx';
import { HistoryPanel } from '../../../shared/history/history-panel.tsx';
import { JobTable } from '../../../shared/instances/job-table.tsx';
import { Panel } from '../../../ui/panel.tsx';
import { InstanceDetails } from './instance-details.tsx';
import { KpiGauge, PendingCard } from './kpi-cards.tsx';
import { OwnershipPanel } from './ownership-panel.tsx';
import { Workers } from './workers.tsx';

const RECENT_JOBS = 5;
const WORKER_KPIS = [
  ['activeWorkers', 'Active Workers'],
  ['busyWorkers', 'Busy Workers'],
] as const;
const BROKER_KPIS = [
  ['clients', 'Clients'],
  ['servers', 'Servers'],
  ['conversations', 'Conversations'],
] as const;

function RecentJobs({ instance }: { instance: Instance }) {
  return (
    <Panel title="Recent jobs">
      <QueryState query={useJobs(instance)}>
        {(jobs) =>
          jobs.length > 0 ? (
            <JobTable jobs={jobs.slice(0, RECENT_JOBS)} hideInstance />
          ) : (
            <Text size="sm" c="dimmed">
              Nobody has started or stopped it from the console yet.
            </Text>
          )
        }
      </QueryState>
    </Panel>
  );
}

export function OverviewTab({ instance }: { instance: Instance }) {
  const { kpis, margins, brokerKpis, brokerMargins, broker } = instance;
  const shown = { instance, staleSince: useStaleSince(instance.staleSince) };
  const isBroker = brokerKpis && brokerMargins;
  const gauges = isBroker
    ? BROKER_KPIS.map(([kpi, label]) => ({ label, value: brokerKpis[kpi], margin: brokerMargins[kpi] }))
    : WORKER_KPIS.map(([kpi, label]) => ({ label, value: kpis[kpi], margin: margins[kpi] }));
  return (
    <Stack gap="sm">
      <SimpleGrid cols={{ base: 1, sm: 3 }} spacing="sm">
        {gauges.map((gauge) => (
          <KpiGauge key={gauge.label} {...gauge} {...shown} />
        ))}
        {!isBroker && <PendingCard {...shown} />}
      </SimpleGrid>
      <Grid gap="sm">
        <Grid.Col span={{ base: 12, md: 8 }} miw={0}>
          <Stack gap="sm">
            {isBroker ? (
              broker && (
                <>
                  <HistoryPanel subject={{ type: 'broker', broker }} />
                  <Panel title="Services">
                    <BrokerServices broker={broker} />
                  </Panel>
                </>
              )
            ) : (
              <HistoryPanel subject={{ type: 'instance', ...toInstanceRef(instance) }} />
            )}
            <RecentJobs instance={instance} />
            {!isBroker && <Workers {...shown} />}
          </Stack>
        </Grid.Col>
        <Grid.Col span={{ base: 12, md: 4 }}>
          <Stack gap="sm">
            <OwnershipPanel {...shown} />
            <InstanceDetails instance={instance} />
          </Stack>
        </Grid.Col>
      </Grid>
    </Stack>
  );
}
