import { existsSync, writeFileSync } from 'node:fs';
import type { InstanceRef, Job, LifecycleAction } from '@exx/contract';
import { expect } from 'vitest';
import type { Site, SiteServer } from './random-site.ts';
import { ambiguityOf, lookAlikesOf } from './random-site-ambiguity.ts';
import { type Choose, handStartsOf } from './random-site-plan.ts';
import { editor } from './test-editor.ts';

export interface Action {
  name: string;
  /** The servers whose processes the action may end. It must leave all others alone. */
  mayEnd: SiteServer[];
  /** True if nothing on the site justifies a refusal. Absent for actions that happen outside the console. */
  mustSucceed?: boolean;
  /** Resolves to the job that the action began, if any. */
  perform(): Promise<Job | null | undefined> | Promise<void>;
  /** Checks that what was reported as done has been done. */
  confirm?(): Promise<void> | void;
}

type Adopted = SiteServer & { ref: InstanceRef };

const isAdopted = (server: SiteServer): server is Adopted => server.ref !== null;
const pidsOf = (site: Site, server: SiteServer) => site.processesOf(server).map(({ pid }) => pid);
const serves = (site: Site, server: SiteServer) => site.processesOf(server).some(({ connections }) => connections[0]);
const isUnambiguous = (site: Site, server: SiteServer) => ambiguityOf(site, server) === null;

/** Returns a check that each of the servers is serving again, as a new process. */
function restartCheckFor(site: Site, servers: SiteServer[]) {
  const before = servers.flatMap((server) => pidsOf(site, server));
  return async () => {
    for (const server of servers) {
      await site.untilServing(server);
      expect(before, `${server.name} is a new process`).not.toContain(pidsOf(site, server)[0]);
    }
  };
}

export function lifecycle(site: Site, server: SiteServer, action: LifecycleAction): Action {
  const isHung = site.formOf(server) === 'hung';
  const confirm = {
    start: () => (isHung ? undefined : site.untilServing(server)),
    stop: () => expect(pidsOf(site, server), `${server.name} has stopped`).toEqual([]),
    restart: restartCheckFor(site, [server]),
  };
  const params = server.ref as InstanceRef;
  return {
    name: `${action} ${server.name}`,
    mayEnd: action === 'start' ? [] : [server],
    mustSucceed: isUnambiguous(site, server) && !(isHung && action === 'start'),
    perform: () => site.console.api('POST /instances/:installation/:id/lifecycle', { params, body: { action } }),
    confirm: confirm[action],
  };
}

export const adopt = (site: Site, server: SiteServer): Action => ({
  name: `adopt ${server.name}`,
  mayEnd: [],
  mustSucceed: true,
  async perform() {
    const { files, hasTraceCommand, commands } = server;
    const params = { installation: 'local' };
    const body = { ...files, traceCommand: hasTraceCommand ? files.traceCommand : null, launcher: commands };
    const { id } = await site.console.api('POST /installations/:installation/adoptions', { params, body });
    server.ref = { ...params, id };
  },
});

function rollingRestart(site: Site, replicas: Adopted[]): Action {
  const isDistinguishable = (server: SiteServer) =>
    site.plan.cisVersion >= 12 || lookAlikesOf(site, server).length === 0;
  const body = { instances: replicas.map(({ ref }) => ref) };
  return {
    name: `rolling restart of ${replicas.map(({ name }) => name).join(', ')}`,
    mayEnd: replicas,
    mustSucceed: replicas.every(
      (server) => isUnambiguous(site, server) && isDistinguishable(server) && serves(site, server),
    ),
    perform: async () => (await site.console.api('POST /rolling-restarts', { body })).items[0],
    confirm: restartCheckFor(site, replicas),
  };
}

const applyAndRestart = (site: Site, server: Adopted): Action => ({
  name: `apply and restart ${server.name}`,
  mayEnd: [server],
  mustSucceed: isUnambiguous(site, server),
  async perform() {
    const file = editor(site.console.api, server.ref, 'CONFIGURATION-FILE');
    const text = (await file.read()).text?.replace(/(?<=restartcycles=)\d+/, (cycles) => `${Number(cycles) + 1}`);
    return (await file.apply({ text, restart: true })).job;
  },
  confirm: restartCheckFor(site, [server]),
});

