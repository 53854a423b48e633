import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import type { Site, SiteServer } from './random-site.ts';
import { ambiguityOf } from './random-site-ambiguity.ts';
import type { SiteProcess } from './random-site-processes.ts';

/** `spared` are server processes as they were seen earlier, which nothing has been allowed to end since. */
export async function expectBystandersUnharmed(site: Site, spared: SiteProcess[]): Promise<void> {
  const registered = (await site.registered()).map(({ SEQNO }) => SEQNO);
  const now = new Map(site.processes().map((process) => [process.pid, process]));
  const harm = [...site.bystanders].flatMap(([pid, what]) => (now.has(pid) ? [] : `${what} has ended`));
  if (site.heldWorkers.some((worker) => !registered.includes(worker))) harm.push('A held worker was shut down');
  for (const { pid, folder, connections } of spared) {
    const name = site.servers.find((server) => server.folder === folder)?.name;
    const left = now.get(pid)?.connections;
    if (!left) harm.push(`${name}, process ${pid}, has ended`);
    else if (connections.some((one) => !left.includes(one))) harm.push(`A worker of ${name} was shut down`);
  }
  expect(harm, 'No bystander is signalled or shut down').toEqual([]);
}

export function expectNoSecondCopy(site: Site, processes: SiteProcess[]): void {
  const duplicated = site.servers.filter((server) => site.processesOf(server, processes).length > 1);
  expect(namesOf(duplicated), 'No instance runs twice').toEqual([]);
}

export function expectLiveFilesKept(site: Site): void {
  const missingFile = site.servers.filter((server) => site.processesOf(server).length > 0 && !existsSync(server.path));
  expect(namesOf(missingFile), 'No live file is removed').toEqual([]);
}

/**
 * Checks that every ONLINE instance serves. Where nothing is ambiguous it also checks the reverse, because otherwise a
 * console that never reported ONLINE would pass.
 */
export async function expectOnlineToServe(site: Site): Promise<void> {
  async function wrongStatuses(): Promise<string[]> {
    const { items } = await site.console.api('GET /instances');
    const processes = site.processes();
    return site.servers.flatMap((server) => {
      if (!server.ref) return [];
      const status = items.find(({ id }) => id === server.ref?.id)?.status;
      // The broker may still list a killed server, so only a living process's connection counts.
      const serves = site.processesOf(server, processes).some(({ connections }) => connections.length > 0);
      if (status === 'ONLINE') return serves ? [] : `${server.name} is ONLINE, but does not serve`;
      return serves && !ambiguityOf(site, server) ? `${server.name} serves, but is ${status}` : [];
    });
  }
  // An old reading could hide a wrong status that the next one brings.
  await site.console.services.brokers.get('ETB001').refresh();
  await expect.poll(wrongStatuses, { message: 'Nothing is ONLINE that does not serve', timeout: 10_000 }).toEqual([]);
}

const namesOf = (servers: SiteServer[]) => servers.map(({ name }) => name);
