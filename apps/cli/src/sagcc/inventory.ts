import type { Instance } from '@exx/contract';
import { connect } from '../remote/connect.ts';
import { findComponent, findComponents } from './components.ts';
import { EXAMPLE_COMPONENT, leafCommand, type SagccFlags, withComponentArguments } from './flags.ts';
import { printResult } from './print-result.ts';

export const listComponents = () =>
  leafCommand('components', 'List brokers and RPC servers', [
    "list inventory components local 'EntireXCore*'",
    "list inventory components '*' 'EntireXBroker-*' -o brokers.csv",
  ])
    .argument('[node]', 'the installation; * and ? are wildcards')
    .argument('[component]', 'the component id; * and ? are wildcards')
    .action((node: string | undefined, pattern: string | undefined, flags: SagccFlags) =>
      printResult(flags, async () => {
        const rows = (await findComponents(connect().api, node, pattern)).map(
          ({ installation, id, name, kind, status }) => ({ nodeAlias: installation, id, name, type: kind, status }),
        );
        return { content: { element: 'component', columns: ['nodeAlias', 'id', 'name', 'type', 'status'], rows } };
      }),
    );

function kpisOf({ kpis, margins, brokerKpis, brokerMargins }: Instance) {
  if (!brokerMargins) {
    return [
      { kpi: 'Active Workers', current: kpis.activeWorkers, ...margins.activeWorkers },
      { kpi: 'Busy Workers', current: kpis.busyWorkers, ...margins.busyWorkers },
    ];
  }
  return [
    { kpi: 'Clients', current: brokerKpis?.clients ?? null, ...brokerMargins.clients },
    { kpi: 'Servers', current: brokerKpis?.servers ?? null, ...brokerMargins.servers },
    { kpi: 'Conversations', current: brokerKpis?.conversations ?? null, ...brokerMargins.conversations },
  ];
}

const stateColumns = ['nodeAlias', 'id', 'status', 'kpi', 'current', 'marginal', 'critical', 'maximum'];

export const getState = () =>
  withComponentArguments(
    leafCommand('state', "Show a component's status and KPIs", [
      `get monitoring state ${EXAMPLE_COMPONENT}`,
      `get monitoring state ${EXAMPLE_COMPONENT} -e ONLINE -w 60`,
    ]),
  ).action((node: string, id: string, flags: SagccFlags) =>
    printResult(flags, async () => {
      const instance = await findComponent(connect().api, node, id);
      const { status, staleSince } = instance;
      const figures = kpisOf(instance).map(({ kpi, current, max, marginal, critical }) => ({
        status,
        kpi,
        current: staleSince ? null : current,
        marginal: Number((marginal * max).toFixed(6)),
        critical: Number((critical * max).toFixed(6)),
        maximum: max,
      }));
      return {
        content: {
          element: 'state',
          columns: stateColumns,
          rows: figures.map((row) => ({ nodeAlias: node, id, ...row })),
        },
        matchText: figures.map((row) => Object.values(row).join('\t')).join('\n'),
      };
    }),
  );
