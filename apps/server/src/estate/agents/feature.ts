import { visibleInstallationsOf } from '../../access/auth/visible-installations.ts';
import { conflict } from '../../platform/errors/refusal.ts';
import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import { createAgentSockets } from './agent-sockets.ts';
import { Agents } from './agents.ts';
import type { AgentServices } from './services.ts';

export const agentsFeature: Feature<AgentServices> = (services) => {
  const { store, installations, brokers, site } = services;
  const agents = new Agents(store, installations);
  const sockets = createAgentSockets(services, agents);
  brokers.setAgentLinks((agent) => installations.link(agent));
  installations.on('connectivity', (host) => {
    if (installations.link(host).outage) return;
    for (const poller of brokers.all()) if (poller.row.agent === host) void poller.refresh();
  });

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
    async start() {
      await agents.load();
      sockets.start();
    },
    stop() {
      const stopped = sockets.stop();
      for (const link of installations.links()) link.disconnect('was let go, as the console is stopping', false);
      return stopped;
    },
    routes: {
      async 'GET /agents'({ caller }) {
        const [all, visible] = [await agents.all(), visibleInstallationsOf(caller)];
        if (visible === null) return list(all);
        const hosts = installations.all().flatMap(({ name, host }) => (visible.includes(name) ? host : []));
        // Hide the agent's folders, because they may belong to installations that the caller cannot see.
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
        const dependents = [
          ...installations.all().flatMap(({ name, host }) => (host === agent ? `the installation ${name}` : [])),
          ...brokers.all().flatMap(({ row }) => (row.agent === agent ? `the broker ${row.name}` : [])),
        ];
        if (dependents.length > 0) throw conflict(`${agent} still serves ${dependents.join(', ')}.`);
        await revoke(agent);
        await agents.remove(agent);
      },
    },
  };
};
