import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import type { Client, RouteKey } from '@exx/contract';
import { expect, inject } from 'vitest';
import type { RunningServer } from '../app/start-server.ts';
import { Agents } from '../estate/agents/agents.ts';

declare module 'vitest' {
  export interface ProvidedContext {
    /**
     * Provided only in the Vitest project `agent`. The agents expose `sites`, and keep their credentials in `agents`.
     */
    agentRun?: { sites: string; agents: string; stub: string };
  }
}

export const agentRun = inject('agentRun');

/** Whether the test's installations are behind an agent. */
export const throughAgent = agentRun !== undefined;

/** The `host` of the test's installations. */
export const testHost = throughAgent ? 'test-agent' : 'local';

/** How the console reaches a sandbox broker. A loopback broker ID matches an instance only if both are on one host. */
export const brokerTransport = throughAgent
  ? ({ transport: 'stub', agent: testHost } as const)
  : ({ transport: 'sandbox' } as const);

const BROKER_ROUTES: RouteKey[] = ['POST /brokers', 'PUT /brokers/:broker', 'POST /broker-tests'];

/** The body fields that redirect a request to the agent's host. Null if it already names a host or an agent. */
function agentFieldsFor(key: RouteKey, body: Record<string, unknown> = {}) {
  if (key === 'POST /installations' && !('host' in body)) return { host: testHost };
  const isSandboxBroker = BROKER_ROUTES.includes(key) && body.transport === 'sandbox' && !('agent' in body);
  return isSandboxBroker ? brokerTransport : null;
}

/** A real agent for one console. It joins when a request first needs it, or at once if the console knows it already. */
export async function agentHostFor({ services, url }: RunningServer, direct: Client) {
  const { store, installations, inventory } = services;
  const cleanUps: (() => void | Promise<void>)[] = [];
  const isKnown = () => installations.links().some(({ name }) => name === testHost);

  async function waitForLink(wanted: 'up' | 'down'): Promise<void> {
    const link = installations.link(testHost);
    while ((link.outage ? 'down' : 'up') !== wanted) await new Promise<void>((done) => link.once('changed', done));
  }

  async function start() {
    if (!agentRun) throw new Error('This test has no agent. Guard it with test.runIf(throughAgent).');
    const { startAgent, startRelay } = await import('@exx/cli/testing/test-agent');
    const after = (cleanUp: () => void | Promise<void>) => void cleanUps.push(cleanUp);
    // This bypasses the API, so that the audit log is the same with and without an agent.
    const agents = new Agents(store, installations);
    if (!isKnown()) await agents.add(testHost);
    const { token } = await agents.invite(testHost, 10);
    const relay = await startRelay(Number(new URL(url).port), after);
    const { sites, stub } = agentRun;
    const data = mkdtempSync(join(agentRun.agents, 'agent-'));
    const { ended } = startAgent(
      { console: `http://127.0.0.1:${relay.port}`, folder: [sites], data, stub },
      token,
      after,
    );
    const refusal = await Promise.race([waitForLink('up'), ended]);
    if (refusal) throw new Error(refusal);
    return relay;
  }

  let started: ReturnType<typeof start> | undefined;
  const ensureJoined = () => (started ??= start());
  if (throughAgent && isKnown()) {
    await ensureJoined();
    // A console has read its local config files when it is ready, so wait for those behind the agent too.
    const unread = () =>
      inventory.all().filter((instance) => instance.managed && !instance.config && !instance.configError);
    await expect.poll(() => unread().filter(({ row }) => !installations.outage(row.installation)).length).toBe(0);
  }

  async function api(key: RouteKey, request?: { body?: Record<string, unknown> }) {
    const agentFields = agentFieldsFor(key, request?.body);
    if (agentFields || [request?.body?.host, request?.body?.agent].includes(testHost)) await ensureJoined();
    const call = direct as (key: RouteKey, request?: object) => Promise<unknown>;
    return call(key, agentFields ? { ...request, body: { ...request?.body, ...agentFields } } : request);
  }

  return {
    api: throughAgent ? (api as Client) : direct,
    /**
     * Cuts the link and resolves once the console has noticed. The agent keeps retrying, and its processes keep
     * running.
     */
    async cutLink() {
      (await ensureJoined()).cut();
      await waitForLink('down');
    },
    async restoreLink() {
      (await ensureJoined()).open = true;
      await waitForLink('up');
    },
    async stopAgent() {
      for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
    },
  };
}
