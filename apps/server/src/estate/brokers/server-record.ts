import type { CisRecord } from '@exx/cis';

/**
 * Identifies a server. SEQNO alone is not enough: it is reused after a broker restart, and absent below CIS version 7.
 */
export const serverKey = (server: CisRecord) =>
  [server.SEQNO, server['CREATE-TIME'], server['P-USER-ID'], server['USER-ID'], server.TOKEN].join('/');

/** Whether two servers have the same `serverKey`, without the cost of building the keys. */
export const isSameServer = (a: CisRecord, b: CisRecord) =>
  a.SEQNO === b.SEQNO &&
  a['CREATE-TIME'] === b['CREATE-TIME'] &&
  a['P-USER-ID'] === b['P-USER-ID'] &&
  a['USER-ID'] === b['USER-ID'] &&
  a.TOKEN === b.TOKEN;

export const isAttachServer = (server: CisRecord) => Boolean(server['ATTACH-MGR']);

export const withoutAttachServers = (servers: CisRecord[]) => servers.filter((server) => !isAttachServer(server));

export const isBusy = (server: CisRecord) =>
  !(server.STATUS === 5 && (server['WAIT-CONV-TYPE'] === 'NEW' || server['WAIT-CONV-TYPE'] === 'ANY'));

export interface WorkerCount {
  active: number;
  busy: number;
}

/** Counts the active and the busy workers. Attach servers do not count as workers. */
export function countWorkers(servers: CisRecord[]): WorkerCount {
  const count = { active: 0, busy: 0 };
  for (const server of servers) {
    if (isAttachServer(server)) continue;
    count.active++;
    if (isBusy(server)) count.busy++;
  }
  return count;
}
