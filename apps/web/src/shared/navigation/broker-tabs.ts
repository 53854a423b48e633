import type { UrlState } from '../../ui/url-state.ts';

export interface BrokerTab {
  id: string;
  label: string;
  /** The CIS object types that the tab lists. The first is the default. */
  types?: string[];
}

export const BROKER_TABS: [BrokerTab, ...BrokerTab[]] = [
  { id: 'overview', label: 'Overview' },
  { id: 'map', label: 'Map' },
  { id: 'history', label: 'History' },
  { id: 'services', label: 'Services', types: ['SERVICE'] },
  { id: 'servers', label: 'Servers', types: ['SERVER'] },
  { id: 'clients', label: 'Clients', types: ['CLIENT'] },
  { id: 'conversations', label: 'Conversations', types: ['CONVERSATION'] },
  { id: 'reliable-rpc', label: 'Reliable RPC' },
  { id: 'workers', label: 'Workers', types: ['WORKER', 'WORKER_USAGE'] },
  { id: 'transports', label: 'Transports', types: ['TCP', 'SSL', 'NET'] },
  { id: 'resources', label: 'Resources', types: ['RESOURCE_USAGE', 'POOL_USAGE'] },
  { id: 'security', label: 'Security', types: ['SECURITY'] },
  { id: 'store', label: 'Persistent store', types: ['PSF', 'UOW_STATISTICS', 'PSFADA', 'PSFCTREE', 'PSFDIV'] },
  { id: 'command-log', label: 'Command log', types: ['CMDLOG_FILTER'] },
  { id: 'more', label: 'More', types: ['BROKER', 'STATISTICS', 'PARTICIPANT', 'USER'] },
];

const FILTER_PREFIX = 'where.';

/** The search params that show an object type, narrowed to the records whose fields have the given values. */
export function objectSearch(type: string, where: Record<string, string | number | undefined> = {}): UrlState {
  const tab = BROKER_TABS.find(({ types }) => types?.includes(type));
  const given = Object.entries(where).filter(([, value]) => value !== undefined);
  return {
    tab: tab?.id,
    type: tab?.types?.[0] === type ? undefined : type,
    ...Object.fromEntries(given.map(([field, value]) => [FILTER_PREFIX + field, String(value)])),
  };
}

export const fieldFiltersFromUrl = (url: UrlState): Record<string, string> =>
  Object.fromEntries(
    Object.entries(url).flatMap(([key, value]) =>
      key.startsWith(FILTER_PREFIX) && value ? [[key.slice(FILTER_PREFIX.length), value]] : [],
    ),
  );

export const clearFieldFilter = (field: string): UrlState => ({ [FILTER_PREFIX + field]: undefined });

/** The props of a link to a broker's table of one object type, narrowed to the given field values. */
export const objectsLink = (broker: string, type: string, where?: Record<string, string | undefined>) =>
  ({ to: '/brokers/$broker', params: { broker }, search: objectSearch(type, where) }) as const;