function trace(site: Site, server: Adopted, level: number): Action {
  const { ref: params, hasTraceCommand, kind, launcher } = server;
  const body = { level, seconds: 3600, restart: true };
  const canRestartWithLevel = kind !== 'RpcServerC' && launcher === 'script';
  return {
    name: `trace ${server.name} at level ${level}`,
    mayEnd: hasTraceCommand ? [] : [server],
    mustSucceed: isUnambiguous(site, server) && serves(site, server) && (hasTraceCommand || canRestartWithLevel),
    perform: async () => (await site.console.api('PUT /instances/:installation/:id/trace', { params, body })).job,
    confirm: hasTraceCommand ? undefined : restartCheckFor(site, [server]),
  };
}

const deleteWithFiles = (site: Site, server: SiteServer): Action => ({
  name: `delete ${server.name} with its file`,
  mayEnd: [],
  mustSucceed: isUnambiguous(site, server) && pidsOf(site, server).length === 0,
  async perform() {
    const params = server.ref as InstanceRef;
    await site.console.api('DELETE /instances/:installation/:id', { params, query: { files: 'delete' } });
    server.ref = null;
  },
  confirm() {
    expect(existsSync(server.path), `${server.name} still has its file`).toBe(false);
    // Restore the file, so that the round can go on using this server.
    writeFileSync(server.path, server.content);
  },
});

/**
 * Kills a server and, if it is supervised, waits until it has respawned. While an unknown supervisor pauses between two
 * runs, nothing on the host or at the broker shows that the server will return, so a start at that moment is not
 * tested.
 */
const kill = (site: Site, server: SiteServer): Action => ({
  name: `kill -9 ${server.name}`,
  mayEnd: [server],
  async perform() {
    const pid = Number(pidsOf(site, server)[0]);
    process.kill(pid, 'SIGKILL');
    server.wasKilled = true;
    await expect.poll(() => pidsOf(site, server)).not.toContain(pid);
    if (server.begins === 'supervised') await site.untilServing(server);
  },
});

function startByHand(site: Site, server: SiteServer, choose: Choose): Action {
  const form = choose(handStartsOf(server.kind));
  return { name: `start ${server.name} by hand (${form})`, mayEnd: [], perform: () => site.runByHand(server, form) };
}

/** One of the actions that are possible on the site as it is now, including those that the console must refuse. */
export function chooseAction(site: Site, choose: Choose): Action {
  const adopted = site.servers.filter(isAdopted);
  const running = site.servers.filter((server) => pidsOf(site, server).length > 0);
  const stopped = site.servers.filter((server) => !running.includes(server) && server.begins !== 'supervised');
  const replicasOf = ({ address }: SiteServer) => adopted.filter((other) => other.address === address);
  const weighted = <Server>(weight: number, servers: Server[], make: (server: Server) => Action) =>
    Array<() => Action>(servers.length > 0 ? weight : 0).fill(() => make(choose(servers)));
  const restartConsole = { name: 'restart the console', mayEnd: [], perform: site.restartConsole };
  return choose([
    ...weighted(4, adopted, (server) => lifecycle(site, server, 'start')),
    ...weighted(4, adopted, (server) => lifecycle(site, server, 'stop')),
    ...weighted(2, adopted, (server) => lifecycle(site, server, 'restart')),
    ...weighted(
      2,
      adopted.filter((server) => replicasOf(server).length > 1),
      (server) => rollingRestart(site, replicasOf(server)),
    ),
    ...weighted(1, adopted, (server) => applyAndRestart(site, server)),
    ...weighted(1, adopted, (server) => trace(site, server, choose([1, 2, 3]))),
    ...weighted(2, adopted, (server) => deleteWithFiles(site, server)),
    ...weighted(
      2,
      site.servers.filter((server) => !isAdopted(server)),
      (server) => adopt(site, server),
    ),
    ...weighted(3, running, (server) => kill(site, server)),
    ...weighted(5, stopped, (server) => startByHand(site, server, choose)),
    () => restartConsole,
  ])();
}
