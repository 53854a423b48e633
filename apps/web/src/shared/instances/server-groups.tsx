import type { ServerGroup } from '@exx/contract';
import { List } from '@mantine/core';
import { pluralize } from '../../lib/format.ts';
import { Mono } from '../../ui/mono.tsx';

export const countServers = (groups: ServerGroup[]) => groups.reduce((sum, { servers }) => sum + servers, 0);

export function ServerGroupText({ group: { userId, hostName, processId, servers } }: { group: ServerGroup }) {
  return (
    <>
      {userId ? <Mono>{userId}</Mono> : 'No user ID'} on {hostName ? <Mono>{hostName}</Mono> : 'an unnamed host'}
      {processId && (
        <>
          , {/^\d+$/.test(processId) ? 'process' : 'job'} <Mono>{processId}</Mono>
        </>
      )}
      : {pluralize(servers, 'server')}
    </>
  );
}

const LONG_LIST = 8;

/** Lists groups of servers. A long list scrolls, and is focusable so that the keyboard can scroll it. */
export function ServerGroups({ label, groups }: { label: string; groups: ServerGroup[] }) {
  const scrolling = groups.length > LONG_LIST && { tabIndex: 0, mah: 200, style: { overflowY: 'auto' as const } };
  return (
    <List aria-label={label} size="sm" mt={4} {...scrolling}>
      {groups.map((group) => (
        <li key={group.key}>
          <ServerGroupText group={group} />
        </li>
      ))}
    </List>
  );
}
