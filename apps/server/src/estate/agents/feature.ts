import { sightOf } from '../../access/auth/sight.ts';
import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import { conflict } from '../../platform/errors/refusal.ts';
import { createAgentSockets } from './agent-sockets.ts';
import { Agents } from './agents.ts';

export const agents: Feature = async (services) => {
  const { store, installations, brokers, inventory, lifecycle, ownership, jobs, site, log } = services;
  const agents = new Agents(store, installations);
  await agents.load();
  const sockets = createAgentSockets(services, agents);
  brokers.reachAgents((agent) => installations.link(agent));

  /** Files may have been edited meanwhile, and processes started or ended. */
  async function catchUp(host: string): Promise<void> {
    if (installations.link(host).outage) return;
    for (const poller of brokers.all()) if (poller.row.agent === host) void poller.refresh();
    const entries = inventory.all().filter(({ row }) => installations.get(row.installation).host === host);
    for (const entry of entries) {
      await inventory.refreshConfig(entry);
      await lifecycle.noticeExit(entry);
    }
    for (const installation of new Set(entries.map(({ row }) => row.installation)))
      await ownership.tracking.survey(installation);
    for (const entry of entries) if (jobs.isIdle(entry.ref)) await ownership.tracking.takeOver(entry);
  }
  installations.on('reach', (host) =>
    catchUp(host).catch((err: unknown) => log.warn({ err, agent: host }, 'Catching up was interrupted')),
  );

  const invite = async (name: string, minutes: number) => ({
    ...(await agents.invite(name, minutes)),
    consoleUrl: site.url,
  });

  async function revoke(name: string): Promise<void> {
    await agents.revoke(name);
    sockets.disconnect(name);
  }

  return {
    attach: sockets.attach,
    close() {
      sockets.close();
      for (const link of installations.links()) link.cut('was let go, as the console is stopping', false);
    },
    routes: {
      async 'GET /agents'({ caller }) {
        const [all, sight] = [await agents.all(), sightOf(caller)];
        if (sight === null) return list(all);
        const hosts = installations.all().flatMap(({ name, host }) => (sight.includes(name) ? host : []));
        // The folders may be those of other installations.
        return list(all.filter(({ name }) => hosts.includes(name)).map((agent) => ({ ...agent, folders: [] })));
      },

      async 'POST /agents'({ body }) {
        await agents.add(body.name);
        return invite(body.name, body.validMinutes);
      },

      'POST /agents/:agent/invitations': ({ params, body }) => invite(params.agent, body.validMinutes),

      async 'POST /agents/:agent/revocation'({ params }) {
        await revoke(params.agent);
        return agents.get(params.agent);
      },

      async 'DELETE /agents/:agent'({ params: { agent } }) {
        await agents.get(agent);
        const users = [
          ...installations.all().flatMap(({ name, host }) => (host === agent ? `the installation ${name}` : [])),
          ...brokers.all().flatMap(({ row }) => (row.agent === agent ? `the broker ${row.name}` : [])),
        ];
        if (users.length > 0) throw conflict(`${agent} still serves ${users.join(', ')}.`);
        await revoke(agent);
        await agents.remove(agent);
      },
    },
  };
};
