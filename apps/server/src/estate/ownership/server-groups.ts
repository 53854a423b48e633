import type { CisRecord } from '@exx/cis';
import type { ServerGroup } from '@exx/contract';

const MAX_GROUPS_NAMED = 5;

const partsOf = (server: CisRecord) => ({
  userId: String(server['USER-ID'] ?? ''),
  hostName: String(server['HOST-NAME'] || server['IP-ADDRESS'] || server['IPV6-ADDRESS'] || ''),
  processId: String(server['PROCESS-ID'] ?? '').trim(),
});

/** `USER@HOST`, with `/PROCESS` where the broker reports one. */
export function groupKeyOf(server: CisRecord): string {
  const { userId, hostName, processId } = partsOf(server);
  return `${userId}@${hostName}${processId && `/${processId}`}`;
}

export function groupsOf(servers: CisRecord[]): ServerGroup[] {
  const groups = new Map<string, ServerGroup>();
  for (const server of servers) {
    const key = groupKeyOf(server);
    groups.set(key, { key, ...partsOf(server), servers: (groups.get(key)?.servers ?? 0) + 1 });
  }
  return [...groups.values()].sort((a, b) => a.key.localeCompare(b.key));
}

/** Describes servers for a message, as in "2 servers of user PAY on app1 (process 4711)". */
export function describeServers(servers: CisRecord[]): string {
  const texts = groupsOf(servers).map(({ userId, hostName, processId, servers: count }) => {
    const process = processId && ` (${/^\d+$/.test(processId) ? 'process' : 'job'} ${processId})`;
    return `${count} ${count === 1 ? 'server' : 'servers'} of user ${userId} on ${hostName || 'an unnamed host'}${process}`;
  });
  const rest = texts.length - MAX_GROUPS_NAMED;
  return [...texts.slice(0, MAX_GROUPS_NAMED), ...(rest > 0 ? [`${rest} more`] : [])].join(', ');
}
